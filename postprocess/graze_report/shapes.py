"""A structure's deflected shape: the table `shapes` times the states of an orbit."""
from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Mapping

import numpy as np
import numpy.typing as npt

from .orbit import Orbit
from .store import Array, Table

SHAPES = "shapes"
INSTANTS = 6  # Over half a period, with both ends.
_SAMPLES = 512  # Even ones, besides the stored nodes.


@dataclass(frozen=True)
class Swing:
    """The deflections of one orbit, with a column for each row of the shapes."""

    instants: Array  # At even steps over half a period, from the first point's largest excursion.
    envelope: Array  # The least and the greatest, over the whole period.


class Shapes:
    """Its rows are those of the table."""

    def __init__(self, table: Table) -> None:
        self.position: Array = table["position"]
        self.has_positions = not np.array_equal(self.position, table["matrix_row"])
        self._columns = {name.removeprefix("state."): values for name, values in table.items()
                         if name not in ("matrix_row", "position")}

    def __call__(self, states: Mapping[str, npt.ArrayLike]) -> Array:
        """The displacements, along a last axis, at these values of the states."""
        amounts = np.stack([states[name] for name in self._columns], axis=-1)
        deflection: Array = amounts @ np.array(list(self._columns.values()))
        return deflection

    @cached_property
    def points(self) -> dict[str, int]:
        """The rows of the named points: each moves with its own state alone, perhaps in another
        unit. Of several such rows, it is the one that moves most nearly as far as the state."""
        matrix = np.column_stack(list(self._columns.values()))
        found = {}
        for name, own in self._columns.items():
            rows = np.flatnonzero(np.abs(own) > (1 - 1e-9) * np.abs(matrix).sum(axis=1) + 1e-12)
            if len(rows) and not name.startswith("mode."):
                found[name] = int(rows[np.abs(own[rows] - 1).argmin()])
        return found

    def swing(self, orbit: Orbit) -> Swing:
        phase = np.union1d(orbit.phase, orbit.evenly(_SAMPLES)[0])
        displacements = Orbit(orbit.phase, {name: orbit.states[name] for name in self._columns})
        states = displacements(phase)
        first = next(iter(states.values()))
        # Of the two equal excursions of a symmetric orbit, the positive one.
        start = phase[np.argmax(np.abs(first) + 1e-3 * first)]
        instants = start + np.linspace(0, np.ptp(orbit.phase) / 2, INSTANTS)
        whole = self(states)
        return Swing(self(displacements(instants)), np.array([whole.min(0), whole.max(0)]))
