"""A periodic orbit, as the piecewise polynomial that was computed.

Each mesh interval is stored as its start and its Gauss-Legendre points, which determine its
polynomial. One last sample ends the period.
"""
from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
from numpy.polynomial import legendre

from .store import Array, Table

_DEGREE = 7
_NODES = np.append(-1.0, legendre.leggauss(_DEGREE)[0])  # On [-1, 1].
_TO_LEGENDRE = np.linalg.inv(legendre.legvander(_NODES, _DEGREE))


@dataclass(frozen=True)
class Orbit:
    """One whole period. `states` has a column for each state, by name, at the mesh's uneven values
    of `phase`: take means from `evenly`. An angle that turns ends that many times 2 pi from where
    it began."""

    phase: Array
    states: Table

    def __call__(self, phase: npt.ArrayLike) -> Table:
        """The states at any forcing phases, in arrays of their shape."""
        edges = self._edges()
        laps, within = np.divmod(np.asarray(phase, float) - edges[0], edges[-1] - edges[0])
        within = within + edges[0]
        # At grazing a segment has no length, and rounding may even reverse it.
        kept = np.flatnonzero(np.diff(edges) > 0)
        starts = np.maximum.accumulate(edges[kept])
        interval = kept[np.searchsorted(starts[1:], within, side="right")]
        local = 2 * (within - edges[interval]) / np.diff(edges)[interval] - 1
        states = {}
        for name, values in self.states.items():
            series = _TO_LEGENDRE @ values[:-1].reshape(-1, len(_NODES)).T
            states[name] = (legendre.legval(local, series[:, interval], tensor=False)
                            + laps * (values[-1] - values[0]))
        return states

    def evenly(self, count: int = 1024) -> tuple[Array, Table]:
        """Evenly spaced phases from 0 over one period, without its end, and the states there.
        Their plain mean, rms and FFT are those of the orbit."""
        if count < 1:
            raise ValueError(f"count must be at least 1, not {count}")
        phase = np.linspace(0, self.phase[-1] - self.phase[0], count, endpoint=False)
        return phase, self(phase)

    def _edges(self) -> Array:
        edges = self.phase[::len(_NODES)]
        nodes = edges[:-1, None] + np.diff(edges)[:, None] * (_NODES + 1) / 2
        if (len(edges) < 2 or nodes.size != len(self.phase) - 1
                or not np.allclose(nodes.ravel(), self.phase[:-1], rtol=1e-12, atol=1e-12)):
            raise ValueError("these phases are not the nodes of an orbit that graze computed")
        return edges
