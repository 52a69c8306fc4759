"""Impacts, friction and joints against closed forms, and the laws that are refused."""
import csv
import math

import numpy as np
import pytest
from typed import near, special

DRIVEN = "cos(W*t) - c*v - x"


def write(graze, model, study):
    return graze.write("study.yaml", f"model:\n  frequency: W\n  {model}\n"
                                     f"studies:\n  case: {{{study}}}\n")


def run(graze, model, study, status=0):
    return graze("run", write(graze, model, study), "-o", "result.h5", "--force", status=status)


def run_ball(graze, *settings, status=0):
    words = [word for setting in settings for word in ("--set", setting)]
    return graze("run", graze.root / "configs" / "bouncing_ball.yaml", "-o", "result.h5", *words,
                 status=status)


def marks(graze):
    return [row for row in graze.table("result.h5", "special") if row["kind"] == "mark"]


def multipliers(row):
    return [complex(float(row[name]), float(row[name.replace("real", "imag")]))
            for name in row if name.endswith("_real")]


def root(function, low, high):
    assert function(low) * function(high) < 0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) * function(low) > 0 else (low, middle)
    return low


@pytest.mark.parametrize("r", [0.3, 0.5, 0.8])
def test_the_bouncing_ball_has_its_fold_doubling_and_multipliers(graze, r):
    # With one bounce a period, the map from bounce to bounce has the determinant r^2 and the
    # trace 1 + r^2 +- (1 + r)^2 sqrt(Gamma^2 - fold^2).
    fold = math.pi * (1 - r) / (1 + r)
    doubling = math.hypot(fold, 2 * (1 + r * r) / (1 + r)**2)
    mark = (fold + doubling) / 2
    run_ball(graze, f"r={r}", f"studies.bouncing.vary.Gamma=[{fold - 0.05}, {doubling + 0.02}]",
             f"studies.bouncing.at.Gamma=[{mark}]")
    rows = graze.table("result.h5", "special")
    curve, = (row["curve"] for row in rows
              if row["kind"] == "fold" and abs(float(row["Gamma"]) - fold) < 1e-3)
    assert special(graze, "Gamma", curve=curve) == near(
        [("fold", fold), ("period_doubling", doubling), ("mark", mark), ("mark", mark)], 1e-8)

    points = {row["point"] for row in marks(graze) if row["curve"] == curve}
    found = sorted((row for row in graze.table("result.h5", "branches")
                    if row["curve"] == curve and row["point"] in points),
                   key=lambda row: row["stable"])
    assert [row["stable"] for row in found] == ["0", "1"]
    for row, sign in zip(found, (1, -1)):
        trace = 1 + r * r + sign * (1 + r)**2 * math.sqrt(mark**2 - fold**2)
        assert np.poly(multipliers(row)) == pytest.approx([1, -trace, r * r], abs=1e-7)


@pytest.mark.parametrize("attractors, status", [("quick", 0), ("none", 3)])
def test_chatter_ends_a_branch_and_only_the_search_covers_it(graze, attractors, status):
    assert "chatter" in run_ball(graze, f"attractors={attractors}", status=status).stderr
    resting = graze.table("result.h5", "curves")[0]
    assert (resting["start_reason"], resting["end_reason"]) == ("window", "chatter")
    assert special(graze, "Gamma", curve="0") == near([("sticking", 1)], 1e-8)
    if status == 0:
        assert "chatter" in {row["key"] for row in graze.table("result.h5", "attractors")}


def test_a_dropped_ball_chatters_to_rest(graze):
    done = graze("simulate", graze.root / "configs" / "bouncing_ball.yaml", "--at", "Gamma=0",
                 "--set", "studies.bouncing.vary.Gamma=[0, 1.55]", "--start", "x=2",
                 "--periods", 2, "--samples", 200)

    def height(t):  # It lands at t = 2 with the speed 2, and rests from t = 6.
        start, speed = -2, 2
        while speed > 1e-9 and t > start + 2 * speed:
            start, speed = start + 2 * speed, speed / 2
        return max((t - start) * (speed - (t - start) / 2), 0)

    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert len(rows) == 401
    for row in rows:
        assert float(row["x"]) == pytest.approx(height(float(row["t"])), abs=1e-8)
        assert float(row["t"]) < 6 or abs(float(row["v"])) < 1e-12


