"""`outputs`, against closed forms and plain time integration."""
import cmath
import math

import h5py
import numpy as np
import pytest
from typed import run

OUTPUTS = {"speed": "peak(x')", "top": "highest(x)", "bottom": "lowest(x')", "offset": "mean(x)",
           "size": "rms(x)", "first": "harmonic(x, 1)", "behind": "lag(x, 1)",
           "third": "harmonic(x, 3)", "half": "harmonic(x, 1/2)", "slow": "harmonic(x, 1/3)",
           "shock": "peak(x'')", "pull": "mean(x''^2*x)/mean(x''^2)", "travel": "mean(abs(x'))",
           "ripple": "rms(x - mean(x))", "beyond": "mean(step(x - 1))"}


def one_period(force, surfaces, frequency, phase, state, periods):
    """Weights, phases, x, x' and x'' for Simpson's rule, by Runge-Kutta steps that end on each
    surface. `force` takes the phase, the state and the side of each surface."""
    def advance(t, x, v, h, sides):
        def rate(t, x, v):
            return v, force(frequency * t, x, v, sides)
        a = rate(t, x, v)
        b = rate(t + h / 2, x + h / 2 * a[0], v + h / 2 * a[1])
        c = rate(t + h / 2, x + h / 2 * b[0], v + h / 2 * b[1])
        d = rate(t + h, x + h * c[0], v + h * c[1])
        return tuple(y + h / 6 * (a[k] + 2 * b[k] + 2 * c[k] + d[k]) for k, y in enumerate((x, v)))

    def sides_at(x, v):
        return [g > 0 for g in surfaces(x, v)]

    t, rows = phase / frequency, []
    end = t + periods * 2 * math.pi / frequency
    while t < end:
        sides = sides_at(*state)
        short, h = 0, min(0.002, end - t)
        if sides_at(*advance(t, *state, h, sides)) != sides:
            for _ in range(40):
                middle = (short + h) / 2
                same = sides_at(*advance(t, *state, middle, sides)) == sides
                short, h = (middle, h) if same else (short, middle)
        for weight, share in (1, 0), (4, 0.5), (1, 1):
            x, v = advance(t, *state, share * h, sides)
            now = frequency * (t + share * h)
            rows.append((weight * h, now, x, v, force(now, x, v, sides), sides[0]))
        t, state = t + h, (x, v)
    return np.array(rows).T, state


def measured(rows, periods):
    weights, phase, x, v, a, beyond = rows

    def mean(signal):
        return (weights * signal).sum() / weights.sum()

    def highest(signal):
        """By the parabola through the three samples of each step."""
        left, middle, right = signal.reshape(-1, 3).T
        slope, bend = (right - left) / 2, 2 * middle - left - right
        inside = abs(slope) < bend
        return max([signal.max(), *(middle[inside] + slope[inside]**2 / (2 * bend[inside]))])

    def harmonic(n):
        return 2 * mean(x * np.exp(1j * n * phase)) if (n * periods) % 1 == 0 else 0

    return {"speed": highest(abs(v)), "top": highest(x), "bottom": -highest(-v), "offset": mean(x),
            "size": mean(x * x)**0.5, "first": abs(harmonic(1)), "behind": cmath.phase(harmonic(1)),
            "third": abs(harmonic(3)), "half": abs(harmonic(1 / 2)), "slow": abs(harmonic(1 / 3)),
            "shock": highest(abs(a)), "pull": mean(a * a * x) / mean(a * a),
            "travel": mean(abs(v)), "ripple": mean((x - mean(x))**2)**0.5,
            "beyond": mean(beyond)}


# The equation, the same in Python, the frequency, other keys, and (periods, symmetric) of an orbit.
CASES = {
    "symmetric": ("0.4*cos(W*t) - 0.1*x' - x - x^3",
                  lambda p, x, v, on: 0.4 * math.cos(p) - 0.1 * v - x - x**3, 1.5, {}, (1, 1)),
    "symmetric subharmonic": (
        "6*cos(W*t) - 0.05*x' - x - x^3", lambda p, x, v, on: 6 * math.cos(p) - 0.05 * v - x - x**3,
        4.2, {"period_multiple": 3}, (3, 1)),
    "unsmoothed subharmonic": (
        "3*cos(W*t) - 0.1*x' - x - 10*max(x - 1, 0)",
        lambda p, x, v, on: 3 * math.cos(p) - 0.1 * v - x - 10 * (x - 1) * on[0],
        2.4, {"period_multiple": 2, "parameters": {"log10_p": "inf"}}, (2, 0)),
    "symmetric, with a force that jumps": (
        "0.5*cos(W*t) - 0.1*x' - x - step(x - 1)*(5*x - 4.8 + x') - step(-x - 1)*(5*x + 4.8 + x')",
        lambda p, x, v, on: (0.5 * math.cos(p) - 0.1 * v - x - on[0] * (5 * x - 4.8 + v)
                             - on[1] * (5 * x + 4.8 + v)),
        1.1, {"parameters": {"log10_p": "inf"}}, (1, 1)),
}


