"""A periodic orbit, as the piecewise polynomial that was computed.

Each mesh interval is stored as its start and its Gauss-Legendre points, which determine its
polynomial. One last sample ends the period. At an impact, an interval starts with the state after
the jump, and the polynomial of the one before ends in the state before it.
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
_LEAST_JUMP = 1e-9  # Of the state's size.


@dataclass(frozen=True)
class Jump:
    """The states just before an impact and just after it."""

    phase: float
    before: dict[str, float]
    after: dict[str, float]


def _series(values: Array) -> Array:
    """A column of Legendre coefficients for each interval."""
    series: Array = _TO_LEGENDRE @ values[:-1].reshape(-1, len(_NODES)).T
    return series


@dataclass(frozen=True)
class Orbit:
    """One whole period. `states` has a column for each state, by name, at the mesh's uneven values
    of `phase`: take means from `evenly`. An angle that turns ends that many times 2 pi from where
    it began."""

    phase: Array
    states: Table

    def __call__(self, phase: npt.ArrayLike) -> Table:
        """The states at any forcing phases, in arrays of their shape. At a jump, those after it."""
        edges, phase = self._edges(), np.asarray(phase, float)
        laps = (phase - edges[0]) // (edges[-1] - edges[0])
        within = phase - laps * (edges[-1] - edges[0])
        # At grazing a segment has no length, and rounding may even reverse it.
        kept = np.flatnonzero(np.diff(edges) > 0)
        starts = np.maximum.accumulate(edges[kept])
        interval = kept[np.searchsorted(starts[1:], within, side="right")]
        local = np.clip(2 * (within - edges[interval]) / np.diff(edges)[interval] - 1, -1, 1)
        return {name: (legendre.legval(local, _series(values)[:, interval], tensor=False)
                       + laps * (values[-1] - values[0])) for name, values in self.states.items()}

    def evenly(self, count: int = 1024) -> tuple[Array, Table]:
        """Evenly spaced phases from 0 over one period, without its end, and the states there.
        Their plain mean, rms and FFT are those of the orbit."""
        if count < 1:
            raise ValueError(f"count must be at least 1, not {count}")
        phase = np.linspace(0, self.phase[-1] - self.phase[0], count, endpoint=False)
        return phase, self(phase)

    @property
    def jumps(self) -> list[Jump]:
        """In order, after the first of `phase` and up to the last."""
        edges = self._edges()[1:]
        before = np.array([_series(values).sum(axis=0) for values in self.states.values()])
        after = np.array([values[len(_NODES)::len(_NODES)] for values in self.states.values()])
        least = _LEAST_JUMP * np.abs(after).max(axis=1, keepdims=True) + self._rounding()
        return [Jump(float(edges[k]), dict(zip(self.states, before[:, k].tolist())),
                     dict(zip(self.states, after[:, k].tolist())))
                for k in np.flatnonzero((np.abs(after - before) > least).any(axis=0))]

    def stretches(self, count: int = 1024) -> list[tuple[Array, Table]]:
        """Phases and states to plot: `count` even steps over the period of `phase`, cut at the
        jumps. Stretch k ends in the state before jump k, and the next starts in that after it."""
        if count < 1:
            raise ValueError(f"count must be at least 1, not {count}")
        return self._cut(np.linspace(self.phase[0], self.phase[-1], count + 1))

    def _cut(self, phase: Array) -> list[tuple[Array, Table]]:
        """The stretches, with these rising phases between their ends."""
        first, last = ({name: float(values[k]) for name, values in self.states.items()}
                       for k in (0, -1))
        bounds = [Jump(self.phase[0], first, first), *self.jumps]
        if bounds[-1].phase < self.phase[-1]:
            bounds.append(Jump(self.phase[-1], last, last))
        stretches = []
        for start, end in zip(bounds, bounds[1:]):
            inner = phase[(start.phase < phase) & (phase < end.phase)]
            stretches.append((np.hstack([start.phase, inner, end.phase]),
                              {name: np.hstack([start.after[name], values, end.before[name]])
                               for name, values in self(inner).items()}))
        return stretches

    def _rounding(self) -> float:
        """All that a state which rests at 0 holds."""
        return 1e-14 + 1e-13 * max(float(np.abs(values).max()) for values in self.states.values())

    def _edges(self) -> Array:
        edges = self.phase[::len(_NODES)]
        nodes = edges[:-1, None] + np.diff(edges)[:, None] * (_NODES + 1) / 2
        if (len(edges) < 2 or nodes.size != len(self.phase) - 1
                or not np.allclose(nodes.ravel(), self.phase[:-1], rtol=1e-12, atol=1e-12)):
            raise ValueError("these phases are not the nodes of an orbit that graze computed")
        return edges
