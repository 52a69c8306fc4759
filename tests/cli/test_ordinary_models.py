"""Textbook models that are degenerate in ways that the beam is not, against closed forms."""
import math

import numpy as np
import pytest
from typed import integrate, near, run, settled_amplitude, special

EXACT = {"log10_p": "inf"}


def of_kind(graze, kind, parameter):
    return [value for _, value in special(graze, parameter, kind=kind)]


def grazing_frequencies(forcing, damping):
    """Where x'' + damping x' + x = forcing cos(w t) has the amplitude 1."""
    return sorted(np.sqrt(np.roots([1, damping**2 - 2, 1 - forcing**2])))


def mathieu_margin(damping, depth, frequency):
    """det(P - I) for the orbit x = 0."""
    def rate(t, x, v):
        return v, -damping * v - (1 - depth * math.cos(2 * frequency * t)) * x
    return np.linalg.det(integrate(rate, np.eye(2), 2 * math.pi / frequency, 400)[-1] - np.eye(2))


PARAMETRIC = {"x": "v", "v": "-0.01*v - (1 - e*cos(2*W*t))*x - x^3"}


def test_branch_points_of_the_zero_orbit_and_their_locus(graze):
    run(graze, "W", PARAMETRIC, parameters={"e": 0.1}, vary={"W": [0.95, 1.05]},
        loci={"e": [0.005, 0.1]})
    points = of_kind(graze, "branch_point", "W")
    locus = [(float(row["e"]), float(row["W"])) for row in graze.table("result.h5", "loci")
             if row["kind"] == "branch_point_locus"]
    assert len(points) == 2 and len(locus) > 10
    assert min(locus)[0] == pytest.approx(0.02, rel=0.02)
    for depth, frequency in locus + [(0.1, frequency) for frequency in points]:
        assert mathieu_margin(0.01, depth, frequency) == pytest.approx(0, abs=1e-7)


def twins(coupling):
    return {"x": "v", "v": f"0.06*cos(W*t) - 0.05*v - x - x^3 + {coupling}*(y - x)",
            "y": "w", "w": f"0.06*cos(W*t) - 0.05*w - y - y^3 + {coupling}*(x - y)"}


@pytest.mark.parametrize("coupling", [0, 1e-4, 1e-2])
def test_equal_parts_lose_their_stability_where_one_part_does(graze, coupling):
    window = {"W": [0.8, 1.5]}
    run(graze, "W", {"x": "v", "v": "0.06*cos(W*t) - 0.05*v - x - x^3"}, vary=window)
    folds = of_kind(graze, "fold", "W")
    run(graze, "W", twins(coupling), vary=window)
    assert special(graze, "W", kind="fold", curve="0") == near([("fold", w) for w in folds], 1e-7)
    assert len(special(graze, "W", kind="branch_point", curve="0")) == 2


def test_two_multipliers_that_pass_minus_one_together(graze):
    def well(x, v):
        return {x: v, v: f"A*sin(0.8*t) - 0.12*{v} - {x} + {x}^2"}
    window = {"A": [0.01, 0.11]}
    run(graze, 0.8, well("x", "v"), vary=window)
    alone = special(graze, "A")
    run(graze, 0.8, well("x", "v") | well("y", "w"), vary=window)
    assert "period_doubling" in dict(alone)
    # At a fold, the two may also part company.
    assert special(graze, "A", curve="0") == near(
        alone + [("branch_point", value) for kind, value in alone if kind == "fold"], 1e-7)


def test_equal_parts_with_exact_stops_part_company_and_rejoin(graze):
    def part(x, v, other):
        return {x: v, v: f"0.25*cos(W*t) - 0.08*{v} - {x} + 0.05*({other} - {x})"
                         f" - 3*max({x} - 1, 0) - 3*min({x} + 1, 0)"}
    run(graze, "W", part("x", "v", "y") | part("y", "w", "x"), parameters=EXACT,
        vary={"W": [0.7, 2]}, switch_depth=1)
    curves = graze.table("result.h5", "curves")
    assert [(row["start_reason"], row["end_reason"]) for row in curves] == [
        ("window", "window"), ("junction", "junction")]
    side = [float(row["W"]) for row in graze.table("result.h5", "branches") if row["curve"] == "1"]
    assert sorted([side[0], side[-1]]) == pytest.approx(
        of_kind(graze, "branch_point", "W"), abs=1e-7)


