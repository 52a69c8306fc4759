"""A smooth line through a curve's points. Continuation takes steps too long to join with chords:
near a cusp, the chords of its two sides would cross.

Each coordinate is a piecewise cubic with the slopes of the parabolas through neighbouring points.
A step's length is the root of its chord's, which keeps the sharp tip of a resonance from bulging.
The slopes are limited so that the line turns only where the points do, and is level at a special
point that is an extreme: it never passes a fold, or shows a false one.

A step leaves a gap if a coordinate has no value at one of its ends, or is a phase that wraps in it.
"""
from __future__ import annotations

from typing import Sequence

import numpy as np

from ..curve import Curve
from ..store import Array

PIECES = 4  # For each step, so that point k of the curve is point PIECES * k of its line.
_WRAPPED = 0.45  # Of a turn. A phase also jumps, by half a turn, where its harmonic changes sign.


def _slopes(secants: Array, lengths: Array, located: Array) -> Array:
    """At the points of a stretch without corners. `located` marks its special points."""
    if len(secants) == 1:
        return np.repeat(secants, 2, axis=0)
    before, after = secants[:-1], secants[1:]
    inner = (lengths[1:] * before + lengths[:-1] * after) / (lengths[1:] + lengths[:-1])
    slopes = np.concatenate([2 * secants[:1] - inner[:1], inner, 2 * secants[-1:] - inner[-1:]])

    before, after = np.concatenate([secants[:1], secants]), np.concatenate([secants, secants[-1:]])
    turns = before * after < 0
    bound = np.where(turns, 0, 3 * np.minimum(np.abs(before), np.abs(after)))
    limited = np.sign(after) * np.clip(np.sign(after) * slopes, 0, bound)
    # An extreme that was not located, such as a resonance's peak, lies between points.
    unlocated = np.pad(turns & ~located[:, None], ((1, 1), (0, 0)))
    free = (unlocated[:-2] | unlocated[1:-1] | unlocated[2:]) & ~(turns & located[:, None])
    return np.where(free, slopes, limited)


def _cubics(points: Array, lengths: Array, located: Array) -> Array:
    """Without the last point."""
    steps = np.diff(points, axis=0)
    slopes = _slopes(steps / lengths, lengths, located)
    t = np.arange(PIECES)[:, None, None] / PIECES
    values = (points[:-1] + t * t * (3 - 2 * t) * steps
              + t * (1 - t) * lengths * ((1 - t) * slopes[:-1] - t * slopes[1:]))
    line: Array = values.transpose(1, 0, 2).reshape(-1, points.shape[1])
    return line


def _gaps(curve: Curve, columns: Sequence[str], points: Array) -> Array:
    wraps = [abs(curve._store.wraps.get(column, 0)) or np.inf for column in columns]
    return np.flatnonzero(~np.all(np.abs(np.diff(points, axis=0)) < _WRAPPED * np.array(wraps), 1))


def unbroken(line: Array) -> list[Array]:
    """The parts of a line between its gaps."""
    whole = np.pad(np.isfinite(line).all(axis=1), 1)
    ends = np.flatnonzero(whole[1:] != whole[:-1]).reshape(-1, 2)
    return [line[first:end] for first, end in ends if end - first > 1]


def smooth_line(curve: Curve, columns: Sequence[str]) -> Array:
    """With NaN in its gaps."""
    points = np.column_stack([curve[column] for column in columns])
    points[~np.isfinite(points)] = np.nan
    if len(curve) < 2:
        return points
    whole = np.column_stack([curve[column] for column in (*curve.free, "amplitude")])
    extent = np.maximum(np.ptp(whole, axis=0), 1e-4 * np.abs(whole).max(axis=0) + 1e-300)
    chords = np.linalg.norm(np.diff(whole, axis=0) / extent, axis=1, keepdims=True)
    lengths = np.sqrt(chords + 1e-14)
    located = np.isin(np.arange(len(curve)),
                      [point.point for point in curve.special if point.kind != "mark"])
    gaps = _gaps(curve, columns, points)
    corners = {point.point for point in curve.special if point.kind in ("grazing", "sticking")}
    ends = sorted({0, len(curve) - 1} | corners | {*gaps, *(gaps + 1)})
    stretches = [_cubics(points[first:last + 1], lengths[first:last], located[first:last + 1])
                 for first, last in zip(ends, ends[1:])]
    line = np.concatenate([*stretches, points[-1:]])
    line[::PIECES] = points
    line[PIECES * gaps[:, None] + np.arange(1, PIECES)] = np.nan
    return line