def test_a_body_that_is_pressed_on_its_wall_rests_there(graze):
    done = run(graze, "equations: {x: v, v: 0.2*cos(W*t) - 0.1*v - x - 0.5}\n"
                      "  impacts: [{gap: x, then: {v: -0.6*v}}]", "vary: {W: [0.5, 2]}")
    assert "found no stable motion off the curves" in done.stderr
    assert not special(graze, "W")
    rows = graze.table("result.h5", "branches")
    assert {(row["curve"], row["stable"]) for row in rows} == {("0", "1")}
    for row in rows:
        assert [float(row["amplitude"]), *multipliers(row)] == pytest.approx([0, 0, 0], abs=1e-12)
    assert {row["curve"] for row in graze.table("result.h5", "attractors")} == {"0"}


def wall_fold(r):
    """Of x'' + 0.1 x' + x = 0.5 cos(W t), with one impact a period at x = 1."""
    rates, modes = np.linalg.eig([[0, 1], [-1, -0.1]])

    def discriminant(w):
        # At the impact, with the speed v, the linear response is a + b v, and lies on its ellipse.
        free = (modes * np.exp(rates * 2 * math.pi / w) @ np.linalg.inv(modes)).real
        a, b = (np.linalg.solve(np.eye(2) - free, np.eye(2) - free * [1, -r]).T) / [1, w]
        return (a @ b)**2 - b @ b * (a @ a - 0.25 / abs(1 - w * w + 0.1j * w)**2)

    return root(discriminant, 1.3, 1.95)


def last_fold(graze, **wanted):
    return special(graze, "W", kind="fold", **wanted)[-1][1]


@pytest.mark.parametrize("r", [0.8, 1])
def test_the_fold_of_a_stiff_stop_tends_to_the_rigid_wall_s(graze, r):
    force, study = "0.5*cos(W*t) - 0.1*v - x", "vary: {W: [1.1, 1.95]}, attractors: none"
    run(graze, f"equations: {{x: v, v: {force}}}\n  impacts: [{{gap: 1 - x, then: {{v: -{r}*v}}}}]",
        study)
    assert last_fold(graze) == pytest.approx(wall_fold(r), abs=1e-8)

    ratio = abs(math.log(r)) / math.hypot(math.pi, math.log(r))
    stop = f"(K*(x - 1) + {2 * ratio}*sqrt(K)*v)*(1 + sign(x - 1))/2"
    run(graze, f"equations: {{x: v, v: {force} - {stop}}}",
        study + ", parameters: {log10_p: inf}, sections: {K: [1e3, 1e4, 1e5, 1e6]}")
    errors = np.array([wall_fold(r) - last_fold(graze, section=str(k)) for k in range(4)])
    # The error is of the order of the time in contact.
    assert errors[:-1] / errors[1:] == pytest.approx(math.sqrt(10), rel=0.1)


def den_hartog(w, friction):
    """The amplitude without viscous damping, while the body does not stick."""
    return math.sqrt((1 - w * w)**-2 - (friction * math.tan(math.pi / (2 * w)) / w)**2)


@pytest.mark.parametrize("friction", [0.4, 0.6])
def test_den_hartog_s_amplitude_and_onset_of_sticking(graze, friction):
    run(graze, f"equations: {{x: v, v: cos(W*t) - x - {friction}*sign(v)}}",
        "parameters: {log10_p: inf}, vary: {W: [0.45, 0.95]}, at: {W: [0.75, 0.8, 0.9]}, "
        "attractors: none")
    amplitudes = {float(row["W"]): float(row["amplitude"]) for row in marks(graze)}
    assert amplitudes == pytest.approx({w: den_hartog(w, friction) for w in (0.75, 0.8, 0.9)},
                                       rel=1e-8)
    # There the body leaves its turning point with no acceleration.
    onset = root(lambda w: den_hartog(w, friction) - friction / w**2, 0.5, 0.9)
    assert special(graze, "W", kind="sticking") == near([("sticking", onset)], 1e-8)


