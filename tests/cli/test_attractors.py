"""The search for stable motions, against plain time integration and values from shooting."""
import json
import math
import re
from collections import Counter

import numpy as np
import pytest
from typed import integrate, near, run, settled_amplitude, special

TWO_WELLS = {"x": "v", "v": "-0.25*v + x - x^3 + A*cos(t)"}
PENDULUM = {"angle": "speed", "speed": "-0.1*speed - (1 + p*cos(2*t))*sin(angle)"}


def beam(graze, parameters, **study):
    text = json.dumps({"model": "impacting_beam", "parameters": parameters,
                       "studies": {"case": study}})
    return graze("run", graze.write("study.yaml", text), "-o", "result.h5", "--force").stderr


def rows(graze, table="attractors", **wanted):
    return [row for row in graze.table("result.h5", table) if wanted.items() <= row.items()]


def test_a_large_subharmonic_is_told_of_and_traced_on_request(graze):
    values = {"xi": 0.021, "beta": 1.573, "alpha": 15.15, "nu": 1.337, "I": 0.588, "log10_p": "inf"}
    study = {"vary": {"Omega": [4.4, 4.6]}, "at": {"Omega": 4.511}}
    beam(graze, values, attractors="none", **study)
    before = rows(graze, "special")
    assert not rows(graze)

    summary = beam(graze, values, **study)
    assert rows(graze, "special") == before
    [five] = rows(graze, Omega="4.511", periods="5")
    assert float(five["amplitude"]) == pytest.approx(6.44, abs=0.005)
    assert (five["curve"], five["key"]) == ("", "period_multiple") and float(five["share"]) > 0.2
    assert "Of 5 periods" in summary and "`period_multiple: all` traces it" in summary
    shares = Counter()
    for row in rows(graze):
        shares[row["Omega"]] += float(row["share"])
    assert max(shares.values()) == pytest.approx(1)

    beam(graze, values, period_multiple="all", **study)
    [mark] = rows(graze, "special", kind="mark", periods="5", stable="1")
    assert float(mark["amplitude"]) == pytest.approx(float(five["amplitude"]), abs=1e-5)
    assert rows(graze, Omega="4.511", periods="5")[0]["curve"] == mark["curve"]


def test_exponents_are_those_of_the_listed_multipliers(graze):
    beam(graze, {"nu": 1, "I": 0.35, "log10_p": "inf"}, vary={"Omega": [0.5, 5.5]},
         period_multiple="all", at={"Omega": [1.5, 2.5, 3.5, 5]})
    points = rows(graze, "branches", stable="1")
    pairs = [(row, point) for row in rows(graze) for point in points
             if (row["curve"], row["Omega"]) == (point["curve"], point["Omega"])
             and abs(float(row["amplitude"]) - float(point["amplitude"])) < 1e-4]
    assert len(pairs) >= 8 and len({row["periods"] for row, _ in pairs}) >= 3
    for row, point in pairs:
        size = math.hypot(float(point["multiplier_1_real"]), float(point["multiplier_1_imag"]))
        period = int(row["periods"]) * 2 * math.pi / float(row["Omega"])
        assert float(row["lyapunov"]) == pytest.approx(math.log(size) / period, abs=1e-5)


@pytest.mark.parametrize("length", [1, 1e-8])
def test_a_branch_that_no_orbit_from_rest_leads_to_is_traced(graze, length):
    equations = {"x": "v", "v": f"-c*v - x - x^3/{length**2} + {0.05 * length}*cos(1.2*t)"}
    run(graze, 1.2, equations, vary={"c": [0.01, 0.3]})
    assert special(graze, "c") == near([("fold", 0.0548318)], 1e-6)
    assert all(row["curve"] for row in rows(graze))


@pytest.mark.parametrize("sections", [
    {"A": {"from": 0.045, "to": 0.06, "count": 120}},
    {"A": {"from": 0.045, "to": 0.06, "count": 9}, "k": {"from": 0.99, "to": 1.01, "count": 8}}])
def test_it_is_carried_to_the_sections_that_are_not_searched(graze, sections):
    equations = {"x": "v", "v": f"-c*v - {'k*' * ('k' in sections)}x - x^3 + A*cos(1.2*t)"}
    summary = run(graze, 1.2, equations, vary={"c": [0.01, 0.3]}, sections=sections).stderr
    count = len(rows(graze, "sections"))
    assert f"in 16 of the {count} sections" in summary
    assert len({row["section"] for row in rows(graze)}) == 16
    folds = Counter(row["section"] for row in rows(graze, "special", kind="fold"))
    assert folds == Counter(map(str, range(count)))


def test_a_found_isola_gets_its_loci(graze):
    summary = run(graze, "Omega", {"x": "v", "v": "(1 - x^2)*v - x + A*cos(Omega*t)"},
                  parameters={"A": 0.3}, vary={"Omega": [0.5, 1.5]}, loci={"A": [0.1, 2]}).stderr
    assert special(graze, "Omega", kind="fold") == near(
        [("fold", 0.860231626), ("fold", 1.021312607)], 1e-8)
    assert rows(graze, "curves", kind="fold_locus")
    assert "From Omega = 0.5 to 0.860232. Motions found there" in summary
    assert rows(graze, Omega="1.5")[0]["kind"] == "quasiperiodic"


