"""The built-in beam itself: its smoothing, its restoring force and its shapes."""
from __future__ import annotations

import math
from typing import Iterator, NamedTuple

import numpy as np

from ..notation import SMOOTHING, plain_values, tex_values
from ..result import Result
from ..sampling import spread
from ..store import Array, Table
from .sheet import BLUE, GREY, INK, SERIES, Line, Marks, Panel, Sheet

_UNSMOOTHED = "unsmoothed"


def contact_weight(x: Array, log10_p: float) -> Array:
    """1 - H = (x^2)^p / (1 + (x^2)^p), as a function of p ln|x| that cannot overflow."""
    with np.errstate(divide="ignore"):
        weight: Array = 0.5 * (1 + np.tanh(10.0 ** log10_p * np.log(np.abs(x))))
    return weight


def restoring_force(x: Array, alpha: float, log10_p: float, k: float) -> tuple[Array, Array]:
    """x + (1 - H) alpha (x - tanh K x), and its slope, for x > 0."""
    weight, sign = contact_weight(x, log10_p), np.tanh(k * x)
    weight_slope = 2 * 10.0 ** log10_p * weight * (1 - weight) / x
    return (x + alpha * weight * (x - sign),
            1 + alpha * (weight_slope * (x - sign) + weight * (1 - k * (1 - sign ** 2))))


def _line(x: Array, y: Array, colour: str, label: str) -> Line:
    return Line(np.column_stack([x, y]), colour, label=label)


def _limit(*corners: tuple[float, float]) -> Line:
    return Line(np.array(corners), INK, "limit", 0.9, _UNSMOOTHED)


def _switching_function() -> Sheet:
    x = np.linspace(-2.5, 2.5, 2001)
    lines = [_line(x, 1 - contact_weight(x, log10_p), colour, tex_values({SMOOTHING: log10_p}))
             for log10_p, colour in zip((0.3, 0.5, 1, 2), SERIES)]
    lines.append(_limit((-2.5, 0), (-1, 0), (-1, 1), (1, 1), (1, 0), (2.5, 0)))
    return Sheet("switching-function", "The weight H of free flight, and the step it tends to.",
                 [Panel(("$x$", "$H(x, p)$"), lines=lines, x_range=(-2.5, 2.5))])


def _tanh_term() -> Sheet:
    x = np.linspace(-2.5, 2.5, 2001)
    weight = contact_weight(x, 2)
    lines = [Line(np.column_stack([x, weight * np.tanh(k * x)]), colour, width=width,
                  label=f"$K$ = {k}")
             for k, colour, width in zip((0.5, 1, 5, 100), SERIES, (1.1, 1.1, 2.8, 1.3))]
    lines.append(Line(np.column_stack([x, weight * np.sign(x)]), INK, "dotted", 0.9,
                      r"sgn $x$ for tanh $Kx$"))
    lines.append(_limit((-2.5, -1), (-1, -1), (-1, 0), (1, 0), (1, 1), (2.5, 1)))
    return Sheet("tanh-term", "The smoothed sign function in the contact force, at p = 100.",
                 [Panel(("$x$", r"$(1 - H)\,\tanh Kx$"), lines=lines, x_range=(-2.5, 2.5))])


def _used(result: Result, sections: Table, name: str, most: int) -> list[float]:
    """Some of the finite values that a parameter takes in the result."""
    ends = [end for study in result.studies.values() if study.vary.parameter == name
            for end in (study.vary.low, study.vary.high)]
    values = np.unique(np.append(sections[name], ends))
    values = values[np.isfinite(values)]
    return [float(value) for value in values[spread(len(values), most)]]


def _restoring_forces(result: Result, sections: Table) -> Sheet:
    sharpness = _used(result, sections, SMOOTHING, 3)
    sharpness += [value for value in (1.1, 2, 1.5, 0.5) if value not in sharpness]
    k = _used(result, sections, "K", 1)[0]
    low, high = 0.7, 1.2
    x = np.union1d(np.linspace(low, high, 501), 1 + np.linspace(-0.2, 0.2, 401) ** 3)
    panels = []
    for alpha in _used(result, sections, "alpha", 3):
        pair = [Panel(("$x$", label), tex_values({"alpha": alpha}), x_range=(low, high))
                for label in ("restoring force", "slope of the restoring force")]
        for log10_p, colour in zip(sorted(sharpness[:4]), SERIES):
            for panel, y in zip(pair, restoring_force(x, alpha, log10_p, k)):
                panel.lines.append(_line(x, y, colour, tex_values({SMOOTHING: log10_p})))
        pair[0].lines.append(_limit((low, low), (1, 1), (high, high + alpha * (high - 1))))
        pair[1].lines.append(_limit((low, 1), (1, 1), (1, 1 + alpha), (high, 1 + alpha)))
        panels += pair
    return Sheet("restoring-force",
                 f"The elastic force near the stop, at {plain_values({'K': k})}. Where smoothing "
                 "takes the slope below 1 the spring softens, which can induce folds.", panels)


