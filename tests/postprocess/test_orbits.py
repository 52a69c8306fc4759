"""Orbits at any phase, against closed forms and a time integration that is written here."""
import numpy as np
import pytest

import graze_report
from support import ROOT

PHASES = np.random.default_rng(1).uniform(-40, 40, 200)


def integrate(acceleration, state, first, last, steps):
    """The classical Runge-Kutta method for x'' = acceleration(t, x, v): x and v at each step."""
    def rate(t, y):
        return np.array([y[1], acceleration(t, *y)])

    h, path = (last - first) / steps, [np.array(state, float)]
    for t in first + h * np.arange(steps):
        y = path[-1]
        a = rate(t, y)
        b = rate(t + h / 2, y + h / 2 * a)
        c = rate(t + h / 2, y + h / 2 * b)
        path.append(y + h / 6 * (a + 2 * b + 2 * c + rate(t + h, y + h * c)))
    return np.array(path)


def assert_solves(orbit, acceleration, frequency, first, last, steps, error):
    phase = np.linspace(first, last, steps + 1)
    states = np.column_stack(list(orbit(phase).values()))
    path = integrate(acceleration, states[0], first / frequency, last / frequency, steps)
    np.testing.assert_allclose(states, path, rtol=0, atol=error)
    return path


def test_a_symmetric_orbit_is_the_closed_form_at_any_phase(linear):
    (curve,) = linear.studies["linear"].section(0).curves
    assert curve.symmetric
    for point in (0, len(curve) // 2, -1):
        omega = curve["Omega"][point]
        wave = 0.01 * omega ** 2 / (1 - omega ** 2 + 0.1j * omega) * np.exp(1j * PHASES)
        states = curve.orbit(point)(PHASES)
        np.testing.assert_allclose(states["x"], wave.real, rtol=0, atol=1e-7)
        np.testing.assert_allclose(states["v"], (1j * omega * wave).real, rtol=0, atol=1e-7)


def test_the_states_have_the_shape_of_the_phases(linear):
    orbit = linear.studies["linear"].section(0).curves[0].orbit(0)
    assert isinstance(orbit(2)["x"], float) and orbit([])["x"].shape == (0,)
    assert orbit([[1, 2, 3]] * 2)["v"][1, 1] == orbit(2)["v"]
    assert np.isnan(orbit(np.nan)["x"])
    with pytest.raises(ValueError, match="at least 1"):
        orbit.evenly(0)
    with pytest.raises(ValueError, match="not the nodes"):
        graze_report.Orbit(np.linspace(0, 1, 17), {"x": np.zeros(17)})(0.5)


def test_a_subharmonic_with_impacts_and_its_rms(compute):
    result = compute("""
        model: {frequency: w, equations: {x: v, v: "F*cos(w*t) - 0.1*v - x - 30*max(x, 0)"}}
        parameters: {F: 1, log10_p: inf}
        studies: {s: {vary: {w: [3.3, 3.5]}, at: {w: 3.4}, period_multiple: all}}
        """)
    (point,) = (point for point in result.studies["s"].section(0).special
                if point.curve.periods == 2 and point.curve.stable[point.point])
    orbit = point.orbit()
    path = assert_solves(orbit, lambda t, x, v: np.cos(3.4 * t) - 0.1 * v - x - 30 * max(x, 0),
                         3.4, -4 * np.pi - 1, -1, 4000, 1e-4)
    phase, states = orbit.evenly(500)
    np.testing.assert_allclose(phase, np.arange(500) * 4 * np.pi / 500)
    assert states["x"].std() == pytest.approx(path[:-1, 0].std(), rel=1e-4)
    assert orbit.states["x"].std() != pytest.approx(states["x"].std(), rel=1e-2)


def test_an_angle_goes_on_turning(pendulum):
    points = [point for point in pendulum.studies["pendulum"].section(0).special
              if point.kind == "mark" and point.curve.turns["theta"]]
    assert points
    for point in points:
        path = assert_solves(
            point.orbit(), lambda t, x, v: -0.1 * v - (1 + 0.6 * np.cos(2 * t)) * np.sin(x),
            2, -3 * np.pi, 3 * np.pi, 1000, 1e-5)
        assert abs(path[-1, 0] - path[0, 0]) > 2 * np.pi


def test_orbits_that_graze_have_no_gaps(subharmonic):
    points = [point for point in subharmonic.studies["left"].section(1).special
              + subharmonic.studies["traced"].section(0).special if point.kind == "grazing"]
    assert points
    for point in points:
        orbit = point.orbit()
        np.testing.assert_allclose(orbit(orbit.phase)["x"], orbit.states["x"], atol=1e-7)
        assert abs(orbit.evenly(20000)[1]["x"]).max() == pytest.approx(point["amplitude"], 1e-5)


def test_an_orbit_of_the_first_release():
    with graze_report.load(ROOT / "tests" / "cli" / "format-1" / "result.h5") as result:
        for point in result.studies["first"].section(0).special:
            orbit, step = point.orbit(), 1e-5
            slope = (orbit(PHASES + step)["x"] - orbit(PHASES - step)["x"]) / (2 * step)
            np.testing.assert_allclose(point["Omega"] * slope, orbit(PHASES)["v"], atol=1e-3)
            assert orbit.evenly(9999)[1]["x"].max() == pytest.approx(point["amplitude"], 1e-6)
