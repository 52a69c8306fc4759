"""`graze.run`: dicts, errors, ranks, progress and stopping."""
import copy
import gc
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, Graze
from interrupting import saved_bytes, wait_until
from private_slurm import private_slurm

sys.path.insert(0, str(ROOT / "postprocess"))

from graze import (GrazeError, GrazeWarning, IncompleteWarning, InputError,  # noqa: E402
                   ResultError, Stopped, run)

pytestmark = pytest.mark.filterwarnings("error::graze.GrazeWarning")

LINEAR = {"model": {"frequency": "w", "equations": {"x": "v", "v": "F*cos(w*t) - c*v - x"}},
          "parameters": {"F": 1, "c": 0.2},
          "studies": {"s": {"vary": {"w": [0.5, 2]}, "attractors": "none"}}}
# It would take minutes.
LONG = {"model": "impacting_beam", "attractors": "none",
        "studies": {"s": {"vary": {"Omega": [0.5, 3]},
                          "sections": {"I": {"from": 0.06, "to": 0.2, "count": 50000}}}}}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """The folder for temporary files."""
    (tmp_path / "scratch").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    for name, value in {"GRAZE_PROGRAM": Graze.program, "PYTHONPATH": str(ROOT / "postprocess"),
                        "OMPI_MCA_btl": "self,vader", "OMPI_MCA_pml": "ob1",
                        "OMPI_MCA_mpi_yield_when_idle": "1",
                        "OMPI_MCA_odls_base_sigkill_timeout": "0"}.items():
        monkeypatch.setenv(name, value)
    for name in ("GRAZE_LAUNCHER", "SLURM_JOB_ID"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path / "scratch"


def linear(**keys):
    study = copy.deepcopy(LINEAR)
    study["studies"]["s"].update(keys)
    return study


def assert_linear(result):
    points = result.frame("branches")
    np.testing.assert_allclose(
        points.amplitude, points.F / np.hypot(1 - points.w ** 2, points.c * points.w), 1e-6)
    return points


def test_a_dict_may_hold_numpys_values_and_keeps_its_order():
    name = 'ν: "a" #b\\ {c}, 😀'
    study = linear(vary={np.str_("w"): (np.float32(0.1), np.array(2))}, at=None,
                   sections={"c": np.array([0.3, 1 / 7]), "F": range(2, 4)},
                   max_steps=np.int16(999), step_scale=Fraction(1, 2))
    study["studies"] = {name: study["studies"]["s"], 0.5: LINEAR["studies"]["s"]}
    result = run(study)
    assert list(result.studies) == [name, "0.5"] and result.states == ["x", "v"]
    assert result.studies[name].frame("sections")[["c", "F"]].values.tolist() == [
        [0.3, 2], [0.3, 3], [1 / 7, 2], [1 / 7, 3]]
    assert assert_linear(result).w.min() == 0.1


@pytest.mark.parametrize("kind", [str, Path])
def test_a_rig_is_found_from_the_working_folder(kind):
    shutil.copy(ROOT / "configs" / "rig.yaml", "my rig.yaml")
    result = run({"model": "impacting_beam", "rig": kind("my rig.yaml"),
                  "parameters": {"log10_p": np.inf},
                  "studies": {"s": {"vary": {"Omega": [0.5, 0.6]}, "attractors": "none"}}})
    assert "response_mm" in result.derived and result.frame("sections").log10_p[0] == np.inf


def test_a_file_with_overrides_and_a_named_output(graze, scratch):
    graze.write("-study.yaml", "model: {frequency: w, equations: {x: v, v: F*cos(w*t) - c*v - x}}\n"
                "parameters: {F: 1, c: 0.2}\nstudies: {s: {vary: {w: [0.5, 2]}}}")
    overrides = {"c": np.float64(0.5), "vary.w": (1, 1.5), "attractors": None}
    points = assert_linear(run(Path("-study.yaml"), "-r.h5", overrides=overrides))
    assert (set(points.c), points.w.min(), points.w.max()) == ({0.5}, 1, 1.5)
    with pytest.raises(InputError, match="exists already.*force=True"):
        run("-study.yaml", "-r.h5")
    assert set(run(LINEAR, "-r.h5", force=True).frame("curves").c) == {0.2}
    assert sorted(os.listdir()) == ["-r.h5", "-study.yaml", "scratch"] and not os.listdir(scratch)


def test_a_result_without_a_name_lasts_as_long_as_its_objects(scratch):
    curve = run(LINEAR).studies["s"].section(0).curves[0]
    gc.collect()
    assert curve["amplitude"].max() > 4.9 and os.listdir(scratch)
    del curve
    assert not os.listdir(scratch)
    with run(LINEAR) as result:
        result.save("kept.h5")
    assert not os.listdir(scratch) and os.path.exists("kept.h5")
    with pytest.raises(ResultError, match="closed"):
        result.frame("branches")


LOOP = {}
LOOP["again"] = LOOP


@pytest.mark.parametrize("study, options, expected", [
    (linear(sectoins={"F": [1]}), {}, r"^study\['studies'\]\['s'\]\['sectoins'\]: .*'sections'"),
    (linear(vary={"w": [0.5, np.nan]}), {}, r"^study\['studies'\]\['s'\]\['vary'\]\['w'\]: .*nan"),
    ({**LINEAR, "model": {"frequency": "w", "equations": {"x": "v", "v": "-x + cos(w*t"}}}, {},
     r"(?s)^study\['model'\]\['equations'\]\['v'\]: .*-x \+ cos\(w\*t"),
    (linear(at={"w": [1, 2j]}), {}, r"\['at'\]\['w'\]\[1\]: .*complex"),
    (linear(vary={"w": {0.5, 2}}), {}, r"\['vary'\]\['w'\]: .*set"),
    (linear(start=LOOP), {}, "holds itself"),
    ({}, {}, "^study: "),
    (LINEAR, {"overrides": {"cc": 1}}, "^overrides cc=1: "),
    (LINEAR, {"overrides": ["c=1"]}, "must be a dict"),
    (LINEAR, {"max_time": "soon"}, "^max_time soon: "),
    (LINEAR, {"ranks": 0}, "ranks must"),
    (LINEAR, {"output": "absent/r.h5"}, "absent"),
    (linear(tolerance=7), {"ranks": 2}, r"^study.*'tolerance'.*\n  \|.*\n  \| +\^$"),
    ("absent.yaml", {}, "^absent.yaml: cannot be read"),
    ("model: impacting_beam\nstudies: {}", {}, "a dict or the name of a file"),
    ([LINEAR], {}, "a dict or the name of a file"),
])
def test_bad_input_is_named_in_the_users_terms(scratch, study, options, expected):
    with pytest.raises(InputError, match=expected) as caught:
        run(study, **options)
    assert str(scratch) not in str(caught.value) and not os.listdir(scratch)


@pytest.mark.parametrize("ranks", [1, 2])
def test_an_incomplete_result_comes_with_a_warning(ranks, capfd):
    with pytest.warns(IncompleteWarning, match="s: curve 0 ended early .step_limit") as caught:
        result = run(linear(max_steps=3), ranks=ranks, progress=False)
    assert caught[0].filename == __file__ and "curve 0" in result.problems[0]
    assert "WARNING" in result.summary and "mpirun" not in result.summary
    assert ("on 2 ranks" in result.summary) == (ranks == 2)
    assert capfd.readouterr() == ("", "")
    assert_linear(result)


def test_the_programs_warnings_are_pythons():
    with pytest.raises(Stopped, match="same call resumes"):
        run(LONG, "result.h5", max_time=0)
    with pytest.raises(InputError, match=r"different study.*: a dict \(s\)"):
        run(LINEAR, "result.h5")
    (log,) = Path("result.h5.checkpoint").glob("series-*/rank-*.log")
    content = bytearray(log.read_bytes())
    content[len(content) // 2] ^= 1
    log.write_bytes(content)
    with pytest.warns(GrazeWarning, match="damaged"), pytest.raises(Stopped):
        run(LONG, "result.h5", max_time=0)


def test_a_program_or_a_launcher_that_fails(graze, monkeypatch):
    monkeypatch.setenv("GRAZE_LAUNCHER", "true")
    with pytest.raises(GrazeError, match="without finishing"):
        run(LINEAR, ranks=2)
    monkeypatch.setenv("GRAZE_LAUNCHER", "absent --flag")
    with pytest.raises(GrazeError, match="cannot find absent"):
        run(LINEAR, ranks=2)
    monkeypatch.setenv("GRAZE_PROGRAM", "./dying")
    with pytest.raises(GrazeError, match="GRAZE_PROGRAM"):
        run(LINEAR)
    Path(graze.write("dying", "#!/bin/sh\nprintf 'last words' >&2; kill -9 $$")).chmod(0o755)
    with pytest.raises(GrazeError, match=r"Killed\)\nlast words"):
        run(LINEAR)
    assert sorted(os.listdir()) == ["dying", "scratch"]


def processes_of(folder):
    return subprocess.run(["pgrep", "-f", f"run .* -o {folder}/"], capture_output=True).stdout


def test_an_exception_from_the_progress_stops_the_run(tmp_path, scratch):
    def watch(line):
        if "of 50000 sections" in line:
            raise LookupError(line)

    with pytest.raises(LookupError):
        run(LONG, progress=watch)
    assert not processes_of(scratch) and not os.listdir(scratch)


def test_a_stop_reaches_ranks_that_had_not_started(graze, monkeypatch):
    """This launcher drops the first USR1, as mpirun does for a moment, and notes what ends it."""
    Path(graze.write("launcher", """#!/bin/sh
trap 'trap "echo USR1 >ended; exit" USR1' USR1
echo '[5.0 s] starting'
while sleep 0.05; do :; done""")).chmod(0o755)
    monkeypatch.setenv("GRAZE_LAUNCHER", "./launcher")

    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(LINEAR, ranks=2, progress=interrupt)
    assert Path("ended").exists()


@contextmanager
def python_running(folder, ranks, **options):
    """Once it has saved some work. Like a shell's job, it has its own process group."""
    script = ("import signal, graze; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
              f"graze.run({LONG}, {str(folder / 'result.h5')!r}, ranks={ranks})")
    with subprocess.Popen([sys.executable, "-B", "-c", script], start_new_session=True,
                          env={**os.environ, "TMPDIR": tempfile.tempdir}, **options) as python:
        try:
            wait_until(lambda: saved_bytes(folder) > 10000 or python.poll() is not None)
            assert processes_of(folder)
            yield python
        finally:
            python.kill()


@pytest.mark.parametrize("ranks", [1, 2])
def test_ctrl_c_leaves_no_process_and_the_same_call_resumes(tmp_path, scratch, ranks):
    with python_running(tmp_path, ranks, stderr=subprocess.PIPE, text=True) as python:
        os.killpg(python.pid, signal.SIGINT)
        said = python.communicate(timeout=300)[1]
    assert "Stopped by a signal" in said and said.endswith("KeyboardInterrupt\n")
    assert not processes_of(tmp_path) and not os.listdir(scratch)
    with pytest.raises(Stopped, match="Resuming from"):
        run(LONG, "result.h5", max_time=0)


def test_a_terminal_shows_progress_and_a_killed_python_takes_its_run_along(tmp_path):
    terminal, far_end = os.openpty()
    with python_running(tmp_path, 1, stderr=far_end), open(terminal, "rb", 0) as screen:
        os.close(far_end)
        shown = b""
        while shown.count(b" of 50000 sections") < 2:
            shown += screen.read(100)
        assert b"\n" not in shown
    wait_until(lambda: not processes_of(tmp_path), seconds=60)


def test_a_python_that_is_killed_while_it_stops_its_run(graze):
    """As when a notebook restarts. This launcher kills it on the first USR1, and goes on."""
    Path(graze.write("launcher", """#!/bin/sh
trap 'trap "touch ended; exit" USR1; kill -9 $PPID' USR1
echo '[5.0 s] starting'
for _ in $(seq 1200); do sleep 0.05; done""")).chmod(0o755)
    graze.shell([sys.executable, "-B", "-c",
                 f"import graze; graze.run({LINEAR}, ranks=2, progress=int)"],
                env={**os.environ, "GRAZE_LAUNCHER": "./launcher"}, status=-signal.SIGKILL)
    wait_until(Path("ended").exists, seconds=60)


def test_within_a_slurm_job_srun_starts_the_ranks(graze, tmp_path_factory):
    graze.write("job.py", f"import graze\nresult = graze.run({LINEAR}, ranks=2)\n"
                f"print(result.path, result.summary, graze.run({LINEAR}).summary)")
    with private_slurm(tmp_path_factory.mktemp("slurm")) as slurm:
        # Python as the job's own process, and as a step that holds all the job's processors.
        for start in (["salloc", "-n", "2"], ["salloc", "-n", "2", "srun", "-n", "1", "-c", "2"]):
            said = slurm(*start, sys.executable, "-B", "job.py", cwd=graze.folder,
                         GRAZE_PROGRAM=graze.program)
            assert said.startswith(f"{graze.folder}/.graze-")
            assert said.count("Wrote") == 2 and said.count("on 2 ranks") == 1
    assert sorted(os.listdir()) == ["job.py", "scratch"]
