"""The judge against closed forms and spoilt results, and graze against the judge.

The environment variables GRAZE and SWEEP_JUDGE name the programs.
"""
import copy
import math
import os
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from cases import Case, draw_attractor_case, draw_case, draw_contact_case
from closed_forms import PHASES, bouncing, case_of, harmonic, listing_of, stop_orbit
from families import FAMILIES, Dice, duffing
from listing import judge_input, read_result
from trial import FAILED, RIGHT, WRONG, run_graze, run_judge, run_trial

HERE = Path(__file__).resolve().parent
BUILD = HERE.parents[1] / "build"
GRAZE = str(Path(os.environ.get("GRAZE", BUILD / "graze")).resolve())
HARD_CASES = [8, 240, 283, 368, 536, 591, 707, 712, 809, 910, 930, 1037, 2626, 2670, 2725, 2818,
              10312, 11236, 12186, 20850, 30043, 30377, 30927, 31154, 50221, 50630, 50652, 50883,
              50949, 51008, 51034, 60330, 61532, 70902, 81033]
CONTACT_CASES = [1, 5, 6, 8, 11, 15, 19, 32, 34, 38, 39, 40, 43]
PATIENCE = 600  # seconds: only a hang takes so long
JUDGE = str(Path(os.environ.get("SWEEP_JUDGE", BUILD / "tests/sweep/sweep_judge")).resolve())


def failed_checks(case, listing):
    verdict = run_judge(JUDGE, case, listing)
    assert not verdict.undecided
    return {finding.partition(":")[0].removeprefix("wrong ") for finding in verdict.wrong}


def examine(case, states):
    """The mismatch and the multipliers of one orbit, at the window's low end."""
    given = judge_input(case, listing_of([(case.vary[1], True, states)]))
    done = subprocess.run([JUDGE, "--multipliers"], input=given, capture_output=True, check=True)
    mismatch, *parts = map(float, done.stdout.split())
    return mismatch, np.sort_complex(np.array(parts).view(complex))


@pytest.mark.parametrize("k, error", [(1, 1e-10), (-25, 1e-4)])
def test_multipliers_of_a_linear_oscillator(k, error):
    """With k = -25 they are 2e19 and 2e-20."""
    case = case_of("duffing", ("Omega", 0.7, 1), A=0.3, c=0.1, k=k)
    mismatch, multipliers = examine(case, harmonic(0.3, 0.7, 0.1, k))
    assert mismatch < 1e-10
    expected = np.sort_complex(np.exp(np.roots([1, 0.1, k]) * 2 * np.pi / 0.7))
    assert multipliers == pytest.approx(expected, rel=error, abs=0)


@pytest.mark.parametrize("log10_p, error", [(math.inf, 1e-8), (6, 1e-7), (4, 1e-4)])
def test_an_impacting_orbit_pieced_together_from_linear_ones(log10_p, error):
    values = {"A": 0.8, "Omega": 1.1, "c": 0.2, "ks": 9, "cs": 0.4}
    states, expected = stop_orbit(**values)
    assert states[:, 0].max() > 1.1
    case = case_of("one_stop", ("A", 0.8, 1), k=1, log10_p=log10_p, **values)
    mismatch, multipliers = examine(case, states)
    assert mismatch < error
    assert multipliers == pytest.approx(np.sort_complex(expected), abs=error)


@pytest.mark.parametrize("depth", [1e-4, 1e-6, 1e-8])
def test_a_very_short_visit_is_seen(depth):
    """By Liouville's formula, the multipliers' product gives the time spent on the dashpot."""
    force = (1 + depth) * abs(1 - 0.5**2 + 0.05j)
    case = case_of("one_stop", ("A", force, 1), Omega=0.5, c=0.1, k=1, ks=1e-9, cs=1e-3,
                   log10_p=math.inf)
    _, multipliers = examine(case, harmonic(force, 0.5, 0.1, 1))
    duration = -(math.log(multipliers.prod().real) + 0.1 * 4 * math.pi) / 1e-3
    assert duration == pytest.approx(4 * math.acos(1 / (1 + depth)), rel=0.01)


def test_grazing_of_a_linear_orbit():
    touching = abs(1 - 0.5**2 + 0.05j)
    case = case_of("one_stop", ("A", 0.1, 0.7), Omega=0.5, c=0.1, k=1, ks=9, log10_p=math.inf)
    forces = [*np.linspace(0.1, 0.75, 14), touching]
    orbits = [(force, True, harmonic(force, 0.5, 0.1, 1)) for force in forces]
    assert failed_checks(case, listing_of(orbits, {14: "grazing"})) == set()
    assert failed_checks(case, listing_of(orbits, {13: "grazing"})) == {"special"}


