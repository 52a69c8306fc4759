import re
import subprocess

import pytest

STUDY = """\
model: impacting_beam
studies:
  response:
    vary: {Omega: [0.5, 3]}
"""
TONGUE = STUDY + """\
  tongue:
    vary: {Omega: [0.5, 3]}
    sections: {I: {from: 0.04, to: 0.2, count: 33}}
    loci: {I: [0.04, 0.2]}
"""


def messages(done):
    return re.findall(r"^graze: .*", done.stderr, re.MULTILINE)


@pytest.fixture
def study(graze):
    return graze.write("study.yaml", STUDY)


def test_help_lists_commands_and_their_options(graze):
    assert {"run", "check", "export"} <= set(graze("--help").stdout.split())
    assert {"--set", "--force", "--max-time"} <= set(graze("run", "--help").stdout.split())
    assert re.fullmatch(r"graze \d+\.\d+\.\d+\nvector instructions: \w+\n",
                        graze("--version").stdout)


@pytest.mark.parametrize("line, message", [
    ("", "a command is needed"),
    ("rnu study.yaml", "did you mean 'run'?"),
    ("run study.yaml", "--output is required"),
    ("run study.yaml -o r.h5 --forec", "did you mean '--force'?"),
    ("run study.yaml -o r.h5 -force", "did you mean '--force'?"),
    ("run study.yaml -o r.h5 more", "more"),
    ("run study.yaml -o r.h5 -o s.h5", "--output"),
    ("run study.yaml -o r.h5 --max-time soon", "write a time"),
    ("run study.yaml -o r.h5 --set xi=-1", "--set xi=-1: xi = -1 is out of range"),
    ("run study.yaml -o ./study.yaml --force", "this is an input"),
    ("run study.yaml -o r.h5 -snes_max_it many", "many has no integer value"),
    ("run study.yaml -o r.h5 -snes_type newton", "SNES type newton"),
    ("run absent.yaml -o r.h5", "absent.yaml: cannot be read"),
    ("export study.yaml special", "study.yaml"),
    ("export r.h5 special -snes_monitor", "unknown option -snes_monitor"),
])
def test_bad_input_gives_one_message_and_touches_nothing(graze, study, line, message):
    done = graze(*line.split(), status=2)
    assert len(messages(done)) == 1 and message in done.stderr
    assert done.stdout == ""
    assert [path.name for path in graze.folder.iterdir()] == [study]
    assert (graze.folder / study).read_text() == STUDY


@pytest.mark.parametrize("line", ["run bad.yaml -o r.h5", "check bad.yaml", "run --forec"])
def test_many_ranks_give_one_message(graze, line):
    graze.write("bad.yaml", STUDY + "    tolerence: 1e-6\n")
    done = graze(*line.split(), ranks=3, status=2)
    assert len(messages(done)) == 1 and "did you mean" in done.stderr


def test_a_file_that_one_rank_cannot_read_ends_the_job(graze, study):
    done = graze.with_second_rank(["run", study, "-o", "r.h5"],
                                  ["run", "absent.yaml", "-o", "r.h5"], status=2)
    assert messages(done) == [
        "graze: on rank 1: absent.yaml: cannot be read: No such file or directory"]


def test_check_prints_a_study_file_and_its_size(graze):
    done = graze("check", "--set", "xi=0.05", "--set", "nu=0", graze.write("t.yaml", TONGUE))
    assert "xi: 0.05" in done.stdout and "nu: 0" in done.stdout and "K: 100" in done.stdout
    assert "34 sections" in done.stdout
    assert graze("check", graze.write("again.yaml", done.stdout)).stdout == done.stdout


def test_a_result_is_replaced_only_by_force(graze, study):
    assert graze("run", study, "-o", "r.h5").stdout == ""
    assert "--force" in graze("run", study, "-o", "r.h5", "--set", "nu=0", status=2).stderr
    assert len(graze.table("r.h5", "special")) == 4
    graze("run", study, "-o", "r.h5", "--set", "nu=0", "--force")
    assert len(graze.table("r.h5", "special")) == 2


def test_a_time_budget_stops_a_run_that_then_resumes(graze):
    run = ["run", graze.write("t.yaml", TONGUE), "-o", "r.h5"]
    graze(*run, "--max-time", "0", status=75)
    graze(*run, "--max-time", "1h")
    assert len(graze.table("r.h5", "sections", "--study", "tongue")) == 33


def test_a_curve_that_ends_early_costs_no_other_its_result(graze):
    cut = graze.write("cut.yaml", STUDY + "  cut: {vary: {Omega: [0.5, 3]}, max_steps: 3}\n")
    graze("run", cut, "-o", "r.h5", status=3)
    assert len(graze.table("r.h5", "special", "--study", "response")) == 4
    curves = graze.table("r.h5", "curves", "--study", "cut")
    assert "step_limit" in {row[end] for row in curves for end in ("start_reason", "end_reason")}


@pytest.mark.parametrize("override, folds", [
    ("I=0", []),
    ("vary={I: [0, 0.2]}", []),
    ("vary.Omega=[1.1154863, 3]", [1.115486415, 2.465981783]),
    ("vary.Omega=[1.1154865, 3]", [2.465981783]),
    ("vary.Omega=[2, 2.4659819]", [2.465981783]),
])
def test_zero_forcing_and_windows_that_end_beside_a_fold(graze, study, override, folds):
    graze("run", study, "-o", "r.h5", "--set", override)
    found = sorted(float(row["Omega"]) for row in graze.table("r.h5", "special"))
    assert found == pytest.approx(folds, abs=1e-7)


def test_options_with_one_dash_reach_petsc(graze, study):
    done = graze("run", "-snes_monitor", study, "-snes_max_it", "20", "-o", "r.h5")
    assert "SNES Function norm" in done.stdout and "misspelt" not in done.stderr
    done = graze("run", study, "-o", "s.h5", "-snes_monitr")
    assert "PETSc did not use the option -snes_monitr" in done.stderr


def test_export_reports_a_full_disk_but_not_a_reader_that_stops(graze, study):
    graze("run", study, "-o", "r.h5")
    export = graze.command("export", graze.folder / "r.h5", "branches")
    with open("/dev/full", "w") as full:
        done = subprocess.run(export, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and "No space left" in done.stderr
    done = graze.shell(["sh", "-c", '"$@" | head -c 5', "sh", *export])
    assert (done.stdout, done.stderr) == ("study", "")


def test_exports_are_identical_on_any_number_of_ranks(graze):
    study = graze.write("t.yaml", TONGUE)
    exports = []
    for ranks in (1, 2, 5):
        graze("run", study, "-o", f"{ranks}.h5", ranks=ranks)
        exports.append([graze("export", f"{ranks}.h5", table).stdout
                        for table in ("special", "branches", "loci", "curves")])
    assert exports[0][0].count("cusp") == 2
    assert exports[0] == exports[1] == exports[2]
