"""From curves to lines and marks."""
from __future__ import annotations

from dataclasses import replace
from typing import Iterable, Sequence

import numpy as np

from ..curve import ORDINARY_ENDS, Curve
from ..notation import words
from ..store import Array
from .interpolation import PIECES, smooth_line
from .sheet import Line, Marks
from .style import ENDED_EARLY, branch_colours, locus_colour


def coordinates(curve: Curve, columns: Sequence[str]) -> Array:
    return np.column_stack([curve[column] for column in columns])


def stable_steps(curve: Curve) -> Array:
    """Whether the orbits between each point and the next are stable.

    Stability changes at special points only, where `stable` is false, so either end's word counts.
    Between two special points the multipliers decide."""
    steps: Array = curve.stable[:-1] | curve.stable[1:]
    places = {point.point for point in curve.bifurcations}
    for place in places:
        if place + 1 in places:
            steps[place] = np.abs(curve.multipliers[place:place + 2, 0]).mean() < 1 - 1e-6
    return steps


def _branch_name(curve: Curve) -> str:
    if curve.periods > 1:
        return f"period {curve.periods}"
    return "side branch" if curve.depth > 0 else ""


def branch_lines(curve: Curve, columns: Sequence[str], colour: str | None = None) -> list[Line]:
    """Solid where stable and dashed where not. A line of a given colour has no label."""
    if len(curve) < 2:
        return []
    points, steps = smooth_line(curve, columns), stable_steps(curve)
    changes = [0, *(np.flatnonzero(steps[1:] != steps[:-1]) + 1), len(steps)]
    stable_colour, unstable_colour = branch_colours(curve.periods, curve.depth)
    lines = []
    for first, last in zip(changes, changes[1:]):
        own, dash, state = ((stable_colour, "solid", "stable") if steps[first]
                            else (unstable_colour, "dashed", "unstable"))
        label = "" if colour else ", ".join(filter(None, (_branch_name(curve), state)))
        run = points[PIECES * first:PIECES * last + 1]
        lines.append(Line(run, colour or own, dash, label=label))
    return lines


def locus_line(curve: Curve, columns: Sequence[str], width: float = 1.2) -> Line:
    return Line(smooth_line(curve, columns), locus_colour(curve.kind), width=width,
                label=words(curve.kind))


def restyled(lines: Iterable[Line], width: float) -> list[Line]:
    return [replace(line, width=width) for line in lines]


def curve_marks(curves: Iterable[Curve], columns: Sequence[str],
                colour: str | None = None) -> list[Marks]:
    """The special points, and the ends at which a curve stopped early."""
    found: dict[str, list[Array]] = {}
    for curve in filter(len, curves):
        points = coordinates(curve, columns)
        for point in curve.special:
            found.setdefault(point.kind, []).append(points[point.point])
        for reason, end in zip(curve.ends, points[[0, -1]]):
            if reason not in ORDINARY_ENDS:
                found.setdefault(ENDED_EARLY, []).append(end)
    return [Marks(np.array(points), kind, None if kind == ENDED_EARLY else colour, words(kind))
            for kind, points in found.items()]