def test_a_torus_point_where_the_damping_vanishes():
    case = case_of("duffing", ("c", -0.1, 0.1), A=0.3, Omega=0.7, k=1)
    orbits = [(c, c > 0, harmonic(0.3, 0.7, c, 1)) for c in np.arange(-5, 6) / 50]
    assert failed_checks(case, listing_of(orbits, {5: "torus"})) == set()
    assert failed_checks(case, listing_of(orbits, {5: "fold"})) == {"special"}
    assert failed_checks(case, listing_of(orbits)) == {"change", "passed over"}


def test_the_edges_of_mathieus_tongues():
    """x'' + (k + 2 cos 2t) x = 0 has the characteristic values a1, b2 and a2 of q = 1."""
    case = case_of("duffing", ("k", 1, 5), Omega=2, e=2, c=1e-5)
    values = [1, 1.859108072514, 3, 3.917024772998, 4.371300982735, 5]
    orbits = [(k, k in (3, 5), np.zeros((len(PHASES), 2))) for k in values]
    kinds = {1: "period_doubling", 3: "branch_point", 4: "branch_point"}
    assert failed_checks(case, listing_of(orbits, kinds)) == set()
    without_a_tongue = listing_of(orbits[:3] + orbits[5:], {1: "period_doubling"})
    assert failed_checks(case, without_a_tongue) == {"passed over"}


@pytest.fixture(scope="module")
def resonance(tmp_path_factory):
    """A Duffing response in small units: two branches, one with a fold, and a fold locus."""
    values = {"k": 1, "k3": 1, "c": 0.04, "A": 0.1, "Omega": 1}
    case = Case(0, "duffing", duffing(Dice(0)), values, ("Omega", 0.7, 1.4), ("A", 0.05, 0.2),
                log10_length=-3, log10_time=-2)
    folder = tmp_path_factory.mktemp("resonance")
    assert run_graze(GRAZE, case, folder).status == 0
    return case, read_result(case, folder / "result.h5")


def curve_of(listing, kind):
    return next(curve for curve in listing.curves if curve.kind == kind)


def spoil_nothing(listing):
    pass


def flip_a_flag(listing):
    curve_of(listing, "branch").points[3].stable ^= 1


def move_a_fold_off_its_branch(listing):
    listing.specials[0].point.varied *= 1.001


def move_a_fold_along_its_branch(listing):
    fold = listing.specials[0]
    fold.point = listing.curves[fold.curve].points[fold.place + 1]


def list_a_fold_twice(listing):
    listing.specials.append(listing.specials[0])


def drop_a_fold(listing):
    del listing.specials[0]


def remove_a_branch(listing):
    listing.curves[listing.specials.pop(0).curve].points.clear()


def cut_a_branch_short(listing):
    del curve_of(listing, "branch").points[-2:]


def move_a_point(listing):
    curve_of(listing, "branch").points[3].varied *= 1.001


def put_a_branch_for_a_locus(listing):
    points = curve_of(listing, "branch").points
    curve_of(listing, "fold_locus").points = [replace(point) for point in points]


@pytest.mark.parametrize("spoil, checks", [
    (spoil_nothing, set()),
    (flip_a_flag, {"flag"}),
    (move_a_fold_off_its_branch, {"special"}),
    (move_a_fold_along_its_branch, {"special"}),
    (list_a_fold_twice, {"twice"}),
    (drop_a_fold, {"change", "passed over"}),
    (remove_a_branch, {"missing"}),
    (cut_a_branch_short, {"missing"}),
    (move_a_point, {"orbit"}),
    (put_a_branch_for_a_locus, {"locus"}),
])
def test_a_spoilt_result_is_caught(resonance, spoil, checks):
    case, listing = copy.deepcopy(resonance)
    spoil(listing)
    failed = failed_checks(case, listing)
    assert failed >= checks and bool(failed) == bool(checks)


@pytest.mark.parametrize("shaking, r", [(1.3, 0.5), (1.8, 0.5), (0.5, 0.8), (3.5, 0)])
def test_multipliers_of_a_bouncing_ball(shaking, r):
    states, expected = bouncing(shaking, r)
    case = case_of("ball", ("I", shaking, 4), Omega=1, G=1, r=r)
    mismatch, multipliers = examine(case, states)
    assert mismatch < 1e-12
    assert multipliers == pytest.approx(np.sort_complex(expected), abs=1e-10)


