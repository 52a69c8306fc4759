"""`graze simulate`, against closed forms and the folds that continuation finds."""
import csv
import math

import pytest

STUDY = """
model:
  frequency: Omega
  equations: {x: v, v: A*cos(Omega*t) - c*v - x - k*x^3 - F*sign(v)}
parameters: {log10_p: inf, F: 0}
vary: {Omega: [0.8, 1.6]}
studies:
  linear: {parameters: {A: 1, c: 0, k: 0}}
  duffing: {parameters: {c: 0.04, k: 1}, sections: {A: [0.01, 0.05]}, attractors: none}
"""
LINEAR = ["simulate", "study.yaml", "--study", "linear"]


@pytest.fixture(autouse=True)
def study(graze):
    graze.write("study.yaml", STUDY)


def rows_of(text):
    return list(csv.DictReader(text.splitlines()))


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_history_follows_the_closed_form(graze, ranks):
    rows = rows_of(graze(*LINEAR, "--at", "Omega=2", "--start", "x=1, v=0.5", "--skip", "3",
                         "--periods", "2", "--samples", "7", ranks=ranks).stdout)
    times = [(3 + k / 7) * math.pi for k in range(15)]
    assert [float(row["t"]) for row in rows] == pytest.approx(times, rel=1e-15)
    exact = [(4 * math.cos(t) - math.cos(2 * t)) / 3 + 0.5 * math.sin(t) for t in times]
    assert [float(row["x"]) for row in rows] == pytest.approx(exact, abs=1e-8)


def test_a_sweep_jumps_at_the_folds(graze):
    graze.write("study.yaml", STUDY.replace(" - F*sign(v)", "").replace(
        "parameters: {log10_p: inf, F: 0}\n", "").replace("c: 0,", "c: 1,"))
    graze("simulate", "study.yaml", "--study", "duffing", "--section", "1", "--sweep", "--steps",
          "160", "--periods", "200", "-o", "sweep.csv")
    rows = rows_of((graze.folder / "sweep.csv").read_text())
    assert len(rows) == 2 * 161 and {row["A"] for row in rows} == {"0.05"}
    assert sum(row["periods"] == "1" for row in rows) > 300
    jumps = {b["direction"]: float(b["Omega"]) for a, b in zip(rows, rows[1:])
             if abs(float(a["amplitude"]) - float(b["amplitude"])) > 0.15}
    graze("run", "study.yaml", "-o", "result.h5")
    low, high = sorted(float(row["Omega"]) for row in graze.table("result.h5", "special")
                       if row["A"] == "0.05")
    assert jumps == {"up": pytest.approx(high, abs=0.01), "down": pytest.approx(low, abs=0.01)}


def test_a_record_that_ends_early_keeps_its_rows_and_says_why(graze):
    done = graze(*LINEAR, "--at", "1", "--start", "v=3", "--set", "k=-1", status=3)
    assert "grows without bound" in done.stderr and "Omega = 1 and t = " in done.stderr
    assert 3 < len(rows_of(done.stdout)) < 100


def test_a_record_goes_on_while_friction_holds_the_body(graze):
    rows = rows_of(graze(*LINEAR, "--at", "1", "--start", "v=3", "--set", "F=2").stdout)
    assert len(rows) > 100 and float(rows[0]["v"]) == 3
    assert len({(row["x"], float(row["v"])) for row in rows[-20:]}) == 1
    assert float(rows[-1]["v"]) == 0


def test_no_file_is_lost(graze):
    graze.write("old.csv", "precious")
    assert "--force" in graze(*LINEAR, "--at", "1", "-o", "old.csv", status=2).stderr
    graze(*LINEAR, "--at", "1", "-o", "study.yaml", "--force", status=2)
    assert (graze.folder / "old.csv").read_text() == "precious"
    assert (graze.folder / "study.yaml").read_text() == STUDY
    assert "No space" in graze(*LINEAR, "--at", "1", "-o", "/dev/full", status=1).stderr


@pytest.mark.parametrize("words, cause", [
    (["--at", "1"], "choose one of linear, duffing"),
    (["--study", "dufing", "--at", "1"], "duffing"),
    (["--study", "duffing", "--at", "1"], "from 0 to 1 with --section"),
    (["--study", "linear"], "either --at Omega=VALUE"),
    (["--study", "linear", "--at", "A=1"], "--set gives any other"),
    (["--study", "linear", "--at", "0"], "Omega must be above 0"),
    (["--study", "linear", "--at", "1", "--start", "y=1"], "no state 'y'"),
    (["--study", "linear", "--at", "1", "--start", "1,0"], "as in x=0.5"),
    (["--study", "linear", "--at", "1", "--periods", "2.5"], "whole number"),
    (["--study", "linear", "--sweep", "--samples", "4"], "not for --sweep"),
])
def test_bad_options_are_refused(graze, words, cause):
    assert cause in graze("simulate", "study.yaml", *words, status=2).stderr
