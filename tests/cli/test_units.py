"""Nothing but the smoothing depends on the units, and that says so when it matters."""
import re

import pytest
from typed import near, run, special

SIZES = [1e-9, 1e9]


def stop(gap, term):
    return {"x": "v", "v": f"{0.2 * gap!r}*cos(W*t) - 0.06*v - x - 4*{term}"}


def points_and_sizes(graze, size):
    rows = graze.table("result.h5", "special")
    return sorted((row["kind"], float(row["W"]), float(row["amplitude"]) / size) for row in rows)


@pytest.mark.parametrize("acceleration, study", [
    ("{size}*0.05*cos(W*t) - 0.1*v + x - x^3/{size}^2", {"vary": {"W": [0.9, 1.8]}}),
    ("-0.05*v - (1 - 0.3*cos(2*W*t))*x - x^3/{size}^2 - 0.1*v*x^2/{size}^2",
     {"vary": {"W": [0.8, 1.2]}, "switch_depth": 1, "at": {"W": [1]}}),
], ids=["unstable rest", "zero orbit"])
def test_the_same_diagram_in_any_units(graze, acceleration, study):
    found = []
    for size in [1, *SIZES]:
        run(graze, "W", {"x": "v", "v": acceleration.format(size=size)}, **study)
        found.append(points_and_sizes(graze, size))
    assert any(amplitude > 0.1 for _, _, amplitude in found[0])
    expected = [(kind, *(pytest.approx(value, abs=1e-6) for value in values))
                for kind, *values in found[0]]
    assert found[1:] == [expected] * len(SIZES)


@pytest.mark.parametrize("gap", [1e-7, 0.02])
def test_a_smoothing_as_wide_as_the_gap_is_a_doubt_with_a_remedy(graze, gap):
    window = {"W": [0.7, 1.8]}
    run(graze, "W", stop(1, "max(x - 1, 0)"), vary=window)
    smoothed = special(graze, "W")
    run(graze, "W", stop(1, "max(x - 1, 0)"), vary=window, parameters={"log10_p": "inf"})
    exact = special(graze, "W")
    assert "fold" in dict(smoothed) and "fold" in dict(exact)

    typed = stop(gap, f"max(x - {gap}, 0)")
    done = run(graze, "W", typed, status=3, vary=window)
    said = done.stdout + done.stderr
    assert f"not thin beside the gap of {gap:.2g} in x - " in said and "`log10_p: inf`" in said
    run(graze, "W", typed, vary=window, parameters={"log10_p": "inf"})
    assert special(graze, "W") == near(exact, 1e-7)
    remedy = re.search(r"max\(g, 0\) becomes (.*?, 0\))", said)[1]
    run(graze, "W", stop(gap, remedy.replace("g", f"(x - {gap})")), vary=window)
    assert special(graze, "W") == near(smoothed, 1e-7)


def test_without_a_gap_the_smoothing_is_judged_by_the_motion(graze):
    bilinear = {"x": "v", "v": "1e-4*cos(W*t) - 0.1*v - x - 3*max(x, 0)"}
    done = run(graze, "W", bilinear, status=3, vary={"W": [1, 2]})
    assert "not thin beside the motion" in done.stdout + done.stderr


@pytest.mark.parametrize("marks", [[0.5], [0.5, 1]])
def test_one_large_orbit_does_not_hide_that_the_others_are_smoothed_away(graze, marks):
    friction = {"x": "v", "v": "0.02*cos(W*t) - 0.03*v - x - 0.01*sign(v)"}
    done = run(graze, "W", friction, status=3, vary={"W": [0.4, 2]}, at={"W": marks})
    assert "sign(g) becomes sign(g/" in done.stdout + done.stderr


def test_a_soft_switch_that_was_asked_for_is_no_doubt(graze):
    run(graze, "W", stop(1, "max(x - 1, 0)"), vary={"W": [0.7, 1.8]},
        sections={"log10_p": [0.5, 1]})
    assert special(graze, "W")