def test_the_fold_and_the_period_doubling_of_a_bouncing_ball():
    """From rest the ball chatters, so no other orbit is asked for."""
    fold, doubling = math.pi / 3, math.hypot(math.pi / 3, 10 / 9)
    case = case_of("ball", ("I", 1, 1.2), Omega=1, G=1, r=0.5)
    orbits = [(value, value < doubling, bouncing(value, 0.5)[0])
              for value in [fold + 1e-12, *np.linspace(1.05, 1.5, 19), doubling, 1.55]]
    assert failed_checks(case, listing_of(orbits, {0: "fold", 20: "period_doubling"})) == set()
    assert failed_checks(case, listing_of(orbits, {0: "fold", 20: "grazing"})) == {"special"}
    assert failed_checks(case, listing_of(orbits, {0: "fold"})) >= {"change"}


@pytest.fixture(scope="module", params=[6, 15, 34], ids=["wall", "friction", "joint"])
def contact_result(request, tmp_path_factory):
    case, folder = draw_contact_case(request.param), tmp_path_factory.mktemp("contact")
    assert run_graze(GRAZE, case, folder, PATIENCE).status == 0
    return case, read_result(case, folder / "result.h5")


def corners(listing):
    return [special for special in listing.specials if special.kind in ("grazing", "sticking")]


def move_the_corners_along_their_branches(listing):
    for corner in corners(listing):
        corner.point = listing.curves[corner.curve].points[0]


def drop_the_corners(listing):
    listing.specials = [special for special in listing.specials if special not in corners(listing)]


def remove_every_branch(listing):
    listing.curves, listing.specials = [], []


@pytest.mark.parametrize("spoil, check", [
    (flip_a_flag, "flag"),
    (move_a_point, "orbit"),
    (list_a_fold_twice, "twice"),
    (move_the_corners_along_their_branches, "special"),
    (drop_the_corners, "events"),
    (remove_every_branch, "missing"),
])
def test_a_spoilt_contact_result_is_caught(contact_result, spoil, check):
    case, listing = copy.deepcopy(contact_result)
    spoil(listing)
    wrong = run_judge(JUDGE, case, listing).wrong
    assert any(finding.startswith(f"wrong {check}:") for finding in wrong), wrong


@pytest.mark.parametrize("number", CONTACT_CASES)
def test_contact_cases_are_right_without_a_doubt(number):
    trial = run_trial(GRAZE, JUDGE, draw_contact_case(number), limit=PATIENCE)
    assert trial.grade == RIGHT, f"{trial.grade}: {trial.complaint()}"


def test_a_case_depends_on_its_number_alone():
    forwards = [draw_case(number).study_file() for number in range(100)]
    assert forwards[::-1] == [draw_case(number).study_file() for number in range(99, -1, -1)]
    assert len({draw_case(number).family for number in range(len(FAMILIES))}) == len(FAMILIES)


def test_a_hang_is_reported_and_its_study_kept(tmp_path):
    hanging = tmp_path / "hanging"
    hanging.write_text("#!/bin/sh\nexec sleep 60\n")
    hanging.chmod(0o755)
    done = subprocess.run([HERE / "run", "--graze", hanging, "--judge", JUDGE, "--family", "hertz",
                           "--count", "1", "--limit", "1", "--keep", tmp_path],
                          capture_output=True, text=True)
    assert done.returncode == 1, done.stderr
    assert done.stdout.startswith("3 hertz") and "] timed out" in done.stdout
    assert (tmp_path / "3.yaml").read_text() == draw_case(3).study_file()


@pytest.mark.parametrize("number", range(3 * len(FAMILIES)))
def test_graze_is_right_or_says_that_it_may_not_be(number):
    trial = run_trial(GRAZE, JUDGE, draw_case(number), limit=PATIENCE)
    assert trial.grade not in (WRONG, FAILED), f"{trial.grade}: {trial.complaint()}"
    assert not any(finding.startswith("undecided judge") for finding in trial.verdict.undecided)


@pytest.mark.parametrize("number", HARD_CASES)
def test_hard_cases_are_right_without_a_doubt(number):
    trial = run_trial(GRAZE, JUDGE, draw_case(number), limit=PATIENCE)
    assert trial.grade == RIGHT, f"{trial.grade}: {trial.complaint()}"


@pytest.mark.parametrize("number", [*range(11, 11 + len(FAMILIES)), 71, 175, 195])
def test_what_brute_force_finds_is_listed(number):
    trial = run_trial(GRAZE, JUDGE, draw_attractor_case(number), limit=PATIENCE)
    assert trial.grade == RIGHT, f"{trial.grade}: {trial.complaint()}"
    assert trial.verdict.judged > 0 or trial.case.family in ("self_excited", "backlash")


def test_brute_force_notices_a_missing_branch(tmp_path):
    case = draw_attractor_case(195)
    assert run_graze(GRAZE, case, tmp_path, PATIENCE).status == 0
    listing = read_result(case, tmp_path / "result.h5")
    listing.curves, listing.specials = listing.curves[:1], []
    assert failed_checks(case, listing) == {"attractor"}