def test_the_friction_on_a_body_that_never_moves_is_the_forcing(graze):
    run(graze, f"equations: {{x: v, v: {DRIVEN} - 1.5*sign(v)}}",
        "parameters: {log10_p: inf, c: 0.1}, vary: {W: [0.5, 2]}, attractors: none, "
        "outputs: {held: rms(1.5*sign(v))}")
    rows = graze.table("result.h5", "branches")
    assert {row["stable"] for row in rows} == {"1"}
    for row in rows:
        assert float(row["amplitude"]) == pytest.approx(0, abs=1e-8)
        assert float(row["held"]) == pytest.approx(math.sqrt(0.5), abs=1e-8)


def test_the_folds_of_smoothed_friction_tend_to_the_exact_ones(graze):
    model = "equations: {x: v, v: 0.1*cos(W*t) - 0.04*v - x - x^3 - 0.02*sign(v)}"
    study = "vary: {W: [0.8, 2]}, attractors: none, "
    run(graze, model, study + "parameters: {log10_p: inf}")
    exact = np.array([w for _, w in special(graze, "W", kind="fold")])
    assert len(exact) == 2
    run(graze, model, study + "sections: {log10_p: [1.5, 2, 3]}, robustness: {tolerance: 1e-3}")
    errors = np.array([abs([w for _, w in special(graze, "W", kind="fold", section=k)] - exact)
                       for k in "012"])
    assert (errors[1:] < errors[:-1] / 3).all() and errors[-1].max() < 1e-5
    verdicts = graze.table("result.h5", "robustness")
    assert [row["verdict"] for row in verdicts] == ["robust", "robust"]
    assert sorted(float(row["limit"]) for row in verdicts) == pytest.approx(exact, abs=1e-8)


def test_a_joint_that_never_slips_is_a_spring(graze):
    run(graze, f"equations: {{x: v, v: {DRIVEN} - z, z: 2*v}}\n  limits: {{z: [-20, 20]}}",
        "parameters: {c: 0.1}, vary: {W: [0.5, 3]}, attractors: none")
    assert not special(graze, "W")
    rows = graze.table("result.h5", "branches")
    assert {(row["curve"], row["stable"]) for row in rows} == {("0", "1")}
    for row in rows:
        w = float(row["W"])
        assert float(row["amplitude"]) == pytest.approx(1 / abs(3 - w * w + 0.1j * w), rel=1e-7)
        neutral, *others = multipliers(row)
        assert neutral == 1
        expected = np.exp(np.roots([1, 0.1, 3]) * 2 * math.pi / w)
        assert np.poly(others) == pytest.approx(np.poly(expected), abs=1e-6)


@pytest.mark.parametrize("law, start, line, message", [
    ("impacts: [{gap: 1 - x, then: {v: -0.5*v}}]", "x: 2", 6, "start lies inside a wall"),
    ("impacts: [{gap: 1 - x, then: {v: 0.5*v}}]", "x: 0", 4, "leaves the gap 1 - x closing"),
    ("limits: {z: [-1, 1]}", "z: 2", 6, "start has z beyond its limit"),
    ("limits: {z: [1, -1]}", "z: 0", 4, "the low limit of z is above its high one")])
def test_a_law_with_no_motion_is_refused_at_its_line(graze, law, start, line, message):
    done = run(graze, f"equations: {{x: v, v: {DRIVEN} - z, z: v - z}}\n  {law}",
               f"parameters: {{c: 0.1}}, vary: {{W: [0.5, 2]}}, start: {{{start}}}", status=2)
    assert f"study.yaml:{line}:" in done.stderr and message in done.stderr
    assert not (graze.folder / "result.h5").exists()


def test_negative_friction_ends_its_branch(graze):
    done = run(graze, f"equations: {{x: v, v: {DRIVEN} + 0.5*sign(v)}}",
               "parameters: {log10_p: inf, c: 0.5}, vary: {W: [0.2, 2]}, attractors: none",
               status=3)
    assert "repels it on both sides" in done.stderr
    assert any("sliding" in (row["start_reason"], row["end_reason"]) and int(row["points"]) > 1
               for row in graze.table("result.h5", "curves"))
