"""`graze export RESULT.h5 orbits`, against closed forms and time integration."""
import itertools

import numpy as np
import pytest
import typed
from conftest import ROOT


def orbits(graze, *words, result="result.h5"):
    """The rows of each orbit, by curve and point."""
    rows = graze.table(result, "orbits", *words)
    found = [(key, list(own)) for key, own in itertools.groupby(rows, place)]
    assert len(found) == len(dict(found))
    return dict(found)


def place(row):
    return int(row["curve"]), int(row["point"])


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def assert_solves(rows, rate, frequency, states, tolerance, substeps=16):
    """One sample leads to the next, by time integration. Returns where the last one leads."""
    times = column(rows, "phase") / frequency
    x = np.array([column(rows, state) for state in states])
    reached = typed.integrate(lambda t, *y: rate(times + t, *y), x, times[1], substeps)[-1]
    assert reached[:, :-1] == pytest.approx(x[:, 1:], abs=tolerance)
    return reached[:, -1] - x[:, 0]


def test_a_linear_oscillator_has_its_closed_form_and_any_names(graze):
    typed.run(graze, "w", {"θ''": "phase*cos(w*t) - 0.2*θ' - θ", "point": "θ - point",
                           "kind": "θ - kind"},
              parameters={"phase": 1}, vary={"w": [0.5, 2]}, at={"w": [0.8, 1.5]})
    found = orbits(graze, "--samples", 12)
    assert len(found) == 2
    for rows in found.values():
        assert list(rows[0]) == ["study", "section", "curve", "point", "parameter.phase", "w",
                                 "phase", "θ", "θ'", "state.point", "state.kind"]
        w, phase = float(rows[0]["w"]), column(rows, "phase")
        assert phase == pytest.approx(np.arange(12) * np.pi / 6)
        response = np.exp(1j * phase) / (1 - w * w + 0.2j * w)
        assert column(rows, "θ") == pytest.approx(response.real, abs=1e-7)
        assert column(rows, "θ'") == pytest.approx((1j * w * response).real, abs=1e-7)


def test_subharmonics_and_rotations_cover_their_whole_period(graze):
    typed.run(graze, 2, {"x": "v", "v": "-0.1*v - (1 + p*cos(2*t))*sin(x)"}, angles=["x"],
              vary={"p": [0.6, 1]}, at={"p": 0.8}, period_multiple="all")
    curves, seen = graze.table("result.h5", "curves"), set()
    for (curve, _), rows in orbits(graze, "--samples", 32).items():
        p, periods = float(rows[0]["p"]), int(curves[curve]["periods"])
        turns = int(curves[curve]["turns.x"])
        assert len(rows) == 32 * periods
        gain = assert_solves(rows, lambda t, x, v: (
            v, -0.1 * v - (1 + p * np.cos(2 * t)) * np.sin(x)), 2, "xv", 1e-6)
        assert gain == pytest.approx([2 * np.pi * turns, 0], abs=1e-6)
        seen.add((periods, abs(turns)))
    assert {(2, 0), (1, 1)} <= seen


def test_an_unsmoothed_stop_is_right_at_grazing_too(graze):
    typed.run(graze, "w", {"x": "v", "v": "0.5*cos(w*t) - 0.1*v - x - 4*max(x - 1, 0)"},
              parameters={"log10_p": "inf"}, vary={"w": [0.7, 1.6]}, attractors="none")
    assert "grazing" in dict(typed.special(graze, "w"))
    for rows in orbits(graze).values():
        w = float(rows[0]["w"])
        gain = assert_solves(rows, lambda t, x, v: (
            v, 0.5 * np.cos(w * t) - 0.1 * v - x - 4 * np.maximum(x - 1, 0)), w, "xv", 1e-5)
        assert len(rows) == 256 and gain == pytest.approx([0, 0], abs=1e-5)


def test_every_kept_orbit_is_listed_once_and_joins_its_point(graze):
    graze("run", graze.write("study.yaml", """
model: impacting_beam
vary: {Omega: [0.5, 3]}
attractors: none
studies:
  few: {}
  every: {orbits: all, loci: {I: [0.19, 0.21]}}
  more: {parameters: {nu: 0}}
"""), "-o", "result.h5")
    points = graze.table("result.h5", "special")
    for table in "branches", "loci":
        points += graze.table("result.h5", table, "--study", "every")
    found = orbits(graze, "--samples", 2)
    assert list(found) == sorted({place(row) for row in points})
    for row in points:
        first, second = found[place(row)]
        assert all(first[name] == row[name] for name in first.keys() & row.keys())
        assert float(first["x"]) == pytest.approx(-float(second["x"]), abs=1e-6)
    assert orbits(graze, "--samples", 2, "--study", "more") == {
        key: rows for key, rows in found.items() if rows[0]["study"] == "more"}


def test_a_result_of_the_first_release(graze):
    result = ROOT / "tests/cli/format-1/result.h5"
    found = orbits(graze, "--samples", 512, result=result)
    special = graze.table(result, "special")
    assert special and set(found) >= {place(row) for row in special}
    for row in special:
        size = abs(column(found[place(row)], "x")).max()
        assert size == pytest.approx(float(row["amplitude"]), rel=2e-4)


@pytest.mark.parametrize("words, message", [
    ("orbits --samples 0", "from 1 to"), ("orbits --samples 2.5", "whole number"),
    ("special --samples 8", "for the table 'orbits'")])
def test_bad_samples_are_refused(graze, words, message):
    done = graze("export", ROOT / "tests/cli/format-1/result.h5", *words.split(), status=2)
    assert message in done.stderr and done.stdout == ""
