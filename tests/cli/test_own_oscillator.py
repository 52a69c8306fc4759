"""Typed equations from end to end, against closed forms, time integration and AUTO-07p."""
import csv
import math
from pathlib import Path

import h5py
import numpy as np
import pytest
from typed import near, run, special


def run_example(graze, name, *words):
    graze("run", graze.root / "configs" / f"{name}.yaml", "-o", "result.h5", "--force", *words)


@pytest.mark.parametrize("nu", [0, 1])
def test_the_typed_beam_is_the_built_in_one(graze, nu):
    run_example(graze, "typed_beam", "--set", f"nu={nu}")
    typed = {study: special(graze, "Omega", study=study) for study in ("smoothed", "exact")}
    run_example(graze, "typed_beam", "--set", f"nu={nu}", "--set", "model=impacting_beam")
    for study, points in typed.items():
        assert len(points) >= 2
        assert points == near(special(graze, "Omega", study=study), 1e-7)


def test_two_masses_agree_with_auto(graze):
    run_example(graze, "two_masses")
    _, *table = Path(__file__).with_name("two_masses.csv").read_text().splitlines()
    expected = [(row["kind"], float(row["Omega"])) for row in csv.DictReader(table)]
    assert special(graze, "Omega") == near(expected, 1e-7)


def settled_escape_period(forcing, phase, state):
    """In forcing periods, by the classical Runge-Kutta method."""
    steps = 64
    step = 2 * math.pi / 0.81 / steps

    def rate(time, z):  # z = x + i v
        x, v = z.real, z.imag
        return complex(v, -0.1 * v + x - x * x + forcing * math.sin(phase + 0.81 * time))

    z, returns = complex(*state), []
    for _ in range(300):
        for time in (k * step for k in range(steps)):
            a = rate(time, z)
            b = rate(time + step / 2, z + step / 2 * a)
            c = rate(time + step / 2, z + step / 2 * b)
            z += step / 6 * (a + 2 * b + 2 * c + rate(time + step, z + step * c))
        returns.append(z)
    return next(period for period in range(1, 64) if abs(returns[-1 - period] - z) < 1e-7)


def test_switching_finds_the_first_three_doublings_of_the_escape_oscillator(graze):
    run_example(graze, "escape")
    curves = graze.table("result.h5", "curves")
    rows = graze.table("result.h5", "special")
    first = {}  # For each period, the row of the doubling at the least forcing.
    for index, row in sorted(enumerate(rows), key=lambda entry: float(entry[1]["A"])):
        # Other cascades, near the hilltop, have doublings at a lower forcing.
        if row["kind"] == "period_doubling" and float(row["A"]) > 0.08:
            first.setdefault(int(curves[int(row["curve"])]["periods"]), index)
    assert list(first) == [1, 2, 4]

    forcings = [float(rows[index]["A"]) for index in first.values()]
    gaps = np.diff(forcings)
    with h5py.File(graze.folder / "result.h5") as result:
        for (period, index), forcing, gap in zip(first.items(), forcings, [*gaps, gaps[1] / 5]):
            sample = result["special/first_sample"][index]
            start = result["orbits/phase"][sample], result["orbits/states"][sample]
            assert settled_escape_period(forcing - gap / 3, *start) == period
            assert settled_escape_period(forcing + gap / 3, *start) == 2 * period


def test_a_branch_point_is_found_from_the_side_branch(graze):
    # The orbits with x = 0 lose their stability where u^2 = 1. Both ends of the window start from
    # x = 1.5 on a side branch, along which a multiplier touches 1 without passing it.
    run(graze, 1, {"x": "(u^2 - 1 + 0.5*cos(t))*x - x^3", "y": "x - y + cos(t)"},
        vary={"u": [-2, 2]}, start={"x": 1.5})
    assert special(graze, "u") == near([("branch_point", -1), ("branch_point", 1)], 1e-8)
    side = [row for row in graze.table("result.h5", "branches") if float(row["amplitude"]) > 1e-2]
    assert {row["stable"] for row in side} == {"1"}
    assert min(abs(float(row["u"])) for row in side) == pytest.approx(1, abs=0.02)


def test_switching_follows_a_mirror_pair_once_until_it_rejoins(graze):
    run_example(graze, "duffing")
    curves = graze.table("result.h5", "curves", "--study", "symmetry_breaking")
    assert [(row["symmetric"], row["start_reason"], row["end_reason"]) for row in curves] == [
        ("1", "window", "window"), ("0", "junction", "junction")]


def test_ten_multipliers_over_eighteen_decades(graze):
    multipliers = np.array([1e6, 1e4, 1e2, 3, 1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12])
    basis, _ = np.linalg.qr(np.random.default_rng(1).normal(size=(10, 10)))
    matrix = basis @ np.diag(np.log(multipliers) / (2 * math.pi)) @ basis.T
    equations = {f"x{i}": " + ".join(f"{entry:.17g}*x{j}" for j, entry in enumerate(row))
                 for i, row in enumerate(matrix)}
    equations["x0"] += " + A*cos(t)"
    run(graze, 1, equations, vary={"A": [1, 2]})
    rows = graze.table("result.h5", "branches")
    assert rows
    for row in rows:
        found = [complex(float(row[f"multiplier_{k}_real"]), float(row[f"multiplier_{k}_imag"]))
                 for k in range(1, 11)]
        assert found == pytest.approx(multipliers, rel=1e-6, abs=0)


def test_the_soft_stop_is_grazed_where_the_linear_response_reaches_it(graze):
    run_example(graze, "soft_stop")
    grazing = special(graze, "A", kind="grazing", curve="0")
    assert grazing == near([("grazing", math.hypot(1 - 0.8**2, 0.02 * 0.8))], 1e-8)