@pytest.mark.parametrize("case", CASES)
def test_outputs_agree_with_time_integration(graze, case):
    text, force, frequency, keys, wanted = CASES[case]
    run(graze, "W", {"x''": text}, vary={"W": [0.97 * frequency, 1.03 * frequency]},
        at={"W": frequency}, outputs=OUTPUTS, **keys)
    curves, seen = graze.table("result.h5", "curves"), set()
    with h5py.File(graze.folder / "result.h5") as file:
        # Away from the first node, which may lie on a surface.
        samples = file["special/first_sample"][:] + 3
        starts = [(file["orbits/phase"][k], tuple(file["orbits/states"][k])) for k in samples]
    for row, (phase, state) in zip(graze.table("result.h5", "special"), starts):
        periods = int(row["periods"])
        rows, end = one_period(force, lambda x, v: (x - 1, -x - 1, v), float(row["W"]), phase,
                               state, periods)
        assert end == pytest.approx(state, abs=1e-6)
        for name, value in measured(rows, periods).items():
            share = 1e-7 if name in ("speed", "top", "bottom", "shock") else 0
            assert float(row[name]) == pytest.approx(value, abs=3e-7, rel=share), name
        seen.add((periods, int(curves[int(row["curve"])]["symmetric"])))
    assert wanted in seen


def linear(graze, outputs, **keys):
    return run(graze, "W", {"x''": "A*cos(W*t) - 0.2*x' - x"}, vary={"W": [0.5, 2]},
               parameters={"A": 3e-4}, outputs=outputs, **keys)


def test_every_point_has_the_closed_form_however_sharp_the_signal(graze):
    linear(graze, {
        "gain": "amplitude/A", "size": "rms(x)", "degrees": "lag(x, 1)*180/pi",
        "twice": "2*size", "fast": "harmonic(x*cos(40*W*t), 41)", "none": "harmonic(x, 2)",
        "no_lag": "lag(x, 2)", "power": "mean(A*cos(W*t)*x')", "steep": "mean((x/amplitude)^40)",
        "near_top": "mean(step(x - 0.99999*highest(x)))", "root": "mean(sqrt(abs(x)))",
        "root_of_less": "mean(sqrt(x))", "larger": "max(peak(x), peak(x'))"})
    rows = graze.table("result.h5", "branches")
    assert len(rows) > 20
    for row in rows:
        w = float(row["W"])
        z = 3e-4 / (1 - w * w + 0.2j * w)
        r = abs(z)
        for name, value in {
                "gain": r / 3e-4, "size": r / 2**0.5, "degrees": -math.degrees(cmath.phase(z)),
                "twice": r * 2**0.5, "fast": r / 2, "none": 0, "power": 0.1 * (w * r)**2,
                "steep": math.comb(40, 20) / 2**40, "larger": r * max(1, w),
                "root": r**0.5 * math.gamma(0.75) / math.gamma(1.25) / math.pi**0.5}.items():
            assert float(row[name]) == pytest.approx(value, rel=1e-7, abs=0), name
        assert float(row["near_top"]) == pytest.approx(math.acos(0.99999) / math.pi, rel=1e-3)
        assert row["no_lag"] == row["root_of_less"] == ""


def test_a_switch_of_the_model_is_smoothed_as_it_is_there(graze):
    # The means of x'' and x' are zero, so the mean forces of the spring and the stop cancel.
    run(graze, "W", {"x''": "0.3*cos(W*t) - 0.1*x' - x - 10*max(x - 1, 0)"}, vary={"W": [0.8, 1.3]},
        parameters={"log10_p": 1}, outputs={"spring": "mean(x)", "stop": "mean(max(10*x - 10, 0))"})
    rows = graze.table("result.h5", "branches")
    assert max(float(row["stop"]) for row in rows) > 0.2
    for row in rows:
        assert float(row["stop"]) == pytest.approx(-float(row["spring"]), abs=1e-8)


def test_a_size_is_exact_beside_smoothed_friction(graze):
    run(graze, "W", {"x''": "cos(W*t) - 0.1*x' - x - 0.1*sign(x')"}, vary={"W": [2, 30]},
        attractors="none", outputs={"size": "mean(abs(x'))", "root": "mean(sqrt(x'^2))"})
    for row in graze.table("result.h5", "branches"):
        assert float(row["size"]) == pytest.approx(float(row["root"]), rel=1e-6)


def test_the_tail_of_a_switch_has_a_value_and_a_pole_has_none(graze):
    run(graze, "W", {"x''": "0.1*cos(W*t) - 0.1*x' - x - 10*max(x - 1.2, 0)"},
        vary={"W": [0.85, 0.95]}, at={"W": [0.89, 0.9]}, attractors="none",
        outputs={"force": "highest(max(x - 1.2, 0))", "pole": "highest(tan(10*x))"})
    for row in graze.table("result.h5", "branches"):
        assert abs(float(row["force"])) < 1e-12 and row["pole"] == ""