def test_a_side_branch_is_left_to_follow(graze):
    study = {"frequency": 1, "equations": {"x": "v", "v": "-0.2*v - x - x^3 + A*cos(t)"},
             "vary": {"A": [7, 11.5]}}
    summary = run(graze, **study).stderr
    assert len(rows(graze, "curves")) == 1 and "It lies on a side branch" in summary
    aside = rows(graze, key="switch_depth")
    assert aside and len({row["A"] for row in aside}) == len(aside)  # Mirror images share a row.
    for key in ({"switch_depth": 1}, {"period_multiple": "all"}):
        assert "left to follow at 2 branch points" not in run(graze, **study, **key).stderr
        assert all(row["curve"] for row in rows(graze, periods="1"))


def test_mixed_orbits_of_equal_parts_are_not_taken_for_images(graze):
    """Each part is low or high, and their folds fall together."""
    equations = {}
    for part in "12":
        equations |= {f"x{part}": f"v{part}",
                      f"v{part}": f"-c*v{part} - x{part} - x{part}^3 + 0.05*cos(1.2*t)"}
    run(graze, 1.2, equations, vary={"c": [0.01, 0.3]}, at={"c": 0.03}, period_multiple="all")
    assert len(rows(graze, "special", kind="mark", stable="1")) == 3


def test_chaos_and_escape_are_named_where_nothing_is_stable(graze):
    summary = run(graze, 1, TWO_WELLS, vary={"A": [0.29, 0.31]}, at={"A": 0.3}).stderr
    assert "No listed orbit is stable here" in summary and "chaotic" in summary
    [chaos] = rows(graze, A="0.3")
    assert (chaos["kind"], chaos["periods"], chaos["share"]) == ("chaotic", "", "1")
    states = integrate(lambda t, x, v: (v, -0.25 * v + x - x**3 + 0.3 * math.cos(t)), (1, 0),
                       400 * 2 * math.pi, 400 * 40)
    assert float(chaos["amplitude"]) == pytest.approx(abs(states[2000:, 0]).max(), abs=0.01)

    summary = run(graze, 0.85, {"x": "v", "v": "-0.1*v - x + x^2 + A*sin(0.85*t)"},
                  vary={"A": [0.1, 0.15]}).stderr
    assert re.search("to 0.15. Motions found there: .*unbounded", summary)
    assert [(row["kind"], row["amplitude"]) for row in rows(graze, A="0.15")] == [("unbounded", "")]


def test_a_cascade_has_every_doubling(graze):
    """Its branches soon lie very near their parents. The gaps shrink by Feigenbaum's number."""
    run(graze, 0.85, {"x": "v", "v": "-0.1*v - x + x^2 + A*sin(0.85*t)"}, vary={"A": [0.09, 0.12]},
        switch_depth=6, attractors="none")
    doublings = [value for _, value in special(graze, "A", kind="period_doubling")]
    gaps = np.diff(doublings)
    assert len(doublings) == 7
    assert gaps[-3:-1] / gaps[-2:] == pytest.approx(4.669, abs=0.02)


def test_a_subharmonic_that_is_born_at_grazing_ends_there(graze):
    """It must not go on as its parent, taken twice round."""
    beam(graze, {"nu": 1, "I": 0.35, "log10_p": "inf"}, vary={"Omega": [4.4, 5.5]},
         period_multiple="all", at={"Omega": {"from": 4.45, "to": 5.45, "count": 21}})
    marks = [(row["Omega"], row["amplitude"][:8]) for row in rows(graze, "special", kind="mark")]
    assert len(marks) == len(set(marks))
    points = {(row["curve"], row["point"]): float(row["Omega"]) for row in rows(graze, "branches")}
    ends = [points[row["curve"], str(point)] for row in rows(graze, "curves")
            for reason, point in (("start_reason", 0), ("end_reason", int(row["points"]) - 1))
            if row[reason] == "junction"]
    assert any(value == pytest.approx(end, abs=1e-9)
               for _, value in special(graze, "Omega", kind="grazing") for end in ends)


def test_a_pendulum_turns_only_in_a_declared_angle(graze):
    study = {"vary": {"p": [0.05, 1.5]}, "at": {"p": 1}}
    summary = run(graze, 2, PENDULUM, **study).stderr
    assert "under the model's `angles`" in summary and not special(graze, "p", kind="fold")
    assert rows(graze, p="1", key="angles")[0]["kind"] == "unbounded"

    run(graze, 2, PENDULUM, angles=["angle"], switch_depth=1, **study)
    curves = {row["curve"]: (row["periods"], abs(int(row["turns.angle"])))
              for row in rows(graze, "curves")}
    assert list(curves.values()).count(("1", 1)) == 1 and ("2", 2) in curves.values()
    turning = [row for row in rows(graze, "special") if curves[row["curve"]] == ("1", 1)]
    assert sorted((row["kind"], float(row["p"])) for row in turning) == near(
        [("fold", 0.41678757), ("mark", 1), ("mark", 1), ("period_doubling", 1.34685852)], 1e-7)

    starts = np.zeros(12), np.linspace(1.5, 3, 12)
    angles = integrate(lambda t, x, v: (v, -0.1 * v - (1 + math.cos(2 * t)) * np.sin(x)), starts,
                       120 * math.pi, 120 * 400)[-401:, 0].T
    over_the_top = next(x for x in angles if abs(x[-1] - x[0] - 2 * math.pi) < 1e-5)
    lead = over_the_top - np.linspace(0, 2 * math.pi, 401)
    [stable] = [row for row in turning if row["stable"] == "1"]
    assert float(stable["amplitude"]) == pytest.approx(np.ptp(lead) / 2, abs=1e-4)


