"""Every table of a result as a DataFrame, laid out as `graze export` prints it."""
from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from graze_report.basins import BasinMap
from graze_report.store import EVERY_ROW, TABLE_COLUMNS, Array, Store, Table
from graze_report.study import Study
from graze_report.tables import TURNS, curves_in, extra_tables, point_rows, read_table, study_rows

if TYPE_CHECKING:
    from pandas import DataFrame

# The integer columns in which -1 means that no value applies.
_OPTIONAL = {"special": ["section"], "curves": ["section"], "loci": ["section"],
             "orbits": ["section"], "attractors": ["periods", "curve"]}
_SAMPLES = 256  # Of an orbit in each forcing period.


def table_names(store: Store) -> list[str]:
    basins = ["basins"] if store.has("basins") else []  # The first release had none.
    return [*TABLE_COLUMNS, "branches", "loci", "orbits", *basins, *extra_tables(store)]


def _beside(parameters: Table, others: Table) -> Table:
    """A parameter gives way to a column of its name."""
    return {f"parameter.{name}" if name in others else name: values
            for name, values in parameters.items()}


def _points(store: Store, group: str, study: int | None) -> Table:
    chosen = EVERY_ROW if study is None else study_rows(store, "curves", study)
    curves, rows = curves_in(store, group, chosen), point_rows(store, group, chosen)
    counts = store.whole("curves", "points")[curves]
    curve = np.repeat(curves, counts)

    def of_curve(column: str) -> Array:
        values: Array = store.whole("curves", column)[curve]
        return values

    parameters = of_curve("parameters")
    for free, values in zip(of_curve("free").T, store.read(group, "coordinates", rows).T):
        parameters[free >= 0, free[free >= 0]] = values[free >= 0]
    found = {name: store.read(group, name, rows)
             for name in ("amplitude", *store.derived, "stable")}
    real, imag = (store.read(group, f"multiplier_{part}", rows).T for part in ("real", "imag"))
    for k, pair in enumerate(zip(real, imag), 1):
        found[f"multiplier_{k}_real"], found[f"multiplier_{k}_imag"] = pair
    return {"study": store.whole("studies", "name")[of_curve("study")], "kind": of_curve("kind"),
            "section": of_curve("section"), "curve": curve,
            "point": np.arange(len(curve)) - np.repeat(np.cumsum(counts) - counts, counts),
            **_beside(store.named(parameters), found), **found}


def _basins(store: Store, study: int | None) -> tuple[Table, Table]:
    """The table, and where its integers are missing."""
    maps = np.arange(len(store.whole("basins", "study")))
    maps = maps if study is None else maps[study_rows(store, "basins", study)]
    states = store.whole("basins", "state")
    starts, fates = [np.empty((0, len(states)))], [np.empty(0, int)]
    for each in (BasinMap(store, row) for row in maps):
        start = {**each.start, **dict(zip(each.grid, np.meshgrid(*each.grid.values(),
                                                                 indexing="ij")))}
        columns = np.broadcast_arrays(*(start[state] for state in states))
        starts.append(np.stack(columns, axis=-1).reshape(-1, len(states)))
        fates.append(each.cells().ravel())
    owner, fate = np.repeat(maps, list(map(len, fates[1:]))), np.concatenate(fates)
    unsettled = fate < 0
    motion = np.where(unsettled, -1, store.whole("basins", "first_motion")[owner] + fate)

    def of_motion(values: Array, otherwise: object) -> Array:
        column: Array = np.append(values, np.array([otherwise], values.dtype))[motion]
        return column

    found = {f"start.{state}": values for state, values in zip(states, np.concatenate(starts).T)}
    found["motion"] = fate
    found["kind"] = of_motion(store.read("basin_motions", "kind"), "unsettled")
    found["kind"][fate == BasinMap.NO_UNIQUE_MOTION] = "sticking"
    found["kind"][fate == BasinMap.IN_WALL] = "in_wall"
    found["periods"] = of_motion(store.read("basin_motions", "periods"), -1)
    missing = {"motion": unsettled, "periods": found["periods"] == -1}
    for name in ("amplitude", *store.derived):
        found[name] = of_motion(store.read("basin_motions", name), np.nan)
    for angle, turns in store.turns("basin_motions", EVERY_ROW).items():
        found[TURNS + angle], missing[TURNS + angle] = of_motion(turns, 0), unsettled
    parameters = {name: values[owner] for name, values
                  in store.named(store.whole("basins", "parameters")).items()}
    return {"study": store.whole("studies", "name")[store.whole("basins", "study")[owner]],
            "section": store.whole("basins", "section")[owner],
            **_beside(parameters, found), **found}, missing


def _orbits(store: Store, study: int | None) -> Table:
    names, states = store.whole("studies", "name"), store.whole("orbits", "state")
    parameters = [*store.parameters, *store.aliases]
    places, rows = [np.empty((0, 4), int)], [np.empty((0, len(parameters) + 1 + len(states)))]
    chosen = EVERY_ROW if study is None else study_rows(store, "curves", study)
    studies = [Study(store, index) for index in range(len(names))]
    for row in range(len(store.whole("curves", "study")))[chosen]:
        owner, section = (store.whole("curves", column)[row] for column in ("study", "section"))
        curve = studies[owner].curve(row)
        for point in curve.points_with_orbits:
            phase, values = curve.orbit(point).evenly(_SAMPLES * curve.periods)
            fixed = (np.full_like(phase, curve[name][point]) for name in parameters)
            rows.append(np.column_stack([*fixed, phase, *values.values()]))
            places.append(np.tile([owner, section, row, point], (len(phase), 1)))
    table = dict(zip(("study", "section", "curve", "point"), np.concatenate(places).T))
    table["study"] = names[table["study"]]
    headings = [*("parameter.phase" if name == "phase" else name for name in parameters), "phase"]
    taken = {*headings, *store.taken_headings}
    headings += [f"state.{state}" if state in taken else state for state in states]
    return table | dict(zip(headings, np.concatenate(rows).T))


def read_frame(store: Store, name: str, study: int | None) -> DataFrame:
    import pandas  # It is slow to load, and nothing else needs it.

    names = table_names(store)
    if name not in names:
        raise KeyError(f"no table {name!r}; there are {', '.join(names)}")
    if name == "basins":
        table, missing = _basins(store, study)
    else:
        table = (_points(store, name, study) if name in ("branches", "loci")
                 else _orbits(store, study) if name == "orbits" else read_table(store, name, study))
        missing = {column: table[column] == -1 for column in _OPTIONAL.get(name, [])}
    # Small integers would overflow in the user's sums.
    table = {column: values.astype(np.int64) if values.dtype.kind in "iu" else values
             for column, values in table.items()}
    return pandas.DataFrame({
        column: pandas.arrays.IntegerArray(values, missing[column]) if column in missing else values
        for column, values in table.items()})