def test_an_angle_that_turns_has_no_mean(graze):
    run(graze, "W", {"x''": "0.5 - 0.5*x' - 0.2*sin(x - W*t) + 0.1*cos(W*t)"}, angles=["x"],
        vary={"W": [0.9, 1.1]}, at={"W": 1}, outputs={"rate": "mean(x')", "place": "mean(x)"})
    rows = graze.table("result.h5", "special")
    assert rows
    assert all(float(row["rate"]) == pytest.approx(1) and row["place"] == "" for row in rows)


def test_studies_share_columns_in_every_table(graze):
    graze.write("study.yaml", """
model: impacting_beam
vary: {Omega: [0.9, 1.4]}
studies:
  plain: {attractors: none}
  full:
    outputs: {again: peak(x), per_forcing: peak(x)/I_l}
    loci: {I: [0.15, 0.25]}
    robustness: {}
    at: {Omega: 1.2}
    basins: {x: {from: -1, to: 1, count: 3}, v: {from: -1, to: 1, count: 3}}
""")
    graze("run", "study.yaml", "-o", "result.h5", ranks=2)
    for table in "special", "branches", "loci", "robustness", "attractors", "basins":
        rows = graze.table("result.h5", table)
        assert any(row["study"] == "full" for row in rows), table
        for row in rows:
            if row["study"] == "plain":
                assert row["again"] == ""
                continue
            assert float(row["again"]) == pytest.approx(float(row["amplitude"]), rel=1e-4), table
            assert float(row["per_forcing"]) * float(row["I_l"]) == pytest.approx(
                float(row["again"]))

    # No output may be called like any other column there.
    with h5py.File(graze.folder / "result.h5") as file:
        taken = {name for table in ("special", "branches", "robustness", "attractors",
                                    "basin_motions") for name in file[table]}
    for name in sorted(taken - {"again", "per_forcing"} | {"section", "motion", "Omega", "I_l"}):
        refusal = graze("check", "study.yaml", "--set", f"outputs={{{name}: rms(x)}}", status=2)
        assert "give this output another name" in refusal.stderr


def test_what_only_outputs_use_changes_no_orbit(graze):
    graze.write("study.yaml", """
model:
  frequency: W
  define: {clipped: "gain*min(x, 1)"}
  equations: {x'': cos(W*t) - 0.2*x' - x}
parameters: {gain: 2}
studies: {case: {vary: {W: [0.5, 2]}, at: {W: 1}, outputs: {volts: highest(clipped)}}}
""")
    graze("run", "study.yaml", "-o", "result.h5")
    (row,) = graze.table("result.h5", "special")
    assert (float(row["amplitude"]), float(row["volts"])) == pytest.approx((5, 2))
    assert "log10_p" not in row


@pytest.mark.parametrize("keys, cause", [
    ("outputs: {a: x}", "this changes along an orbit"),
    ("outputs: {a: rms(y)}", "unknown name 'y'"),
    ("outputs: {a: rsm(x)}", "did you mean 'rms'"),
    ("outputs: {a: harmonic(x)}", "write harmonic(x, n)"),
    ("outputs: {a: harmonic(x, 3)}", "quotes"),
    ("outputs: {a: 'harmonic(x, W)'}", "is a number above 0"),
    ("outputs: {a: 'lag(x, 0.333)'}", "as in 1/3"),
    ("outputs: {a: mean(x*t)}", "not periodic"),
    ("outputs: {a: peak(x''')}", "of a higher order"),
    ("outputs: {=a: rms(x)}", "the name of this output"),
    ("outputs: [rms(x)]", "takes names and expressions"),
    ("peaks: rms(x)", "'peaks' takes one name"),
    ("peaks: size", "amplitude, or one that is given under 'outputs'"),
    ("outputs: {a: max(x)}", "write highest(...)"),
    ("outputs: {a: 2*b, b: rms(x)}", "or earlier output"),
    ("outputs: {a: mean(x.^3)}", "write ^ without the dot"),
    ("outputs: {a: mean(x'(t))}", "without (t)"),
    ("outputs: {a: mean(sin^2(x))}", "as sin(x)^2"),
    ("outputs: {a: mean(e^x)}", "write exp(...)"),
    ("at: {W: [1.1 1.2]}", "or a comma is missing"),
    ("at: {W: 1.1..1.2}", "a range is written"),
    ("title: - x", "a minus and a space start a list"),
])
def test_mistakes_are_named_with_their_line(graze, keys, cause):
    graze.write("study.yaml", "model: {frequency: W, equations: {x'': cos(W*t) - x' - x}}\n"
                              f"studies: {{case: {{vary: {{W: [1, 2]}}}}}}\n{keys}\n")
    message = graze("check", "study.yaml", status=2).stderr
    assert "study.yaml:3" in message and cause in message


def test_one_name_has_one_meaning(graze):
    graze.write("study.yaml", "model: impacting_beam\nvary: {Omega: [1, 2]}\nstudies:\n"
                              "  a: {outputs: {u: rms(x)}}\n  b: {outputs: {u: rms(v)}}\n")
    assert "study.yaml:5" in graze("check", "study.yaml", status=2).stderr