def test_a_rotor_with_no_rest_locks_between_adlers_limits(graze):
    """With y = x - t, the orbit has sin y = (T - 0.5) / 0.2, and repeats after a turn."""
    run(graze, 1, {"x": "v", "v": "T - 0.5*v - 0.2*sin(x - t)"}, angles=["x"],
        vary={"T": [0.1, 1]})
    assert special(graze, "T") == near([("fold", 0.3), ("fold", 0.7)], 1e-8)
    assert [(row["closed"], row["turns.x"]) for row in rows(graze, "curves")] == [("1", "1")]


def test_basins_agree_with_integration_on_any_number_of_ranks(graze):
    plane = {"x": {"from": -2, "to": 2, "count": 50}, "v": {"from": -1, "to": 1, "count": 45}}
    run(graze, 1, TWO_WELLS, vary={"A": [0.1, 0.2]}, at={"A": 0.15}, basins=plane)
    cells = rows(graze, "basins")
    assert len(cells) == 50 * 45 and {row["motion"] for row in cells} == {"0", "1"}
    starts = np.array([[float(row[f"start.{name}"]) for row in cells] for name in "xv"])

    def rate(t, x, v):
        return v, -0.25 * v + x - x**3 + 0.15 * math.cos(t)

    right = integrate(rate, starts, 20 * 2 * math.pi, 20 * 80)[-1, 0] > 0
    first = np.array([row["motion"] == "0" for row in cells])
    assert min((right != first).sum(), (right == first).sum()) <= 2
    assert float(cells[0]["amplitude"]) == pytest.approx(
        settled_amplitude(rate, starts[:, 0], 2 * math.pi, 30, 400), abs=1e-4)

    again = ["run", "study.yaml", "-o", "again.h5"]
    graze(*again, "--max-time", "1e-6", status=75)
    graze(*again, "--max-time", "1e-6", status=75)
    graze(*again, "--max-time", "1e-6", status=75)
    graze(*again, ranks=3)
    assert (graze.folder / "again.h5").read_bytes() == (graze.folder / "result.h5").read_bytes()


def test_a_transient_is_not_given_the_fate_of_chaos_that_looks_like_it(graze):
    """Here one start in ten thousand stays irregular for 512 periods, and many for 64."""
    beam(graze, {}, vary={"Omega": [3.9, 4.1]}, at={"Omega": 4}, attractors="none",
         basins={"x": {"from": 1.8, "to": 3, "count": 21}, "v": [-8, 8]})
    assert len(rows(graze, "basins", kind="periodic")) >= 21 * 101 - 3


def test_a_parameter_keeps_a_name_that_is_new_to_graze(graze):
    run(graze, 1, {"x": "v", "v": "share*cos(t) - attractors*v - 2*x"}, vary={"share": [0, 1]},
        parameters={"attractors": 0.5}, at={"share": 1})
    graze("run", "study.yaml", "-o", "result.h5", "--force", "--set", "attractors=0.25")
    [mark] = rows(graze, "special")
    assert (mark["share"], mark["attractors"]) == ("1", "0.25")
    assert {row["share"] for row in rows(graze)} == {"1"}
    assert len({row["parameter.share"] for row in rows(graze)}) > 20


@pytest.mark.parametrize("study, cause", [
    ({"angles": ["v"]}, "'v' is no angle"),
    ({"angles": ["y"]}, "x"),
    ({"angles": ["x", "x"]}, "stands twice"),
    ({"attractors": "fast"}, "thorough"),
    ({"period_multiple": "any"}, "must be all, or a whole number"),
    ({"period_multiple": "all", "attractors": "none"}, "cannot be none"),
    ({"basins": {"x": [0, 1], "v": [0, 1]}}, "needs 'at'"),
    ({"basins": {"x": [0, 1]}, "at": {"A": 1}}, "two states"),
    ({"basins": {"x": [0, 1], "A": [0, 1]}, "at": {"A": 1}}, "unknown state 'A'"),
    ({"basins": {"x": [1, 0], "v": [0, 1]}, "at": {"A": 1}}, "must rise"),
])
def test_bad_keys_are_refused_with_their_place(graze, study, cause):
    done = run(graze, 1, {"x": "v", "v": "A*cos(t) - v - sin(x)"}, status=2, vary={"A": [0, 1]},
               **study)
    assert "study.yaml:1:" in done.stderr and cause in done.stderr
