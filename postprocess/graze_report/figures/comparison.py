"""Measured points over the model's responses, from a result of `graze compare`."""
from __future__ import annotations

from typing import Iterator, Sequence

import numpy as np

from ..notation import plain, tex
from ..result import Result
from ..sampling import spread
from ..store import Array, Table
from ..view import View
from .responses import STABILITY, explained, range_of, response_panel, share, with_headroom
from .sheet import GREY, SERIES, Line, Marks, Panel, Sheet, around
from .style import MEASURED

_MOST_PANELS = 12
_MOST_POINTS = 5000  # In one panel.


def is_synthetic(result: Result) -> bool:
    return ("measurements" in result.extra_tables
            and bool(result.table("measurements")["synthetic"].any()))


def measured_label(result: Result) -> str:
    return "synthetic measurements" if is_synthetic(result) else "measurements"


def measurements(view: View) -> Table | None:
    if "comparison" not in view.result.extra_tables:
        return None
    points = view.study.table("comparison")
    return points if len(points["section"]) else None


def measured_outputs(view: View) -> list[str]:
    return [name for name in view.outputs if name in (measurements(view) or ())]


def measured_marks(view: View, points: Table, columns: Sequence[str], chosen: Array) -> list[Marks]:
    """Nothing if one of the columns was not measured."""
    if not set(columns) <= set(points):
        return []
    rows = np.flatnonzero(chosen)
    rows = rows[spread(len(rows), _MOST_POINTS)]
    return [Marks(np.column_stack([points[column][rows] for column in columns]), MEASURED,
                  label=measured_label(view.result))]


def _section_panel(view: View, points: Table, index: int) -> Panel:
    panel = response_panel(view, view.study.section(index))
    panel.marks[:0] = measured_marks(view, points, (view.x, view.y), points["section"] == index)
    x, y = panel.points().T
    panel.x_range = around(np.append(x, view.x_range), 0)
    panel.y_range = with_headroom(panel, range_of(view, y))
    for stop in panel.stops[:1]:
        knee = x[np.abs(y / stop - 0.9) < 0.3]  # Where the stops take over.
        if len(knee) and panel.y_range[1] > 2.5 * stop:
            panel.zooms = [(around(knee, 0.15), (0.4 * stop, 1.6 * stop))]
    return panel


def _distance_sheet(view: View, points: Table) -> Sheet:
    panels = []
    for column in (view.x, "I_l"):
        panel = Panel((tex(column), f"distance from the model, in {tex('a_l')}"))
        for branch, colour in zip(("unstable", "lower", "upper"), SERIES):
            chosen = points["branch"] == branch
            panel.marks += [Marks(marks.points, MEASURED, colour, f"{marks.label}, {branch} branch")
                            for marks in measured_marks(view, points, (column, "distance"), chosen)]
        panel.x_range = panel.box()[0]
        panel.lines.append(Line(np.array([[end, 0] for end in panel.x_range]), GREY, width=0.6))
        panels.append(panel)
    caption = (f"The distance of the {measured_label(view.result)} from the model, each at its own "
               "forcing.")
    drawn = sum(len(marks.points) for marks in panels[0].marks)
    return Sheet("distances", caption + share(drawn, len(points["distance"]), "points"), panels)


def comparison(view: View) -> Iterator[Sheet]:
    points = measurements(view)
    if points is None or view.y not in points:
        return
    with_points = np.intersect1d(points["section"], view.sections)
    chosen = with_points[spread(len(with_points), _MOST_PANELS)]
    if len(chosen):
        panels = [_section_panel(view, points, index) for index in chosen]
        drawn = sum(len(marks.points) for panel in panels for marks in panel.marks
                    if marks.kind == MEASURED)
        caption = (f"The model and the {measured_label(view.result)}, each point at the section "
                   f"nearest to its {plain('I_l')}. {STABILITY}{explained(view, panels)}")
        yield Sheet("comparison", caption + share(drawn, len(points["section"]), "points"), panels)
    yield _distance_sheet(view, points)
