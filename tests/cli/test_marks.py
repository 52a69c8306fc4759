"""`at` lists every orbit at the values asked for."""
import math

import h5py
import pytest
from typed import near, run, settled_amplitude, special

LINEAR = {"x": "v", "v": "A*cos(W*t) - 0.2*v - x"}
DUFFING = {"x": "v", "v": "0.15*cos(W*t) - 0.1*v - x - x^3"}


def marks(graze):
    return [row for row in graze.table("result.h5", "special") if row["kind"] == "mark"]


def test_marks_are_exact_in_every_section_and_at_the_edges(graze):
    run(graze, "W", LINEAR, vary={"W": [0.5, 2]}, sections={"A": [1, 3]},
        at={"W": [2, 0.5, 1, 1.0000001]})
    rows = marks(graze)
    assert sorted((float(row["A"]), float(row["W"])) for row in rows) == [
        (forcing, frequency) for forcing in (1, 3) for frequency in (0.5, 1, 1.0000001, 2)]
    for row in rows:
        forcing, frequency = float(row["A"]), float(row["W"])
        assert float(row["amplitude"]) == pytest.approx(
            forcing / abs(1 - frequency**2 + 0.2j * frequency), rel=1e-8)
        assert (row["stable"], row["periods"]) == ("1", "1")
    with h5py.File(graze.folder / "result.h5") as file:
        assert min(file["special/samples"]) > 0


def test_coexisting_orbits_are_all_marked_and_move_no_other_point(graze):
    run(graze, "W", DUFFING, vary={"W": [0.8, 1.8]})
    folds = special(graze, "W")
    run(graze, "W", DUFFING, vary={"W": [0.8, 1.8]}, at={"W": 1.3})
    assert special(graze, "W", kind="fold") == near(folds, 1e-9)
    small, middle, large = sorted(marks(graze), key=lambda row: float(row["amplitude"]))
    assert [row["stable"] for row in (small, middle, large)] == ["1", "0", "1"]

    def rate(t, x, v):
        return v, 0.15 * math.cos(1.3 * t) - 0.1 * v - x - x**3
    for row, state in [(small, [-0.2, 0]), (large, [0.5, 1.2])]:
        assert float(row["amplitude"]) == pytest.approx(
            settled_amplitude(rate, state, 2 * math.pi / 1.3, 60, 300), abs=1e-4)


@pytest.mark.parametrize("at, cause", [
    ("{W: [3]}", "outside"), ("{A: [1]}", "vary"), ("{W: [one]}", "number"), ("[1]", "")])
def test_a_bad_mark_is_refused_with_its_line(graze, at, cause):
    graze.write("study.yaml", "model: {frequency: W, equations: {x: A*cos(W*t) - x}}\n"
                f"parameters: {{A: 1}}\nstudies:\n  s:\n    vary: {{W: [1, 2]}}\n    at: {at}\n")
    message = graze("check", "study.yaml", status=2).stderr
    assert "study.yaml:6:" in message and cause in message


def test_a_parameter_may_still_be_called_at(graze):
    run(graze, 1, {"x": "at*cos(t) - k*x"}, parameters={"at": 1}, vary={"k": [1, 2]}, at={"k": 1})
    graze("run", "study.yaml", "-o", "result.h5", "--force", "--set", "at=2")
    assert special(graze, "amplitude") == near([("mark", math.sqrt(2))], 1e-8)
