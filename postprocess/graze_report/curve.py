"""A curve of periodic orbits, its special points, and their orbits."""
from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .orbit import Orbit
from .store import Array, Store, Table

CHATTER = "chatter"  # Beyond such an end, impacts follow one another without end.
ORDINARY_ENDS = ("window", "closed", "junction", CHATTER)


@dataclass(frozen=True)
class SpecialPoint:
    kind: str
    error: float
    point: int
    curve: Curve = field(repr=False)
    _samples: slice = field(repr=False)

    def __getitem__(self, column: str) -> float:
        return float(self.curve[column][self.point])

    def orbit(self) -> Orbit:
        return self.curve._orbit(self._samples)


class Curve:
    """`curve[name]` gives a parameter, an alias, `amplitude` or a derived column at every point."""

    def __init__(self, store: Store, row: int, special_rows: Array) -> None:
        self._store = store
        self._special_rows = special_rows
        self._columns: Table = {}
        self.row = row
        self.kind = str(store.whole("curves", "kind")[row])
        self.closed = bool(self._integer("closed"))
        self.symmetric = bool(self._integer("symmetric"))
        self.periods = self._integer("periods")
        self.depth = self._integer("depth")
        self.ends = tuple(str(store.whole("curves", f"{end}_reason")[row])
                          for end in ("start", "end"))
        self._free = [index for index in store.whole("curves", "free")[row] if index >= 0]
        self.free = tuple(store.parameters[index] for index in self._free)
        self._table = "branches" if self.kind == "branch" else "loci"
        first = self._integer("first_point")
        self._rows = slice(first, first + len(self)) if len(self) else slice(0, 0)

    def _integer(self, column: str) -> int:
        return int(self._store.whole("curves", column)[self.row])

    def _read(self, column: str) -> Array:
        return self._store.read(self._table, column, self._rows)

    def __repr__(self) -> str:
        return f"<{self.kind} in {', '.join(self.free)}, {len(self)} points>"

    def __len__(self) -> int:
        return self._integer("points")

    def __getitem__(self, column: str) -> Array:
        if column not in ("amplitude", *self._store.derived):
            return self._parameters[column]
        if column not in self._columns:
            self._columns[column] = self._read(column)
        return self._columns[column]

    @cached_property
    def _parameters(self) -> Table:
        values = np.tile(self._store.whole("curves", "parameters")[self.row], (len(self), 1))
        values[:, self._free] = self._read("coordinates")[:, :len(self._free)]
        return self._store.named(values)

    @cached_property
    def turns(self) -> dict[str, int]:
        """The whole turns that each angle makes in the period of an orbit."""
        columns = self._store.turns("curves", slice(self.row, self.row + 1))
        return {angle: int(column[0]) for angle, column in columns.items()}

    @property
    def ended_early(self) -> bool:
        return any(reason not in ORDINARY_ENDS for reason in self.ends)

    @cached_property
    def stable(self) -> Array:
        """False at bifurcations and along their loci."""
        return self._read("stable").astype(bool)

    @cached_property
    def multipliers(self) -> Array:
        """The Floquet multipliers, a row for each point, largest first."""
        values = self._read("multiplier_real").astype(complex)
        values.imag = self._read("multiplier_imag")
        return values

    @cached_property
    def special(self) -> list[SpecialPoint]:
        """In order along the curve."""
        columns = (self._store.whole("special", column)[self._special_rows].tolist()
                   for column in ("point", "kind", "error", "first_sample", "samples"))
        return [SpecialPoint(kind, error, point, self, slice(first, first + count))
                for point, kind, error, first, count in sorted(zip(*columns))]

    @property
    def bifurcations(self) -> list[SpecialPoint]:
        """The special points other than marks and peaks."""
        return [point for point in self.special if point.kind not in ("mark", "peak")]

    @property
    def points_with_orbits(self) -> list[int]:
        kept = {special.point for special in self.special}
        if "samples" in self._store.members(self._table):
            kept.update(np.flatnonzero(self._read("samples")).tolist())
        return sorted(kept)

    def orbit(self, point: int) -> Orbit:
        """The orbit at a special point, or at any point if the study kept all orbits."""
        point = range(len(self))[point]
        for special in self.special:
            if special.point == point:
                return special.orbit()
        if "samples" in self._store.members(self._table):
            first, count = (int(self._read(name)[point]) for name in ("first_sample", "samples"))
            if count > 0:
                return self._orbit(slice(first, first + count))
        raise LookupError(f"point {point} has no orbit: the study kept only special points' orbits")

    def _orbit(self, samples: slice) -> Orbit:
        phase, states = (self._store.read("orbits", name, samples) for name in ("phase", "states"))
        if self.symmetric:  # Half is stored, and x(phase + periods pi) = -x(phase).
            phase = np.concatenate([phase, phase[1:] + self.periods * np.pi])
            states = np.concatenate([states, -states[1:]])
        return Orbit(phase, dict(zip(self._store.whole("orbits", "state"), states.T)))
