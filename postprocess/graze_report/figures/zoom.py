"""Finds the places where special points lie too close to be told apart, and room for insets."""
from __future__ import annotations

from functools import partial
from typing import Sequence

import numpy as np

from ..curve import Curve, SpecialPoint
from ..store import Array
from .curves import coordinates
from .sheet import Box, Panel, around, in_units_of

MOST_INSETS = 2
_MOST_ZOOMS = 5
_MOST_POINTS = 500
# These are fractions of the panel.
_INSET_SIZES = np.array([[0.44, 0.44], [0.36, 0.4], [0.29, 0.32]])
_CLOSE = np.array([0.035, 0.05])
_TICK_ROOM = np.array([0.12, 0.09])


def _clusters(points: Array) -> list[Array]:
    """The groups of points, in the unit square, that chains of close neighbours join."""
    close = np.all(np.abs(points[:, None] - points) < _CLOSE, axis=2)
    labels = np.arange(len(points))
    for neighbours in close:
        labels[np.isin(labels, labels[neighbours])] = labels[neighbours].min()
    return [np.flatnonzero(labels == label) for label in np.unique(labels)]


def _patch(members: Sequence[SpecialPoint], columns: Sequence[str], box: Box) -> Array:
    """The points, with the short stretches of curve between them and any small isola whole."""
    parts = []
    for point, following in zip(members, [*members[1:], None]):
        line = coordinates(point.curve, columns)
        stretches = [line] if point.curve.closed else []
        if following and following.curve is point.curve:
            stretches.append(line[point.point:following.point + 1])
        parts += [line[point.point:point.point + 1]]
        parts += [each for each in stretches if np.all(np.ptp(in_units_of(box, each), 0) < _CLOSE)]
    return np.concatenate(parts)


def _crowds(curves: Sequence[Curve], columns: Sequence[str], box: Box) -> list[Box]:
    """Those of the most points first."""
    special = [point for curve in curves for point in curve.bifurcations][:_MOST_POINTS]
    places = in_units_of(box, np.reshape([[each[c] for c in columns] for each in special], (-1, 2)))
    seen = np.flatnonzero(np.all(np.abs(places - 0.5) <= 0.5, axis=1))
    clusters = sorted(_clusters(places[seen]), key=len, reverse=True)
    if len(clusters) > 3 and np.ptp(places[seen, 1]) < 0.15:  # A cascade, in one flat band.
        clusters = [np.arange(len(seen))]
    crowds = []
    for cluster in clusters:
        members = [special[k] for k in seen[cluster]]
        # Points of different curves that agree to plotting accuracy are one point to the reader.
        least = 1e-9 if len({each.curve.row for each in members}) < len(members) else 1e-4
        extent = np.ptp(places[seen[cluster]], axis=0)
        if extent.max() > least and extent.min() < 0.15:
            margin = 0.6 if len(members) == 2 else 0.25
            x, y = _patch(members, columns, box).T
            crowds.append((around(x, margin), around(y, margin)))
    return crowds


def find_zooms(curves: Sequence[Curve], columns: Sequence[str], box: Box) -> list[Box]:
    """Boxes around the crowds of special points, and then around the crowds within those."""
    outer = _crowds(curves, columns, box)[:_MOST_ZOOMS]
    inner = [each for zoom in outer for each in _crowds(curves, columns, zoom)]
    return list(dict.fromkeys(outer + inner))[:_MOST_ZOOMS]


def ink_of(panel: Panel, box: Box) -> Array:
    """Points that cover what the panel draws, at even distances, in units of the box."""
    parts = [np.repeat(np.nan_to_num(in_units_of(box, marks.points), nan=2, posinf=1), 10, axis=0)
             for marks in panel.marks]
    for line in panel.lines:
        points = in_units_of(box, line.points).clip(-1, 2)
        length = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
        if 0 < length[-1] < np.inf:
            samples = np.arange(0, length[-1], 0.01)
            parts.append(np.column_stack([np.interp(samples, length, each) for each in points.T]))
    return np.concatenate([np.empty((0, 2)), *parts])


def _cost(ink: Array, target: Array, size: Array, corner: Array) -> tuple[int, float, float]:
    """First the ink that an inset and its tick labels would hide, then how near it comes to the
    rest, then its distance from what it enlarges."""
    outside = np.maximum(corner - _TICK_ROOM - ink, ink - corner - size).max(axis=1)
    return (int(np.sum(outside < 0.015)), -float(outside.min(initial=0.05)),
            float(np.hypot(*(corner + size / 2 - target))))


def _best_place(ink: Array, target: Array, sizes: Array) -> tuple[Array, Array, int]:
    """The corner and size of the largest inset that hides nothing, or else of the smallest, and
    how much it hides."""
    for size in sizes:
        grid = np.linspace(_TICK_ROOM + 0.02, 0.97 - size, 9)
        cost = partial(_cost, ink, target, size)
        corner = min((np.array([x, y]) for y in grid[:, 1] for x in grid[:, 0]), key=cost)
        if not cost(corner)[0]:
            break
    return corner, size, cost(corner)[0]


def place_insets(panel: Panel) -> list[tuple[Box, Array, Array]]:
    """The first zoom, and others if there is room, with their lower left corners and sizes."""
    zooms = panel.zooms[:MOST_INSETS]
    ink = ink_of(panel, panel.box()) if zooms else np.empty((0, 2))
    placed: list[tuple[Box, Array, Array]] = []
    for zoom in zooms:
        target = in_units_of(panel.box(), np.mean(zoom, axis=1))
        corner, size, hidden = _best_place(ink, target, _INSET_SIZES)
        if placed and hidden:
            break
        placed.append((zoom, corner, size))
        across, up = np.linspace(corner - _TICK_ROOM, corner + size, 4).T
        ink = np.concatenate([ink, [(x, y) for x in across for y in up]])
    return placed
