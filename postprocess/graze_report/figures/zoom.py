"""Finds the places where special points lie too close to be told apart, and room for insets."""
from __future__ import annotations

from functools import partial
from typing import Iterable, Sequence

import numpy as np

from ..curve import Curve
from ..store import Array
from .curves import coordinates
from .sheet import Box, Panel, around, in_units_of

MOST_INSETS = 2
# These are fractions of the panel.
_INSET_SIZES = np.array([[0.44, 0.44], [0.36, 0.4], [0.29, 0.32]])
_CLOSE = np.array([0.035, 0.08])
_TICK_ROOM = np.array([0.12, 0.09])


def _crowded_stretches(curve: Curve, columns: Sequence[str], box: Box) -> list[Array]:
    """The parts of a curve that pass two or more special points within a small patch."""
    if len(curve.special) < 2:
        return []
    points = coordinates(curve, columns)
    scaled = in_units_of(box, points)
    runs: list[list[int]] = []
    for place in (point.point for point in curve.special):
        if runs and np.all(np.ptp(scaled[runs[-1][0]:place + 1], axis=0) < _CLOSE):
            runs[-1].append(place)
        else:
            runs.append([place])
    if curve.closed and np.all(np.ptp(scaled, axis=0) < _CLOSE):
        return [points]
    return [points[run[0]:run[-1] + 1] for run in runs
            if run[-1] > run[0] and np.all(np.abs(scaled[run[0]] - 0.5) <= 0.5)]


def find_zooms(curves: Iterable[Curve], columns: Sequence[str], box: Box) -> list[Box]:
    """Boxes around the crowded stretches, smallest first. Neighbours share one."""
    patches: list[Array] = []
    for curve in curves:
        for stretch in _crowded_stretches(curve, columns, box):
            for k, patch in enumerate(patches):
                joined = np.concatenate([patch, stretch])
                if np.all(np.ptp(in_units_of(box, joined), axis=0) < 2 * _CLOSE):
                    patches[k] = joined
                    break
            else:
                patches.append(stretch)
    patches.sort(key=lambda patch: float(np.ptp(in_units_of(box, patch), axis=0).max()))
    return [(around(patch[:, 0], 0.6), around(patch[:, 1], 0.6)) for patch in patches]


def _ink(panel: Panel) -> Array:
    """Points that cover what the panel draws, at even distances, in its unit square."""
    box = panel.box()
    parts = [np.repeat(in_units_of(box, marks.points), 10, axis=0) for marks in panel.marks]
    for line in panel.lines:
        points = in_units_of(box, line.points).clip(-1, 2)
        length = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
        if 0 < length[-1] < np.inf:
            samples = np.arange(0, length[-1], 0.01)
            parts.append(np.column_stack([np.interp(samples, length, each) for each in points.T]))
    return np.concatenate([np.empty((0, 2)), *parts])


def _clearance(ink: Array, corner: Array, size: Array) -> tuple[int, float]:
    """Less the ink that an inset and its tick labels would hide, and its distance from the ink."""
    outside = np.maximum(corner - _TICK_ROOM - ink, ink - corner - size).max(axis=1)
    return -int(np.sum(outside < 0.015)), round(float(outside.min(initial=1.0)), 2)


def _best_place(ink: Array, sizes: Array) -> tuple[Array, Array, int]:
    """The corner and size of the largest inset that hides nothing, or else of the smallest, and
    how much it hides."""
    for size in sizes:
        grid = np.linspace(_TICK_ROOM + 0.02, 0.97 - size, 9)
        corners = [np.array([x, y]) for y in grid[::-1, 1] for x in grid[:, 0]]
        corner = max(corners, key=partial(_clearance, ink, size=size))
        hidden = -_clearance(ink, corner, size)[0]
        if not hidden:
            break
    return corner, size, hidden


def place_insets(panel: Panel) -> list[tuple[Box, Array, Array]]:
    """The first zoom, and others if there is room, with their lower left corners and sizes."""
    zooms = panel.zooms[:MOST_INSETS]
    ink = _ink(panel) if zooms else np.empty((0, 2))
    placed: list[tuple[Box, Array, Array]] = []
    for zoom in zooms:
        corner, size, hidden = _best_place(ink, _INSET_SIZES[-1:] if zooms[1:] else _INSET_SIZES)
        if placed and hidden:
            break
        placed.append((zoom, corner, size))
        across, up = np.linspace(corner - _TICK_ROOM, corner + size, 4).T
        ink = np.concatenate([ink, [(x, y) for x in across for y in up]])
    return placed
