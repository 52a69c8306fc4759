"""Impacts, friction and joints against an integration from event to event.

A law takes the time and the states. It returns the states to go on from, their rates in the phase
that begins there, and the margins that stay positive until that phase ends.
"""
import csv
import itertools
import math

import numpy as np
import pytest
from test_contacts import marks, run, write
from typed import integrate

STILL = 1e-10
EXACT = "parameters: {log10_p: inf}, attractors: none, "


def follow(law, state, duration, step=0.005):
    """The last state, and the number of events on the way."""
    def after(h):
        return integrate(lambda s, *y: rate(t + s, *y), state, h, 1)[0]

    t, events = 0, 0
    state, rate, margins = law(t, *state)
    while t < duration:
        low, h = 0, min(step, duration - t)
        reached = after(h)
        if min(margins(t + h, *reached)) >= 0:
            t, state = t + h, reached
            continue
        while h - low > 1e-13:
            middle = (low + h) / 2
            low, h = (low, middle) if min(margins(t + middle, *after(middle))) < 0 else (middle, h)
        t, state, events = t + h, after(h), events + 1
        state, rate, margins = law(t, *state)
        assert events < 1000
    return np.array(state), events


def orbits(graze, states, kind="mark"):
    """The frequency and the state at the phase 0 of each special point of a kind."""
    wanted = {(row["curve"], row["point"]) for row in graze.table("result.h5", "special")
              if row["kind"] == kind and row["periods"] == "1"}
    return [(float(row["W"]), np.array([float(row[name]) for name in states]))
            for row in graze.table("result.h5", "orbits", "--samples", 1)
            if (row["curve"], row["point"]) in wanted]


def assert_marks_close(graze, law_at, states, count):
    found = orbits(graze, states)
    assert len(found) >= count
    for w, state in found:
        reached, events = follow(law_at(w), state, 2 * math.pi / w)
        assert events >= 2
        assert reached == pytest.approx(state, rel=0, abs=1e-7 * abs(state).max())


def coulomb(force, size, kink=math.inf):
    """x'' = force - size(x) sign(v), where either may have a kink in x."""
    def law(t, x, v):
        if abs(v) < STILL and abs(force(t, x, 0)) <= size(x):
            return (x, 0), lambda *_: (0, 0), lambda t, x, v: [size(x) - abs(force(t, x, 0))]
        v = 0 if abs(v) < STILL else v
        way, side = np.sign(v or force(t, x, 0)), np.sign(x - kink)
        return ((x, v), lambda t, x, v: (v, force(t, x, v) - way * size(x)),
                lambda t, x, v: [way * v, side * (x - kink)])
    return law


def test_friction_that_sticks_and_the_force_that_holds_it(graze):
    run(graze, "equations: {x: v, v: cos(W*t) - 0.02*v - x - 0.4*sign(v)}",
        EXACT + "vary: {W: [0.12, 0.6]}, at: {W: [0.15, 0.3]}, outputs: {f: rms(0.4*sign(v))}")

    def law_at(w):
        return coulomb(lambda t, x, v: math.cos(w * t) - 0.02 * v - x, lambda x: 0.4)

    assert_marks_close(graze, law_at, "xv", 2)
    for (w, state), mark in zip(orbits(graze, "xv"), marks(graze)):
        def with_square(t, x, v, total):
            state, rate, margins = law_at(w)(t, x, v)

            def rates(t, x, v, total):
                speed, acceleration = rate(t, x, v)
                return speed, acceleration, (math.cos(w * t) - 0.02 * v - x - acceleration)**2
            return (*state, total), rates, lambda t, x, v, total: margins(t, x, v)

        period = 2 * math.pi / w
        rms = math.sqrt(follow(with_square, [*state, 0], period)[0][2] / period)
        assert rms < 0.39 and float(mark["f"]) == pytest.approx(rms, abs=1e-7)


