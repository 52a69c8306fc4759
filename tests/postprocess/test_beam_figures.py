"""The formulas behind the pictures of the beam."""
import numpy as np
import pytest

from graze_report.figures.beam import beam_sheets, contact_weight, restoring_force, static_shapes
from support import marked


def test_the_switch_is_the_models_and_does_not_overflow():
    x = np.linspace(-2, 2, 41)
    np.testing.assert_allclose(1 - contact_weight(x, 1), 1 / (1 + (x ** 2) ** 10), atol=1e-14)
    assert list(contact_weight(np.array([0, 0.99, 1, 1.01, 50]), 5)) == [0, 0, 0.5, 1, 1]


def test_the_slope_is_that_of_the_force():
    x = np.linspace(0.7, 1.2, 51)
    above, below = (restoring_force(x + step, 5.9, 1.1, 2)[0] for step in (1e-6, -1e-6))
    assert restoring_force(x, 5.9, 1.1, 2)[1] == pytest.approx((above - below) / 2e-6, abs=1e-6)
    assert restoring_force(np.array([0.5, 1.5]), 5.9, 3, 100)[0] == pytest.approx([0.5, 4.45])


def test_the_shapes_are_those_of_the_papers_rig():
    shapes = static_shapes(alpha=4.9160, sensor_ratio=1.26)
    assert shapes.stop == pytest.approx(0.071 / 0.1275, abs=1e-5)
    assert shapes.sensor == pytest.approx(0.1496 / 0.1275, abs=1e-3)
    assert np.interp([shapes.stop, 1], shapes.z, shapes.contact) == pytest.approx([0, 1], abs=1e-12)
    assert np.interp(shapes.sensor, shapes.z, shapes.contact) / 1.26 == pytest.approx(1.184, 1e-3)


def test_a_rigs_shapes_are_drawn_in_its_millimetres(compared):
    contact = list(beam_sheets(compared))[-1].panels[1]
    assert {z for z, _ in marked(contact, "stop")} == {71}
    assert marked(contact, "mass") == [pytest.approx((127.5, each), 1e-3) for each in (1, 1.5, 2)]
