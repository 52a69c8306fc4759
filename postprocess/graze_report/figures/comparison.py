"""Measured points over the model's responses, from a result of `graze compare`."""
from __future__ import annotations

from dataclasses import replace
from typing import Iterator

import numpy as np

from ..notation import counted, plain, tex
from ..sampling import spread
from ..view import BEAM, View
from .measured import Measured, measurements
from .responses import STABILITY, explained, range_of, response_panel, share, with_headroom
from .sheet import GREY, SERIES, Line, Panel, Sheet, around

_MOST_PANELS = 12
_MOST_DISTANCE_PANELS = 4
_BRANCHES = {"unstable": SERIES[0], "lower": SERIES[1], "upper": SERIES[2], "stable": SERIES[2]}


def _section_panel(view: View, points: Measured, index: int) -> Panel:
    panel = response_panel(view, view.study.section(index))
    marks = points.marks((view.x, view.y), points.section == index)
    panel.marks[:0] = marks
    x, y = marks[0].points.T
    panel.x_range = around(np.append(x, view.x_range), 0)
    (low, high), reach = panel.box()[1], with_headroom(panel, range_of(view, y))
    panel.y_range = min(low, reach[0]), max(high, reach[1])
    x, y = panel.points().T
    for stop in panel.stops[:1]:
        knee = x[np.abs(y / stop - 0.9) < 0.3]  # Where the stops take over.
        if len(knee) and panel.y_range[1] > 2.5 * stop:
            panel.zooms.insert(0, (around(knee, 0.15), (0.4 * stop, 1.6 * stop)))
    return panel


def _settings(view: View, points: Measured) -> list[str]:
    """The measured parameters, other than the varied one, that are not the same throughout."""
    return [name for name, values in points.parameters.items() if name != view.x and np.ptp(values)]


def comparison(view: View) -> Iterator[Sheet]:
    points = measurements(view)
    if points is None or view.y not in points.outputs or view.x not in points.parameters:
        return
    with_points = np.intersect1d(points.section, view.sections)
    chosen = with_points[spread(len(with_points), _MOST_PANELS)]
    if len(chosen):
        panels = [_section_panel(view, points, index) for index in chosen]
        drawn = sum(len(panel.marks[0].points) for panel in panels)
        caption = f"The model and the {points.label}"
        if settings := _settings(view, points):
            caption += (", each point at the section nearest to its "
                        + " and ".join(map(plain, settings)))
        caption += f". {STABILITY}{explained(view, panels)}"
        yield Sheet("comparison", caption + share(drawn, len(points.section), "points"), panels)


def distances(view: View) -> Iterator[Sheet]:
    points = measurements(view)
    if points is None or view.x not in points.parameters:
        return
    at_sensor = view.result.model == BEAM and list(points.outputs) == ["a_l"]
    label = "distance from the model" + f", in {tex('a_l')}" * at_sensor
    panels = []
    for column in [view.x, *_settings(view, points)][:_MOST_DISTANCE_PANELS]:
        panel = Panel((tex(column), label))
        for branch, colour in _BRANCHES.items():
            (marks,) = points.marks((column, "distance"), points.branch == branch)
            name = f"{marks.label}, {branch} branch"
            panel.marks.append(replace(marks, colour=colour, label=name))
        panel.x_range = around(points.parameters[column])
        panel.lines.append(Line(np.array([[end, 0] for end in panel.x_range]), GREY, width=0.6))
        panels.append(panel)
    caption = f"The distance of the {points.label} from the model, each at its own "
    caption += "forcing." if at_sensor else "parameters, as a fraction of the span of the data."
    unmatched = int(np.sum(points.branch == "unmatched"))
    caption += f" {counted(unmatched, 'point')} could not be matched." * bool(unmatched)
    drawn = sum(len(marks.points) for marks in panels[0].marks)
    yield Sheet("distances", caption + share(drawn, len(points.distance) - unmatched, "points"),
                panels)