def test_the_folds_of_exact_friction_have_a_multiplier_of_one(graze):
    run(graze, "equations: {x: v, v: 0.1*cos(W*t) - 0.04*v - x - x^3 - 0.02*sign(v)}",
        EXACT + "vary: {W: [0.8, 2]}")
    folds = orbits(graze, "xv", "fold")
    assert len(folds) == 2
    for w, state in folds:
        law = coulomb(lambda t, x, v: 0.1 * math.cos(w * t) - 0.04 * v - x - x**3, lambda x: 0.02)
        ends = np.array([[follow(law, state + sign * shift, 2 * math.pi / w)[0]
                          for shift in 1e-5 * np.eye(2)] for sign in (1, -1)])
        assert ends.mean(axis=(0, 1)) == pytest.approx(state, abs=1e-7)
        assert max(np.linalg.eigvals((ends[0] - ends[1]) / 2e-5)) == pytest.approx(1, abs=1e-5)


def test_friction_beside_a_stop(graze):
    run(graze, 'equations: {x: v, v: "cos(W*t) - 0.05*v - x - 0.4*sign(v) - 10*max(x - 0.8, 0)"}',
        EXACT + "vary: {W: [0.2, 3]}, at: {W: [0.25, 0.45, 1.2]}")
    assert_marks_close(graze, lambda w: coulomb(
        lambda t, x, v: math.cos(w * t) - 0.05 * v - x - 10 * max(x - 0.8, 0), lambda x: 0.4, 0.8),
        "xv", 3)


def test_friction_only_in_contact(graze):
    run(graze, 'equations: {x: v, v: "cos(W*t) - 0.1*v - x - 1.5*max(x - 0.3, 0)*sign(v)"}',
        EXACT + "vary: {W: [0.25, 2]}, at: {W: [0.3, 0.6, 1.2]}")
    assert_marks_close(graze, lambda w: coulomb(
        lambda t, x, v: math.cos(w * t) - 0.1 * v - x, lambda x: 1.5 * max(x - 0.3, 0), 0.3),
        "xv", 3)


def stacked_blocks(w):
    """The lower block rubs on the ground and on the upper one. A way of 0 is sticking."""
    def phase(ground, between):
        def forces(t, x, v, y, u):
            lower, upper = math.cos(w * t) - 0.05 * v - 2 * x + y, x - y - 0.02 * u
            inner = 0.3 * between or ((lower - 0.2 * ground - upper) / 2 if ground else -upper)
            outer = 0.2 * ground or lower - inner
            return lower - inner - outer, upper + inner, outer, inner

        def rate(t, x, v, y, u):
            lower, upper, *_ = forces(t, x, v, y, u)
            return v, lower, u, upper

        def margins(t, x, v, y, u):
            *_, outer, inner = forces(t, x, v, y, u)
            return [ground * v if ground else 0.2 - abs(outer),
                    between * (v - u) if between else 0.3 - abs(inner)]
        return rate, margins

    def law(t, x, v, y, u):
        v = 0 if abs(v) < STILL else v
        u = v if abs(v - u) < STILL else u
        ways = [[np.sign(speed)] if speed else [0, 1, -1] for speed in (v, v - u)]
        for ground, between in itertools.product(*ways):
            rate, margins = phase(ground, between)
            _, a, _, b = rate(t, x, v, y, u)
            leaving = [ground * (v or a), between * (v - u or a - b)]
            if min(*margins(t, x, v, y, u), *leaving) >= 0:
                return (x, v, y, u), rate, margins
        raise AssertionError("no phase fits")
    return law


def test_two_surfaces_that_stick(graze):
    run(graze, "equations: {x: v, v: cos(W*t) - 0.05*v - x - (x - y) - 0.2*sign(v) - 0.3*sign(v-u),"
               " y: u, u: (x - y) - 0.02*u + 0.3*sign(v-u)}",
        EXACT + "vary: {W: [0.3, 2.5]}, at: {W: [0.35, 1, 2]}")
    assert_marks_close(graze, stacked_blocks, "xvyu", 3)