@pytest.mark.parametrize("search", [{"switch_depth": 1}, {"period_multiple": 2}])
def test_a_parametric_pendulum_swings_once_whatever_its_turns(graze, search):
    run(graze, "W", {"x": "v", "v": "-0.1*v - (1 + 0.45*cos(W*t))*sin(x)"}, vary={"W": [1.5, 2.6]},
        at={"W": 2}, **search)

    def rate(t, x, v):
        return v, -0.1 * v - (1 + 0.45 * math.cos(2 * t)) * math.sin(x)
    assert special(graze, "amplitude", kind="mark", stable="1") == near(
        [("mark", settled_amplitude(rate, [0.5, 0], 2 * math.pi, 50, 300))], 1e-4)


def test_a_rest_on_an_exact_switch_is_named_as_the_cause(graze):
    drag = {"x": "v", "v": "-0.1*v - (1 + 0.45*cos(W*t))*x - 0.2*v*abs(v)"}
    done = run(graze, "W", drag, status=3, parameters=EXACT, vary={"W": [1.5, 2.6]})
    assert "rest lies on a switching surface" in done.stdout + done.stderr


def test_a_parametric_resonance_that_nothing_limits_is_unbounded(graze):
    mesh = "(1 + 0.3*cos(W*t))*(max(x - 1, 0) + min(x + 1, 0))"
    run(graze, "W", {"x": "v", "v": f"0.1 + 0.05*W^2*cos(W*t) - 0.04*v - {mesh}"}, status=3,
        parameters=EXACT, vary={"W": [1.2, 2.4]}, start={"x": 1.1}, period_multiple=2)
    reasons = {row[end] for row in graze.table("result.h5", "curves")
               for end in ("start_reason", "end_reason")}
    assert reasons - {"window", "junction"} == {"unbounded"}
    # Starts as large as those branches still settle on the small orbit, and on no other like it.
    assert {row["curve"] for row in graze.table("result.h5", "attractors")
            if row["periods"] == "1"} == {"0"}


def seasons(depth):
    eaten = f"6*x*y/(b*(1 + {depth}*cos(t)) + x)"
    return {"x": f"x*(1 - x) - {eaten}/3", "y": f"{eaten}/3 - y"}


def invasion_threshold(depth):
    """The b at which the predator's mean growth at x = 1 is zero: (b + 1)^2 - (b depth)^2 = 4."""
    return max(np.roots([1 - depth**2, 2, -3]))


def test_the_point_where_two_branches_cross_is_listed_once(graze):
    run(graze, 1, seasons(0.3), vary={"b": [0.7, 1.3]}, start={"x": 0.2, "y": 0.2}, switch_depth=1)
    assert special(graze, "b") == near([("branch_point", invasion_threshold(0.3))], 1e-7)
    assert len(graze.table("result.h5", "curves")) >= 2


def test_a_locus_in_an_invariant_plane_with_a_pole_beyond_its_range(graze):
    run(graze, 1, seasons("e"), parameters={"e": 0.3}, vary={"b": [0.9, 1.3]},
        loci={"e": [0.05, 0.7]}, start={"x": 0.2, "y": 0.2})
    locus = [row for row in graze.table("result.h5", "loci") if row["kind"] == "branch_point_locus"]
    assert {"0.05", "0.7"} <= {row["e"] for row in locus}
    for row in locus:
        assert float(row["b"]) == pytest.approx(invasion_threshold(float(row["e"])), abs=1e-7)


@pytest.mark.parametrize("stiffness", [30, 3000])
def test_an_exact_hertzian_contact(graze, stiffness):
    run(graze, "W", {"x": "v", "v": f"0.4*cos(W*t) - 0.15*v - x - {stiffness}*max(x - 1, 0)^1.5"},
        parameters=EXACT, vary={"W": [0.6, 2]}, at={"W": [1.1]})
    assert of_kind(graze, "grazing", "W") == pytest.approx(grazing_frequencies(0.4, 0.15), abs=1e-8)

    def rate(t, x, v):
        return v, 0.4 * math.cos(1.1 * t) - 0.15 * v - x - stiffness * max(x - 1, 0)**1.5
    assert of_kind(graze, "mark", "amplitude") == pytest.approx(
        [settled_amplitude(rate, [0, 0], 2 * math.pi / 1.1, 30, 1000)], abs=1e-4)


def test_a_very_stiff_stop_is_not_said_to_slide(graze):
    done = run(graze, "W", {"x": "v", "v": "0.4*cos(W*t) - 0.15*v - x - 1e8*max(x - 1, 0)"},
               status=None, parameters=EXACT, vary={"W": [0.6, 2]})
    assert done.returncode in (0, 3) and "slid" not in done.stdout + done.stderr
    assert of_kind(graze, "grazing", "W") == pytest.approx(grazing_frequencies(0.4, 0.15), abs=1e-8)


