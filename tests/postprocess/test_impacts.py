"""Rigid impacts, sticking and limits: jumps in orbits, ends in chatter, and their marks."""
import shutil
import warnings

import h5py
import numpy as np
import pytest

import graze_report
from graze import IncompleteWarning, load
from graze_report.figures.curves import stable_steps
from graze_report.figures.strokes import nested
from graze_report.page.alerts import find_alerts
from graze_report.page.equations import equations
from graze_report.page.orbits import outline
from support import marked, sheets_of

SLOT = """
model:
  frequency: w
  equations: {x: v, v: cos(w*t) - 0.1*v - x}
  impacts: [{gap: 1 - x, then: {v: -0.7*v}}, {gap: 1 + x, then: {v: -0.7*v}}]
studies: {s: {vary: {w: [1.2, 1.3]}, at: {w: 1.25}, attractors: none}}
"""

# The joint slips only near its resonance.
JOINT = """
model:
  frequency: w
  equations: {x: v, v: 0.15*cos(w*t) - 0.05*v - x - z, z: 3*v}
  limits: {z: [-0.5, 0.5]}
studies: {s: {vary: {w: [1.5, 2.5]}, attractors: none}}
"""


@pytest.fixture(scope="module")
def joint(compute):
    return compute(JOINT)


def orbits_at_marks(result, study):
    orbits = [point.orbit() for point in result.studies[study].section(0).special
              if point.kind == "mark"]
    assert orbits
    return orbits


def test_a_flight_ends_at_the_wall_and_leaves_it_with_the_restitution(ball):
    """To fly for one period, the ball must gain 2 pi of speed at each impact."""
    speed = 2 * np.pi / 1.5
    for orbit in orbits_at_marks(ball, "bouncing"):
        (jump,), ((phase, states),), (drawn,) = orbit.jumps, orbit.stretches(), outline(orbit, 160)
        assert jump.before == pytest.approx({"x": 0, "v": -speed}, abs=1e-7)
        assert jump.after == pytest.approx({"x": 0, "v": 0.5 * speed}, abs=1e-7)
        assert phase[-1] == jump.phase and np.abs(np.diff(states["v"])).max() < 0.02
        for ends in (drawn[[0, -1], 1:], np.column_stack([states["x"], states["v"]])[[0, -1]]):
            np.testing.assert_allclose(ends, [[0, 0.5 * speed], [0, -speed]], atol=1e-7)
        np.testing.assert_allclose(orbit(jump.phase + np.array([-1e-9, 0, 1e-9]))["v"],
                                   [-speed, 0.5 * speed, 0.5 * speed], atol=1e-7)


def test_a_symmetric_orbit_jumps_at_both_walls(compute):
    result = compute(SLOT)
    assert result.studies["s"].section(0).curves[0].symmetric
    for orbit in orbits_at_marks(result, "s"):
        drawn = outline(orbit, 160)
        assert sorted(jump.before["x"] for jump in orbit.jumps) == pytest.approx([-1, 1])
        for jump, flight, following in zip(orbit.jumps, drawn, drawn[1:] + drawn[:1]):
            np.testing.assert_allclose(flight[-1, 1:], list(jump.before.values()))
            np.testing.assert_allclose(following[0, 1:], flight[-1, 1:] * [1, -0.7])
        assert all(np.abs(np.diff(flight[:, 2])).max() < 0.2 for flight in drawn)


def test_other_orbits_have_no_jumps(ball, joint, pendulum):
    (at_rest,) = (point for point in ball.studies["bouncing"].section(0).special
                  if point.kind == "sticking")
    assert not outline(at_rest.orbit(), 160)[0][:, 1:].any()
    for point in (at_rest, *joint.studies["s"].section(0).special,
                  *pendulum.studies["pendulum"].section(0).special):
        assert not point.orbit().jumps and len(point.orbit().stretches()) == 1


def test_chatter_is_no_early_end_but_a_discontinuity_is(ball, tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not load(ball.path).problems
    alerts = find_alerts(ball)
    assert not alerts.headline and alerts.chatter.total == 2
    path = shutil.copy(ball.path, tmp_path)
    with h5py.File(path, "r+") as file:
        reasons = file["curves/end_reason"]
        reasons[0] = reasons.attrs["flag_meanings"].split().index("discontinuity")
    with pytest.warns(IncompleteWarning, match="ended early .discontinuity"):
        load(path)
    with graze_report.load(path) as result:
        assert "1 curve ended early" in find_alerts(result).headline


def test_chatter_has_marks_of_its_own(ball):
    (panel,) = sheets_of(ball, "bouncing")["response"].panels
    assert marked(panel, "chatter") == [pytest.approx((1, 0), abs=1e-6)]
    assert marked(panel, "chattering") and not marked(panel, "ended_early")
    (panel,) = sheets_of(ball, "chattering")["response"].panels
    assert panel.remark == "1 curve ran into chatter at once"


def test_cells_in_a_wall_have_their_own_colour(ball):
    (basins,) = ball.studies["bouncing"].basins
    assert (basins.cells() == basins.IN_WALL).all(axis=1).tolist() == [True, False, False, False]
    regions = sheets_of(ball, "bouncing")["basins-0"].panels[0].regions
    colour = regions.key["in a wall or beyond a limit, 25.0 %"]
    assert regions.colours[basins.IN_WALL] == colour and regions.colours.count(colour) == 1


def test_a_touch_of_two_kinds_shows_both(joint):
    (panel,) = sheets_of(joint, "s")["response"].panels
    assert marked(panel, "grazing") == marked(panel, "sticking") != [] and not panel.zooms
    (under, large), (over, small) = nested(panel.marks, lambda points: 100 * points)
    assert (under.kind, over.kind) == ("sticking", "grazing")
    assert large["markersize"] > small["markersize"] + 2 and large["marker"] != small["marker"]


def test_a_multiplier_of_exactly_1_between_special_points_is_not_unstable(joint):
    (curve,) = joint.studies["s"].section(0).curves
    place = curve.special[0].point
    curve.special.append(graze_report.SpecialPoint("grazing", 0, place + 1, curve, slice(0)))
    curve.multipliers[place:place + 2] = 1, 0.9, 0.9
    assert stable_steps(curve)[place]
    curve.multipliers[place:place + 2, 0] = -np.inf
    assert not stable_steps(curve)[place]


def test_limits_are_listed_as_ranges(joint):
    assert ("limits", "{z: [-0.5, 0.5]}") in equations(joint)["with"]