def jenkins(force, stiffness, preload, slope=0):
    """x'' = force - z, where z slips at max(preload + slope x, 0)."""
    def law(t, x, v, z):
        way = np.sign(v if abs(v) > STILL else force(t, x, 0) - z)
        touching = preload + slope * x > 0
        limit = max(preload + slope * x, 0)
        slips = way * z > limit - STILL * preload
        follows = way * slope * touching if slips else stiffness

        def margins(t, x, v, z):
            limit = preload + slope * x
            return [way * v, limit if touching else -limit, 1 if slips else limit - way * z]
        return ((x, v, way * limit if slips else z),
                lambda t, x, v, z: (v, force(t, x, v) - z, follows * v), margins)
    return law


def test_a_joint_that_slips(graze):
    run(graze, "equations: {x: v, v: 0.5*cos(W*t) - 0.05*v - x - z, z: 2*v}\n"
               "  limits: {z: [-0.3, 0.3]}",
        "vary: {W: [0.4, 3]}, at: {W: [0.5, 1, 1.6]}, attractors: none")
    assert_marks_close(graze, lambda w: jenkins(
        lambda t, x, v: 0.5 * math.cos(w * t) - 0.05 * v - x, 2, 0.3), "xvz", 3)


def test_a_joint_in_small_units(graze):
    run(graze, "equations: {x: v, v: 2.86e-5*cos(W*t) - 0.00241*v - 0.01*x - z, z: 0.0583*v}\n"
               "  limits: {z: [-1e-5, 1e-5]}",
        "vary: {W: [0.0517, 0.442]}, at: {W: [0.1, 0.3]}, switch_depth: 1")
    found = orbits(graze, "xvz")
    assert len(found) == 2
    for w, state in found:
        law = jenkins(lambda t, x, v: 2.86e-5 * math.cos(w * t) - 0.00241 * v - 0.01 * x,
                      0.0583, 1e-5)
        assert follow(law, state, 2 * math.pi / w, 0.05)[0] == pytest.approx(state, rel=1e-6, abs=0)
    assert {row["kind"] for row in graze.table("result.h5", "attractors")} == {"periodic"}


def test_a_joint_that_lifts_off(graze):
    run(graze, 'define: {N: "max(0.5 + 0.6*x, 0)"}\n'
               "  equations: {x: v, v: 0.35*cos(W*t) - 0.05*v - x - z, z: 2*v}\n"
               "  limits: {z: [-0.4*N, 0.4*N]}",
        "parameters: {log10_p: inf}, vary: {W: [0.4, 2]}, at: {W: [0.5, 0.8, 1, 1.2, 1.7]}")
    assert max(float(row["amplitude"]) for row in marks(graze)) > 1
    assert_marks_close(graze, lambda w: jenkins(
        lambda t, x, v: 0.35 * math.cos(w * t) - 0.05 * v - x, 2, 0.2, 0.24), "xvz", 5)


def test_a_plastic_wall_in_tiny_units_lets_go_at_the_right_moment(graze):
    study = write(graze, "equations: {x: v, v: 5.68e-13 + 1.79e-13*cos(W*t) - 1.79e-6*v - 1e-10*x}"
                         "\n  impacts: [{gap: g - x, then: {v: -r*v}}]",
                  "parameters: {W: 1.61e-5, r: 0}, vary: {g: [0.005, 0.02]}")
    done = graze("simulate", study, "--at", "g=0.005625", "--skip", 20, "--periods", 1,
                 "--samples", 1)

    def force(t, x, v):  # In units of 0.01 for x, and of 1e5 for t.
        return 0.568 + 0.179 * math.cos(1.61 * t) - 0.179 * v - x

    def law(t, x, v):
        x, v = (0.5625, 0) if x >= 0.5625 else (x, v)
        if x == 0.5625 and force(t, x, v) > 0:
            return (x, v), lambda *_: (0, 0), lambda *state: [force(*state)]
        return (x, v), lambda t, x, v: (v, force(t, x, v)), lambda t, x, v: [0.5625 - x]

    expected = follow(law, [0, 0], 6 * 2 * math.pi / 1.61)[0] * [1e-2, 1e-7]
    assert expected == pytest.approx([0.0044724146, 1.7029346e-8], rel=1e-7, abs=0)
    *_, last = csv.DictReader(done.stdout.splitlines())
    assert [float(last["x"]), float(last["v"])] == pytest.approx(expected, rel=1e-7, abs=0)