def test_a_circular_orbit_that_touches_all_round_at_once(graze):
    push = "step(sqrt(x^2 + y^2) - 1)*(1 - 1/sqrt(x^2 + y^2))"
    run(graze, "W", {"x": "u", "u": f"0.4*cos(W*t) - 0.15*u - x - 3*{push}*x",
                     "y": "v", "v": f"0.4*sin(W*t) - 0.15*v - y - 3*{push}*y"},
        parameters=EXACT, vary={"W": [0.5, 2]})
    assert of_kind(graze, "grazing", "W") == pytest.approx(grazing_frequencies(0.4, 0.15), abs=1e-8)
    rows = graze.table("result.h5", "branches")
    assert max(float(row["amplitude"]) for row in rows) > 1.5
    for row in rows:
        radius, frequency = float(row["amplitude"]), float(row["W"])
        force = (1 - frequency**2 + 0.15j * frequency) * radius + 3 * max(radius - 1, 0)
        assert abs(force) == pytest.approx(0.4, abs=1e-6)


def test_slow_forcing_with_many_impacts_in_a_period(graze):
    run(graze, "W", {"x": "v", "v": "30*cos(W*t) - 0.1*v - x - 6*max(x - 1, 0) - 6*min(x + 1, 0)"},
        parameters=EXACT, vary={"W": [0.06, 0.07]}, at={"W": [0.065]})

    def rate(t, x, v):
        return v, 30 * math.cos(0.065 * t) - 0.1 * v - x - 6 * max(x - 1, 0) - 6 * min(x + 1, 0)
    assert special(graze, "amplitude", kind="mark", stable="1") == near(
        [("mark", settled_amplitude(rate, [0, 0], 2 * math.pi / 0.065, 4, 8000))], 1e-3)


def test_closed_subharmonic_branches_list_each_point_once(graze):
    run(graze, "W", {"x": "v", "v": "0.7*W^2*sin(W*t) - 0.02*v - x - 29*max(x - 1.26, 0)"},
        parameters=EXACT, vary={"W": [0.75, 0.95]}, period_multiple=5)
    assert any(row["closed"] == "1" for row in graze.table("result.h5", "curves"))
    points = [(row["kind"], round(float(row["W"]), 8), round(float(row["amplitude"]), 6))
              for row in graze.table("result.h5", "special")]
    assert len(set(points)) == len(points)


@pytest.mark.parametrize("half_gap", [1e-2, 1e-4])
def test_two_folds_that_are_very_close(graze, half_gap):
    # The equilibria u = z^3 - 3 d^2 z turn at z = -d and d.
    run(graze, 1, {"z": f"u + 3*{half_gap}^2*z - z^3", "y": "cos(t) - y"}, vary={"u": [-1, 1]})
    assert of_kind(graze, "fold", "amplitude") == pytest.approx([half_gap] * 2, rel=1e-2)


@pytest.mark.parametrize("function, message", [
    ("sqrt(1 - x)", "sqrt(1 - x) is not a number where 1 - x = -"),
    ("0.1*asin(x)", "asin(x) is not a number where x = ")])
def test_a_value_that_is_not_a_number_names_its_function(graze, function, message):
    done = run(graze, 1, {"x": "v", "v": f"A*cos(t) - 0.2*v - 3*x + {function}"}, status=3,
               vary={"A": [0.1, 5]})
    assert message in done.stdout + done.stderr
    assert graze.table("result.h5", "branches")


@pytest.mark.parametrize("forcing", [0.2, 0.6])  # in units of mu: through the tongue, and above it
def test_an_arnold_tongue_is_traced_down_to_zero_forcing(graze, forcing):
    # By averaging, r^2 (s^2 + (1 - r^2)^2) = g^2, with r = amplitude / 2, s = (1 - W^2) / (mu W)
    # and g = A / (2 mu W). Its folds have s^2 = (1 - r^2) (3 r^2 - 1), and its cusps g^2 = 8 / 27.
    mu = 0.03
    run(graze, "W", {"x": "v", "v": f"A*cos(W*t) + {mu}*(1 - x^2)*v - x"},
        parameters={"A": 2 * mu * forcing}, vary={"W": [0.95, 1.05]}, loci={"A": [0, 2 * mu]})
    folds = [{key: float(row[key]) for key in ("W", "A", "amplitude")}
             for row in graze.table("result.h5", "loci") if row["kind"] == "fold_locus"]
    assert sum(fold["A"] == 0 for fold in folds) == 2
    for fold in folds:
        square = (fold["amplitude"] / 2) ** 2
        detuning = (1 - fold["W"] ** 2) / (mu * fold["W"])
        assert detuning ** 2 == pytest.approx((1 - square) * (3 * square - 1), abs=0.02)
    assert of_kind(graze, "cusp", "A") == pytest.approx([2 * mu * (8 / 27) ** 0.5] * 2, rel=0.02)
