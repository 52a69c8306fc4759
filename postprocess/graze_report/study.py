"""One study of a result: what was asked, and the curves that were found."""
from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .basins import BasinMap, read_basins
from .curve import Curve, SpecialPoint
from .notes import Note, read_notes
from .store import RowIndex, Store, Table, rows_of
from .tables import point_rows, read_table, study_rows

NO_SECTION = -1
_BLOCK = 1 << 16  # Rows read at a time.


@dataclass(frozen=True)
class Window:
    """A range of the model's `parameter`. The study called it `name`, which may be an alias."""

    parameter: str
    name: str
    low: float
    high: float


@dataclass(frozen=True)
class Section:
    index: int
    parameters: dict[str, float]  # With the aliases; NaN for the varied one.
    curves: list[Curve]
    attractors: Table = field(repr=False, compare=False)  # Its rows of that table.
    stops: tuple[float, ...] = ()  # The first state's values at the switching surfaces, rising.

    @property
    def special(self) -> list[SpecialPoint]:
        return [point for curve in self.curves for point in curve.special]


class Study:
    def __init__(self, store: Store, index: int) -> None:
        self._store = store
        self.index = index
        self.name = str(store.whole("studies", "name")[index])
        self.title, self.description, self.peaks = (
            str(store.whole("studies", key)[index]) if store.has(f"studies/{key}") else ""
            for key in ("title", "description", "peaks"))
        self.tolerance = float(store.whole("studies", "tolerance")[index])
        self.robustness_tolerance = float(store.whole("studies", "robustness_tolerance")[index])
        self.vary = self._window("vary")
        self.loci, self.cusp_loci = (
            self._window(role) if store.whole("studies", role)[index] >= 0 else None
            for role in ("loci", "cusp_loci"))
        places = store.whole("studies", "section_axis")[index]
        axes = [store.parameters[k] for k in np.argsort(places) if places[k] >= 0]
        names = store.whole("studies", "section_names")[index].split()
        # The axes of the grid of sections, as the study called them. The last runs fastest.
        self.axes = [name if name in store.aliases else axis for name, axis in zip(names, axes)]

    def _window(self, role: str) -> Window:
        index, name, low, high = (self._store.whole("studies", role + part)[self.index]
                                  for part in ("", "_name", "_low", "_high"))
        parameter = self._store.parameters[index]
        return Window(parameter, name if name in self._store.aliases else parameter, float(low),
                      float(high))

    def __repr__(self) -> str:
        return f"<study {self.name!r}, {self.section_count} sections>"

    def table(self, name: str) -> Table:
        """This study's rows of a table: see `Result.table`."""
        return read_table(self._store, name, self.index)

    @cached_property
    def outputs(self) -> list[str]:
        """The result's outputs that have values in this study."""
        return [name for name in self._store.wraps if self._has_values(name)]

    def _has_values(self, column: str) -> bool:
        rows = point_rows(self._store, "branches", self._curve_rows)
        blocks = (slice(first, min(first + _BLOCK, rows.stop))
                  for first in range(rows.start, rows.stop, _BLOCK))
        return not all(np.isnan(self._store.read("branches", column, block)).all()
                       for block in blocks)

    @cached_property
    def notes(self) -> list[Note]:
        return read_notes(self._store, self.index)

    @cached_property
    def basins(self) -> list[BasinMap]:
        return read_basins(self._store, self.index)

    @cached_property
    def _attractors(self) -> Table:
        return self.table("attractors")

    @cached_property
    def _attractors_by_section(self) -> RowIndex:
        return RowIndex(self._attractors["section"])

    @cached_property
    def _sections(self) -> Table:
        rows = study_rows(self._store, "sections", self.index)
        return self._store.named(self._store.read("sections", "parameters", rows))

    @property
    def section_count(self) -> int:
        return len(self._sections[self.vary.parameter])

    @cached_property
    def _curve_rows(self) -> slice:
        return study_rows(self._store, "curves", self.index)

    @cached_property
    def _curves_by_section(self) -> RowIndex:
        return RowIndex(self._store.whole("curves", "section")[self._curve_rows])

    @cached_property
    def _special_rows(self) -> slice:
        return study_rows(self._store, "special", self.index)

    @cached_property
    def _special_by_curve(self) -> RowIndex:
        return RowIndex(self._store.whole("special", "curve")[self._special_rows])

    def curve(self, row: int) -> Curve:
        """The curve that the column `curve` of this study's tables refers to."""
        if not self._curve_rows.start <= row < self._curve_rows.stop:
            raise IndexError(f"study {self.name!r} has no curve {row}")
        return Curve(self._store, int(row), self._special_rows.start + self._special_by_curve[row])

    def _curves(self, section: int) -> list[Curve]:
        return [self.curve(self._curve_rows.start + k) for k in self._curves_by_section[section]]

    def section(self, index: int) -> Section:
        if not 0 <= index < self.section_count:
            raise IndexError(f"study {self.name!r} has sections 0 to {self.section_count - 1}")
        values = {name: float(column[index]) for name, column in self._sections.items()}
        return Section(int(index), values, self._curves(index),
                       rows_of(self._attractors, self._attractors_by_section[index]),
                       self._stops(index))

    def _stops(self, section: int) -> tuple[float, ...]:
        if not self._store.has("sections/stops"):
            return ()
        row = study_rows(self._store, "sections", self.index).start + section
        stops = self._store.read("sections", "stops", slice(row, row + 1))
        return tuple(np.unique(stops[np.isfinite(stops)]).tolist())

    def locus_curves(self) -> list[Curve]:
        return self._curves(NO_SECTION)
