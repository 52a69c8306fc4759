"""`peaks` and their loci, against closed forms and shooting."""
import math

import numpy as np
import pytest
from typed import integrate, near, run, special

LINEAR = {"x''": "cos(W*t) - c*x' - x"}


def rows_of(graze, table, kind):
    return [row for row in graze.table("result.h5", table) if row["kind"] == kind]


@pytest.mark.parametrize("output, place", [
    ("amplitude", lambda c: math.sqrt(1 - c * c / 2)),
    ("rms(x')", lambda c: 1),
    ("peak(x'')", lambda c: 1 / math.sqrt(1 - c * c / 2)),
    ("W^2*harmonic(x, 1)", lambda c: 1 / math.sqrt(1 - c * c / 2)),
    ("-(lag(x, 1) - pi/4)^2", lambda c: (math.sqrt(c * c + 4) - c) / 2),
])
def test_a_linear_resonance_and_its_backbone(graze, output, place):
    run(graze, "W", LINEAR, vary={"W": [0.3, 2]}, sections={"c": [0.01, 0.5]},
        loci={"c": [0.01, 1]}, outputs={"u": output}, peaks="u", attractors="none")
    assert special(graze, "W") == near([("peak", place(c)) for c in (0.01, 0.5)], 1e-8)
    assert all(row["stable"] == "1" for row in rows_of(graze, "special", "peak"))
    assert len(rows_of(graze, "curves", "peak_locus")) == 1
    backbone = graze.table("result.h5", "loci")
    assert {backbone[0]["c"], backbone[-1]["c"]} == {"0.01", "1"}
    for row in backbone:
        assert float(row["W"]) == pytest.approx(place(float(row["c"])), abs=1e-7)


def test_a_backbone_ends_where_its_peak_meets_a_trough(graze):
    # u' = c - (W - 1)^2, whose zeros meet at c = 0.
    run(graze, "W", {"x''": "cos(W*t) - x' - (2 + c)*x"}, vary={"W": [0.2, 2]},
        parameters={"c": 0.25}, loci={"c": [-0.1, 0.5]}, outputs={"u": "c*W - (W - 1)^3/3"},
        peaks="u", attractors="none")
    assert special(graze, "W") == near([("peak", 1.5)], 1e-8)
    (curve,) = rows_of(graze, "curves", "peak_locus")
    assert (curve["start_reason"], curve["end_reason"]) == ("junction", "window")
    for row in graze.table("result.h5", "loci"):
        assert (float(row["W"]) - 1)**2 == pytest.approx(float(row["c"]), abs=1e-8)
        assert float(row["W"]) > 1 - 1e-5


def test_a_backbone_ends_where_another_maximum_hides_it(graze):
    run(graze, "W", {"x''": "cos(W*t) - x' - (2 + c)*x"}, vary={"W": [0.5, 1.5]},
        parameters={"c": 1}, loci={"c": [0, 1]}, outputs={"u": "max(c - (W - 1)^2, W/2)"},
        peaks="u", attractors="none")
    backbone = graze.table("result.h5", "loci")
    assert [float(row["W"]) for row in backbone] == pytest.approx([1] * len(backbone), abs=1e-5)
    assert min(float(row["c"]) for row in backbone) == pytest.approx(0.5, abs=2e-4)


@pytest.mark.parametrize("output, peaks", [
    ("mean(x')", []), ("harmonic(x, 2)", []), ("lag(x, 1)", []), ("lag(-x', 1)", []),
    ("min(W, 2.2 - W)", [("peak", 1.1)]),
])
def test_constants_and_wraps_have_no_peak_but_a_corner_has(graze, output, peaks):
    run(graze, "W", LINEAR, vary={"W": [0.3, 2]}, parameters={"c": 0.1}, outputs={"u": output},
        peaks="u", attractors="none")
    assert special(graze, "W") == near(peaks, 1e-8)


@pytest.mark.parametrize("force", ["highest(20*max(x - 1, 0)^1.5)", "peak(max(x - 1, 0))"])
def test_the_level_force_before_a_smoothed_contact_is_no_peak(graze, force):
    run(graze, "W", {"x''": "F*cos(W*t) - 0.05*x' - x - 20*max(x - 1, 0)^1.5"},
        vary={"W": [0.7, 2]}, sections={"F": [0.1, 0.2]}, loci={"F": [0.05, 0.2]},
        outputs={"u": force}, peaks="u", attractors="none")
    assert len(rows_of(graze, "curves", "branch")) == 2
    # One to a section, where the resonance is highest.
    assert [float(row["W"]) > 1.2 for row in rows_of(graze, "special", "peak")] == [True, True]


def test_a_hardening_resonance_peaks_where_shooting_says(graze):
    run(graze, "W", {"x''": "A*cos(W*t) - 0.2*x' - x - x^3"}, vary={"W": [0.8, 2]},
        parameters={"A": 0.2}, loci={"A": [0.1, 0.25]}, outputs={"size": "rms(x)"}, peaks="size",
        attractors="none")

    def size(forcing, frequencies):
        """By Newton's method, for all the frequencies and the differences at once."""
        w = np.repeat(frequencies, 3)
        state = np.array([0 * w, forcing / 0.2 + 0 * w])
        for _ in range(8):
            start = state + 1e-7 * np.tile(np.eye(3)[1:], len(frequencies))
            path = integrate(
                lambda p, x, v: (v / w, (forcing * np.cos(p) - 0.2 * v - x - x**3) / w),
                start, 2 * math.pi, 300)
            for k in range(0, len(w), 3):
                miss = (path[-1] - start)[:, k:k + 3]
                slopes = (miss[:, 1:] - miss[:, :1]) / 1e-7
                state[:, k:k + 3] -= np.linalg.solve(slopes, miss[:, :1])
        return np.sqrt((path[:, 0, ::3]**2).mean(axis=0))

    backbone = rows_of(graze, "loci", "peak_locus")
    for row in *rows_of(graze, "special", "peak"), backbone[0], backbone[len(backbone) // 2]:
        below, at, above = size(float(row["A"]), float(row["W"]) + np.array([-1e-4, 0, 1e-4]))
        assert at == pytest.approx(float(row["size"]), rel=1e-7)
        assert abs(1e-4 * (above - below) / (2 * (above - 2 * at + below))) < 2e-6


def test_a_corner_at_grazing_is_a_peak_too(graze):
    # The time in contact grows as a square root.
    run(graze, "W", {"x''": "0.3*cos(W*t) - 0.1*x' - x - 10*max(x - 1, 0)"},
        vary={"W": [0.75, 0.9]}, parameters={"log10_p": "inf"}, attractors="none",
        outputs={"u": "W - mean(step(x - 1))"}, peaks="u")
    # |1 - W^2 + 0.1 i W| = 0.3
    grazing = math.sqrt(0.995 - math.sqrt(0.995**2 - 0.91))
    assert special(graze, "W")[:2] == near([("grazing", grazing), ("peak", grazing)], 1e-8)