class Shapes(NamedTuple):
    """Deflections that are 1 at the mass, and the places along the beam that matter."""

    z: Array
    free: Array
    contact: Array
    stop: float
    mass: float
    sensor: float


def static_shapes(alpha: float, sensor_ratio: float) -> Shapes:
    """Under a load at the mass (z = 1), with the stop at the gamma that gives this stiffness:
    1 / (1 + alpha) = 1 - gamma (3 - gamma)^2 / 4."""
    def deflection(z: Array, load_at: float) -> Array:
        return np.where(z < load_at, z ** 2 * (3 * load_at - z), load_at ** 2 * (3 * z - load_at))

    stop = 2 + 2 * math.cos((math.acos((alpha - 1) / (alpha + 1)) + 2 * math.pi) / 3)
    z = np.union1d(np.linspace(0, max(1, (2 * sensor_ratio + 1) / 3), 200), [stop, 1])
    free = deflection(z, 1) / 2
    contact = free - deflection(z, stop) * (3 - stop) / (4 * stop)
    return Shapes(z, free, (1 + alpha) * contact, stop, 1, float(np.interp(sensor_ratio, free, z)))


def _rig_shapes(result: Result) -> Shapes:
    shapes, rig = result.table("beam_shapes"), result.table("rig")
    values = dict(zip(rig["quantity"], np.where(np.isnan(rig["theory"]), rig["measured"],
                                                rig["theory"])))
    stop, mass, sensor = (values[f"{part}_position"] for part in ("stop", "mass", "sensor"))
    return Shapes(shapes["z_mm"], shapes["free"], shapes["contact"], stop, mass, sensor)


def _shapes_sheet(shapes: Shapes, z_label: str, source: str) -> Sheet:
    def at(z: float, deflection: Array) -> Array:
        return np.array([[z, np.interp(z, shapes.z, deflection)]])

    panels = []
    for title, amplitudes in (("free flight", (0.5, 1)), ("contact", (1, 1.5, 2))):
        panel = Panel((z_label, r"deflection / $\Delta$"), title)
        for amplitude in amplitudes:
            bent = min(amplitude, 1) * shapes.free + max(amplitude - 1, 0) * shapes.contact
            colour, label = (GREY, "grazing") if amplitude == 1 else (BLUE, "beam")
            panel.lines.append(Line(np.column_stack([shapes.z, bent]), colour, width=1.6,
                                    label=label))
            panel.marks += [Marks(at(shapes.mass, bent), "mass", label="mass"),
                            Marks(at(shapes.sensor, bent), "sensor", label="sensor")]
        stop = at(shapes.stop, shapes.free)
        panel.marks.append(Marks(np.concatenate([stop, stop * [1, -1]]), "stop", label="stops"))
        panels.append(panel)
    panels[0].y_range = panels[1].box()[1]
    return Sheet("beam-shapes", f"The beam in free flight and in contact, {source}.", panels)


def beam_sheets(result: Result) -> Iterator[Sheet]:
    sections = result.table("sections")
    yield _switching_function()
    yield _tanh_term()
    yield _restoring_forces(result, sections)
    if "beam_shapes" in result.extra_tables:
        yield _shapes_sheet(_rig_shapes(result), "$z$ (mm)", "for the rig")
        return
    values = {name: _used(result, sections, name, 3)[0] for name in ("alpha", "sensor_ratio")}
    if values["alpha"] > 0:  # No position of a stop softens the beam.
        yield _shapes_sheet(static_shapes(values["alpha"], values["sensor_ratio"]), "$z / L_m$",
                            f"with the stop and the sensor placed to give {plain_values(values)}")
