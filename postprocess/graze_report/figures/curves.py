"""From curves to lines and marks."""
from __future__ import annotations

from dataclasses import replace
from typing import Iterable, Sequence

import numpy as np

from ..curve import CHATTER, ORDINARY_ENDS, Curve, SpecialPoint
from ..notation import words
from ..store import Array
from ..view import BACKBONE, PEAK
from .interpolation import PIECES, smooth_line, unbroken
from .palette import PLAIN, Palette, type_of
from .sheet import Line, Marks, Tag
from .style import ENDED_EARLY, STABLE_MARK, UNSTABLE_MARK, locus_colour

_TAG_PLACES = np.array([5, 4, 6, 3, 7, 2, 8, 1, 9, 0, 10]) / 10
_STICKING_LOCUS = "sticking_locus"


def coordinates(curve: Curve, columns: Sequence[str]) -> Array:
    return np.column_stack([curve[column] for column in columns])


def stable_steps(curve: Curve) -> Array:
    """Whether the orbits between each point and the next are stable.

    Stability changes at special points only, where `stable` is false, so either end's word counts.
    Between two special points the multipliers decide, but for those that are exactly 1 at both:
    a slider that does not slip can rest anywhere."""
    steps: Array = curve.stable[:-1] | curve.stable[1:]
    places = {point.point for point in curve.bifurcations}
    for place in places:
        if place + 1 in places:
            pair = curve.multipliers[place:place + 2]
            steps[place] = np.all(np.abs(pair[:, (pair != 1).any(axis=0)]).mean(axis=0) < 1 - 1e-6)
    return steps


def branch_lines(curve: Curve, columns: Sequence[str], paint: Palette | str) -> list[Line]:
    """Solid where stable and dashed where not. A line of one given colour has no label."""
    if len(curve) < 2:
        return []
    points, steps = smooth_line(curve, columns), stable_steps(curve)
    forwards = np.diff(curve[columns[0]]) > 0
    # A dashed line that turned back could fill its own gaps, so it ends there.
    ends = (steps[1:] != steps[:-1]) | (~steps[1:] & (forwards[1:] != forwards[:-1]))
    changes = [0, *(np.flatnonzero(ends) + 1), len(steps)]
    name, *colours = ("", paint, paint) if isinstance(paint, str) else paint.branch(curve)
    lines = []
    for first, last in zip(changes, changes[1:]):
        colour, dash, state = ((colours[0], "solid", "stable") if steps[first]
                               else (colours[1], "dashed", "unstable"))
        if isinstance(paint, str):
            label = ""
        else:
            label = name if name and paint.crowded else ", ".join(filter(None, (name, state)))
        lines += [Line(part, colour, dash, label=label)
                  for part in unbroken(points[PIECES * first:PIECES * last + 1])]
    return lines


def _along(points: Array) -> Array:
    """Places at even distances, the middle first: computed points crowd where marks do."""
    steps = np.diff(points, axis=0) / (np.ptp(points, axis=0) + 1e-300)
    length = np.append(0, np.cumsum(np.linalg.norm(steps, axis=1)))
    return np.column_stack([np.interp(_TAG_PLACES * length[-1], length, each) for each in points.T])


def branch_tags(curves: Iterable[Curve], columns: Sequence[str], paint: Palette | str) -> list[Tag]:
    """The periods of each branch that is not plain, beside its widest stable part if it has one."""
    tags = []
    for curve in curves:
        own = type_of(curve)
        if own != PLAIN and (lines := branch_lines(curve, columns, paint)):
            line = max(lines, key=lambda each: (each.dash == "solid", np.ptp(each.points[:, 0])))
            tags.append(Tag(_along(line.points), own.tag, line.colour))
    return tags


def locus_lines(loci: Iterable[Curve], columns: Sequence[str], width: float = 1.2) -> list[Line]:
    """A sticking locus may be a grazing locus too, which then shows through its gaps."""
    return [Line(part, locus_colour(locus.kind),
                 "dash-dot" if locus.kind in (BACKBONE, _STICKING_LOCUS) else "solid",
                 width, words(locus.kind))
            for locus in sorted(loci, key=lambda each: each.kind == _STICKING_LOCUS)
            for part in unbroken(smooth_line(locus, columns))]


def restyled(lines: Iterable[Line], width: float) -> list[Line]:
    return [replace(line, width=width) for line in lines]


def shown_kind(point: SpecialPoint) -> str:
    if point.kind != "mark":
        return point.kind
    return STABLE_MARK if point.curve.stable[point.point] else UNSTABLE_MARK


def curve_marks(curves: Iterable[Curve], columns: Sequence[str], colour: str | None = None,
                peaks: bool = False) -> list[Marks]:
    """The special points, and the ends at which a curve stopped early or ran into chatter."""
    found: dict[str, list[Array]] = {}
    for curve in filter(len, curves):
        points = coordinates(curve, columns)
        for point in curve.special:
            if (peaks or point.kind != PEAK) and np.isfinite(points[point.point]).all():
                found.setdefault(shown_kind(point), []).append(points[point.point])
        for reason, end in zip(curve.ends, points[[0, -1]]):
            if (reason == CHATTER or reason not in ORDINARY_ENDS) and np.isfinite(end).all():
                found.setdefault(CHATTER if reason == CHATTER else ENDED_EARLY, []).append(end)
    uncoloured = ENDED_EARLY, CHATTER, UNSTABLE_MARK
    return [Marks(np.array(points), kind, None if kind in uncoloured else colour,
                  "ends in chatter" if kind == CHATTER else words(kind))
            for kind, points in found.items()]
