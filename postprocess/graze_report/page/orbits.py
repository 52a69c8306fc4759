"""A few points of an orbit's polynomials, whose chords look like the orbit."""
from __future__ import annotations

import numpy as np

from ..curve import Orbit
from ..store import Array

_FINE = 6  # Candidates between two stored samples, which crowd where the orbit changes fast.


def outline(orbit: Orbit, count: int) -> Array:
    """Rows of the time in forcing periods and the first two states.

    A chord of length s that turns through an angle a misses its arc by s a / 8. So the points are
    evenly spaced in the sum of sqrt(s a)."""
    places = np.arange(_FINE * (len(orbit.phase) - 1) + 1) / _FINE
    phase = np.union1d(np.interp(places, np.arange(len(orbit.phase)), orbit.phase),
                       np.linspace(orbit.phase[0], orbit.phase[-1], 4 * count))
    points = np.column_stack([phase / (2 * np.pi), *list(orbit(phase).values())[:2]])
    steps = np.diff(points, axis=0) / (np.ptp(points, axis=0) + 1e-300)
    lengths = np.linalg.norm(steps, axis=1)
    weights = 0.1 * lengths
    for plane in (steps[:, :2], steps[:, -2:]):  # The page's two plots.
        chords = plane @ [1, 1j]
        angles = np.abs(np.angle(chords[1:] * chords[:-1].conj()))
        weights[1:] += np.sqrt(np.minimum(abs(chords[1:]), abs(chords[:-1])) * angles)
    measure = np.append(0, np.cumsum(weights))
    inner = np.searchsorted(measure, np.linspace(0, measure[-1], count)[1:-1])
    kept: Array = points[np.union1d(inner, [0, len(points) - 1])]
    return kept
