"""A map of the basins of attraction: the motion that each state of a grid leads to."""
from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .curve import CHATTER
from .store import Array, Store
from .tables import study_rows


@dataclass(frozen=True)
class Motion:
    kind: str
    periods: int  # -1 unless it is periodic.
    amplitude: float
    derived: dict[str, float]
    share: float  # Of the cells.
    lyapunov: float
    states: dict[str, float]  # One of its points, at phase 0.
    turns: dict[str, int]


class BasinMap:
    NOT_SETTLED = -1
    NO_UNIQUE_MOTION = STICKS = -2  # The latter in results from before exact sticking.
    IN_WALL = -3  # Or beyond a limit.

    def __init__(self, store: Store, row: int) -> None:
        self._store = store
        self._row = row
        self.section = int(self._own("section"))
        self.parameters = {name: float(column[0]) for name, column
                           in store.named(self._own("parameters")[None]).items()}
        states = store.whole("basins", "state")
        axes = zip(*map(self._own, ("states", "low", "high", "counts")))
        self.grid = {states[k]: np.linspace(low, high, count) for k, low, high, count in axes}
        self.start = {name: float(value) for name, value in zip(states, self._own("start"))
                      if name not in self.grid}

    def _own(self, column: str) -> Array:
        value: Array = self._store.whole("basins", column)[self._row]
        return value

    @property
    def _follows_sticking(self) -> bool:
        """Whether the program that wrote it did, which shows in the ends of curves that it knew."""
        return CHATTER in self._store.attribute("curves/end_reason", "flag_meanings").split()

    def __repr__(self) -> str:
        return f"<basins in {', '.join(self.grid)}, {self._own('motions')} motions>"

    def cells(self) -> Array:
        """`cells()[i, j]` is for value i of the first state in `grid` and value j of the second:
        an index into `motions`, or NOT_SETTLED, NO_UNIQUE_MOTION or IN_WALL."""
        first, shape = int(self._own("first_cell")), [len(each) for each in self.grid.values()]
        rows = slice(first, first + shape[0] * shape[1])
        return self._store.read("basin_cells", "motion", rows).reshape(shape)

    @cached_property
    def motions(self) -> list[Motion]:
        """Largest basin first."""
        store, first = self._store, int(self._own("first_motion"))
        rows = slice(first, first + int(self._own("motions")))
        names = "kind", "periods", "amplitude", "share", "lyapunov"
        table = {name: store.read("basin_motions", name, rows).tolist()
                 for name in (*names, "states", *store.derived)}
        turns = store.turns("basin_motions", rows)
        return [Motion(**{name: table[name][k] for name in names},
                       derived={name: table[name][k] for name in store.derived},
                       states=dict(zip(store.whole("basins", "state"), states)),
                       turns={angle: int(column[k]) for angle, column in turns.items()})
                for k, states in enumerate(table["states"])]


def read_basins(store: Store, study: int) -> list[BasinMap]:
    if not store.has("basins"):
        return []
    rows = study_rows(store, "basins", study)
    return [BasinMap(store, row) for row in range(rows.start, rows.stop)]
