"""A result file, opened for reading."""
from __future__ import annotations

import os
from functools import cached_property
from pathlib import Path

from .shapes import SHAPES, Shapes
from .store import Store, Table
from .study import Study
from .tables import extra_tables, read_table


class Result:
    """Reads on demand, so a file of any size opens at once. It stays open until `close`."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.path = store.path
        self.attributes = store.attributes
        self.checksummed = store.checksummed
        self.model = str(store.attribute("/", "model"))
        self.parameters = store.parameters
        self.aliases = store.aliases
        self.derived = store.derived
        self.outputs = list(store.wraps)
        self.wraps = store.wraps
        self.states = list(store.whole("orbits", "state"))
        self.angles = store.angles
        self.extra_tables = extra_tables(store)
        self.studies = {name: Study(store, index)
                        for index, name in enumerate(store.whole("studies", "name"))}

    def table(self, name: str) -> Table:
        """`special`, `curves`, `sections`, `robustness`, `doubts`, `attractors` or one of
        `extra_tables`, as a dictionary of columns."""
        return read_table(self._store, name)

    @cached_property
    def shapes(self) -> Shapes | None:
        """Of a structure: `shapes(orbit(phase))` is its deflection at `shapes.position`."""
        return Shapes(self.table(SHAPES)) if SHAPES in self.extra_tables else None

    def close(self) -> None:
        self._store.close()

    def __enter__(self) -> Result:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<result {str(self.path)!r} of {self.model}, {len(self.studies)} studies>"


def load(path: str | os.PathLike[str]) -> Result:
    """Raises ResultError for a missing, truncated, foreign or newer file, and later for any damaged
    values that are asked for."""
    store = Store(Path(path))
    try:
        return Result(store)
    except BaseException:
        store.close()
        raise
