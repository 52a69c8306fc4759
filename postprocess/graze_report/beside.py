"""A study beside those of its name in other results, such as runs with other models."""
from __future__ import annotations

from typing import Iterator

import numpy as np

from .curve import Curve
from .store import Table
from .study import Section
from .view import View, agreeing

# Each bounce of a flexible body has its grazing point, so those of several models are a crowd.
LEFT_OUT = "grazing"


def run_name(view: View) -> str:
    return view.result.path.stem


def runs(view: View) -> list[View]:
    return [*view.beside, view]


def twin_of(section: Section, view: View, other: View) -> Section | None:
    """The other's section at the same place in the grid. A model may lack some of its axes."""
    if other is view:
        return section
    values = {axis: section.parameters[axis] for axis in view.axes if axis in other.grid}
    found = agreeing(other.grid, values)["section"]
    return other.study.section(found[0]) if len(found) else None


def shared_loci(view: View, other: View) -> list[Curve]:
    """Those of the other's loci that lie in the plane of this study's."""
    if not view.study.loci:
        return []
    plane = {view.x, view.name(view.study.loci.parameter)}
    if not plane <= {*other.grid}:
        return []
    loci = (other.study.curve(row) for row in other.locus_table["curve"])
    return [locus for locus in loci if {*locus.free} == {*map(other.parameter, plane)}
            and locus.kind != f"{LEFT_OUT}_locus"]


def _rows(view: View, curves: dict[str, list[Curve]],
          columns: list[str]) -> Iterator[dict[str, object]]:
    """Points of one kind come together, and among those, each run's n-th largest orbit."""
    ranked = []
    for order, (name, own) in enumerate(curves.items()):
        points = sorted((point for curve in own for point in curve.special
                         if point.kind != LEFT_OUT),
                        key=lambda point: -point["amplitude"])
        for k, point in enumerate(points):
            rank = sum(earlier.kind == point.kind for earlier in points[:k])
            row = {"kind": point.kind, "result": name,
                   **{column: point[column] for column in columns}, "error": point.error}
            ranked.append(((point.kind, rank, order), row))
    return (row for _, row in sorted(ranked, key=lambda each: each[0]))


def _table(rows: list[dict[str, object]]) -> Table:
    return {name: np.array([row[name] for row in rows]) for name in rows[0]} if rows else {}


def points_on_sections(view: View, most_sections: int) -> Table:
    rows: list[dict[str, object]] = []
    for section in view.pick(view.sections, most_sections):
        twins = {run_name(run): twin_of(section, view, run) for run in runs(view)}
        curves = {name: twin.curves for name, twin in twins.items() if twin}
        place = {axis: section.parameters[axis] for axis in view.axes}
        rows += ({**place, **row} for row in _rows(view, curves, [view.x, view.y]))
    return _table(rows)


def points_on_loci(view: View) -> Table:
    if not view.study.loci:
        return {}
    curves = {run_name(run): shared_loci(view, run) for run in runs(view)}
    return _table(list(_rows(view, curves, [view.x, view.name(view.study.loci.parameter), view.y])))
