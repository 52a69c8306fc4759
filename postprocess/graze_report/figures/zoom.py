"""Finds the places where special points lie too close to be told apart, and room for insets."""
from __future__ import annotations

from dataclasses import replace
from functools import partial
from string import ascii_lowercase
from typing import Sequence

import numpy as np

from ..curve import Curve, SpecialPoint
from ..store import Array
from .curves import coordinates
from .sheet import Box, Panel, Sheet, around, in_units_of
from .style import UNBOUNDED

MOST_INSETS = 2
_MOST_ZOOMS = 5
_MOST_POINTS = 500
_MOST_WITH_DETAILS = 2  # Panels of a sheet, before those that enlarge them.
_LEAST_GAIN = 1.3  # An inset enlarges by so much, both across and up.
# These are fractions of the panel.
_INSET_SIZES = np.array([[0.44, 0.44], [0.36, 0.4], [0.29, 0.32], [0.22, 0.26]])
_CLOSE = np.array([0.035, 0.05])
_BAND = 0.2  # A crowd is no thicker than this.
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


def _crowds(curves: Sequence[Curve], columns: Sequence[str], box: Box, outer: bool) -> list[Box]:
    """Those of the most points first. Outermost, the crowds of a cascade are taken as one."""
    # A touch that is listed under two kinds is no crowd.
    once = {(id(curve), point.point): point for curve in curves for point in curve.bifurcations}
    special = list(once.values())[:_MOST_POINTS]
    places = in_units_of(box, np.reshape([[each[c] for c in columns] for each in special], (-1, 2)))
    seen = np.flatnonzero(np.all(np.abs(places - 0.5) <= 0.5, axis=1))
    clusters = sorted(_clusters(places[seen]), key=len, reverse=True)
    several = [cluster for cluster in clusters if len(cluster) > 1]
    for band in (clusters, several) if outer else ():
        across, up = np.ptp(places[seen[np.concatenate(band)]], axis=0) if band else (0, 0)
        # Points that lie apart, from side to side, are only level: they touch the same limit.
        if len(band) > 3 and up < _BAND and (several or across < 1 - _BAND):
            clusters = [np.sort(np.concatenate(band))]
            break
    crowds = []
    for cluster in clusters:
        members = [special[k] for k in seen[cluster]]
        # Points of different curves that agree to plotting accuracy are one point to the reader.
        least = 1e-9 if len({id(each.curve) for each in members}) < len(members) else 1e-4
        extent = np.ptp(places[seen[cluster]], axis=0)
        if extent.max() > least and extent.min() < _BAND:
            margin = 0.6 if len(members) == 2 else 0.25
            x, y = _patch(members, columns, box).T
            crowds.append((around(x, margin), around(y, margin)))
    return crowds


def find_zooms(curves: Sequence[Curve], columns: Sequence[str], box: Box) -> list[Box]:
    """Boxes around the crowds of special points, and then around the crowds within those."""
    outer = _crowds(curves, columns, box, True)[:_MOST_ZOOMS]
    inner = [each for zoom in outer for each in _crowds(curves, columns, zoom, False)]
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


def _inset_sizes(panel: Panel, zoom: Box) -> Array:
    """Those that would enlarge it."""
    extent = np.ptp(in_units_of(panel.box(), np.transpose(zoom)), axis=0)
    sizes: Array = _INSET_SIZES[np.all(_INSET_SIZES >= _LEAST_GAIN * extent, axis=1)]
    return sizes


def _clipped(zoom: Box, box: Box) -> Box:
    x, y = ((max(own[0], most[0]), min(own[1], most[1])) for own, most in zip(zoom, box))
    return x, y


def _detail(panel: Panel, zoom: Box, letter: str) -> Panel:
    inner = [each for each in panel.zooms
             if np.all(np.abs(in_units_of(zoom, np.transpose(each)) - 0.5) <= 0.5) and each != zoom]
    x_range, y_range = _clipped(zoom, panel.box())
    return replace(panel, title=f"the box in ({letter})", x_range=x_range, y_range=y_range,
                   zooms=inner, is_detail=True, remark="",
                   marks=[marks for marks in panel.marks if marks.kind != UNBOUNDED])


def with_details(sheet: Sheet) -> Sheet:
    """A zoom that is too large for an inset gets a panel of its own, if the sheet has few."""
    if len(sheet.panels) > _MOST_WITH_DETAILS:
        return sheet
    wholes, details = [], []
    for letter, panel in zip(ascii_lowercase, sheet.panels):
        large = [zoom for zoom in panel.zooms if not len(_inset_sizes(panel, zoom))][:1]
        own = [_detail(panel, zoom, letter) for zoom in large]
        rest = [zoom for zoom in panel.zooms if not any(zoom in each.zooms for each in own)]
        wholes.append(replace(panel, zooms=rest, frames=[each.box() for each in own]))
        details += own
    return replace(sheet, panels=wholes + details)


def place_insets(panel: Panel) -> list[tuple[Box, Array, Array]]:
    """The first zoom, and others if there is room, with their lower left corners and sizes."""
    zooms = [zoom for zoom in panel.zooms if len(_inset_sizes(panel, zoom))][:MOST_INSETS]
    ink = ink_of(panel, panel.box()) if zooms else np.empty((0, 2))
    placed: list[tuple[Box, Array, Array]] = []
    for zoom in zooms:
        target = in_units_of(panel.box(), np.mean(zoom, axis=1))
        corner, size, hidden = _best_place(ink, target, _inset_sizes(panel, zoom))
        if hidden and (placed or panel.is_detail):
            break
        placed.append((zoom, corner, size))
        across, up = np.linspace(corner - _TICK_ROOM, corner + size, 4).T
        ink = np.concatenate([ink, [(x, y) for x in across for y in up]])
    return placed
