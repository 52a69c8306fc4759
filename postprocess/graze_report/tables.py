"""The tables of a result as named columns, laid out like those of `graze export`."""
from __future__ import annotations

import numpy as np

from .store import EVERY_ROW, OWN_TO_ATTRACTORS, TABLE_COLUMNS, Array, Store, Table, rows_of

TURNS = "turns."  # Before the name of an angle, in a heading.
_MESSAGES = ("start_message", "end_message", "reason")
_LATER = ("periods", "stable")  # Columns of `special` that the first release lacked.


def extra_tables(store: Store) -> list[str]:
    return store.members("extra") if "extra" in store.members("/") else []


def study_rows(store: Store, group: str, study: int) -> slice:
    first, last = np.searchsorted(store.whole(group, "study"), [study, study + 1])
    return slice(int(first), int(last))


def curves_in(store: Store, group: str, curves: slice) -> Array:
    """Those of these rows of `curves` that have points in `branches`, or else in `loci`."""
    kinds, counts = (store.whole("curves", column)[curves] for column in ("kind", "points"))
    chosen = ((kinds == "branch") == (group == "branches")) & (counts > 0)
    rows: Array = np.flatnonzero(chosen) + (curves.start or 0)
    return rows


def point_rows(store: Store, group: str, curves: slice) -> slice:
    """The rows of `branches` or `loci` that hold the points of these curves."""
    rows = curves_in(store, group, curves)
    first = int(store.whole("curves", "first_point")[rows[0]]) if len(rows) else 0
    return slice(first, first + int(store.whole("curves", "points")[rows].sum()))


def _study_names(store: Store, column: Array) -> Array:
    return column if column.dtype == object else store.whole("studies", "name")[column]


def _read_extra(store: Store, name: str, study: int | None) -> Table:
    group = f"extra/{name}"
    columns = store.attribute(group, "columns").splitlines()
    table = {column: store.read(group, column) for column in columns}
    if "study" not in table:
        return table
    table["study"] = _study_names(store, table["study"])
    if study is None:
        return table
    return rows_of(table, table["study"] == store.whole("studies", "name")[study])


def _of_first_release(store: Store, column: str, curves: Array) -> Array:
    """It stored neither `periods` nor `stable`, and had no marks, which alone can be stable."""
    periods: Array = store.whole("curves", "periods")[curves]
    return periods if column == "periods" else np.zeros(len(periods), np.uint8)


def attractor_heading(name: str) -> str:
    """The heading in `attractors` of a parameter, an alias or an amplitude."""
    return f"parameter.{name}" if name in OWN_TO_ATTRACTORS else name


def _no_attractors(store: Store) -> Table:
    """For a file from before the search: no rows, but the columns that a reader expects."""
    types = {"study": object, "kind": object, "key": object, "section": int, "periods": int,
             "curve": int, "starts": int}
    several = {"parameters": list(map(attractor_heading, (*store.parameters, *store.aliases))),
               "derived": store.derived}
    return {name: np.empty(0, types.get(column, float))
            for column in TABLE_COLUMNS["attractors"].split()
            for name in several.get(column, [column])}


def read_table(store: Store, name: str, study: int | None = None) -> Table:
    if name in extra_tables(store):
        return _read_extra(store, name, study)
    if name not in TABLE_COLUMNS:
        known = ", ".join([*TABLE_COLUMNS, *extra_tables(store)])
        raise KeyError(f"no table {name!r}; there are {known}. Points are read a curve at a time")
    if name == "attractors" and not store.has(name):
        return _no_attractors(store)
    rows = EVERY_ROW if study is None else study_rows(store, name, study)
    table: Table = {}
    for column in TABLE_COLUMNS[name].split():
        if column == "parameters":
            for each, values in store.named(store.read(name, column, rows)).items():
                table[attractor_heading(each) if name == "attractors" else each] = values
        elif column == "derived":
            table.update({each: store.read(name, each, rows) for each in store.derived})
        elif column == "study":
            table[column] = _study_names(store, store.read(name, column, rows))
        elif column in _MESSAGES:
            table[column] = store.messages(store.read(name, column, rows))
        elif (name, column) == ("curves", "curve"):
            table[column] = np.arange(len(store.whole(name, "study")))[rows]
        elif name == "special" and column in _LATER and not store.has(f"{name}/{column}"):
            table[column] = _of_first_release(store, column, table["curve"])
        else:
            table[column] = store.read(name, column, rows)
    if name in ("curves", "attractors"):
        table.update({TURNS + angle: turns for angle, turns in store.turns(name, rows).items()})
    return table
