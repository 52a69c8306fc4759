"""A few points of an orbit's polynomials, whose chords look like the orbit."""
from __future__ import annotations

import math

import numpy as np

from ..curve import Orbit
from ..store import Array

_FINE = 6  # Candidates between two stored samples, which crowd where the orbit changes fast.


def _weights(points: Array, size: Array) -> Array:
    """Of each step, by its length and by how the path bends before it."""
    steps = np.diff(points, axis=0) / size
    weights: Array = 0.1 * np.linalg.norm(steps, axis=1)
    for plane in (steps[:, :2], steps[:, -2:]):  # The page's two plots.
        chords = plane @ [1, 1j]
        angles = np.abs(np.angle(chords[1:] * chords[:-1].conj()))
        weights[1:] += np.sqrt(np.minimum(abs(chords[1:]), abs(chords[:-1])) * angles)
    return weights


def outline(orbit: Orbit, count: int) -> list[Array]:
    """For each stretch between jumps, rows of the time in forcing periods and the first two states.

    A chord of length s that turns through an angle a misses its arc by s a / 8. So the points are
    evenly spaced in the sum of sqrt(s a)."""
    places = np.arange(_FINE * (len(orbit.phase) - 1) + 1) / _FINE
    fine = np.union1d(np.interp(places, np.arange(len(orbit.phase)), orbit.phase),
                      np.linspace(orbit.phase[0], orbit.phase[-1], 4 * count))
    stretches = [np.column_stack([phase / (2 * np.pi), *list(states.values())[:2]])
                 for phase, states in orbit._cut(fine)]
    whole = np.concatenate(stretches)
    moves = np.abs(whole).max(axis=0) > orbit._rounding()  # Or the plots would enlarge noise.
    stretches = [points * moves for points in stretches]
    size = np.ptp(whole, axis=0) + 1e-300
    measures = [np.append(0, np.cumsum(_weights(points, size))) for points in stretches]
    total = sum(measure[-1] for measure in measures)
    kept = []
    for points, measure in zip(stretches, measures):
        levels = np.linspace(0, measure[-1], math.ceil(measure[-1] / total * count))[1:-1]
        kept.append(points[np.union1d(np.searchsorted(measure, levels), [0, len(points) - 1])])
    return kept


def jump_ends(orbit: Orbit) -> Array:
    """Rows like those of `outline`: before and after each jump."""
    return np.array([[jump.phase / (2 * np.pi), *list(side.values())[:2]]
                     for jump in orbit.jumps for side in (jump.before, jump.after)])
