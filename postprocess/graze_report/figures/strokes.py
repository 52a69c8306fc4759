"""Lines and marks in matplotlib's terms, drawn so that those that coincide can still be read."""
from __future__ import annotations

from dataclasses import replace
from typing import Any, Callable, Iterator, Sequence

import numpy as np
from matplotlib.patheffects import withStroke

from ..store import Array
from .sheet import GREY, INK, Line, Marks
from .style import ARROW, MEASURED, MOTIONS, NESTING, symbol

_DASHES = {"solid": "-", "dashed": (0, (3.6, 1.8)), "dotted": (0, (1, 1.5)),
           "dash-dot": (0, (7, 1.6, 1.2, 1.6)),
           "limit": (0, (3.6, 1.8))}  # Dashed too, but over the lines that tend to it.
STOP_LINE = Line(np.empty((0, 2)), GREY, "dotted", 0.7, "stops")
STOP_PLANE = {"facecolor": "#e8c87840", "edgecolor": "#b89540", "linewidth": 0.5}
# In points.
_COVERED = 2.6  # A mark hides another within this distance.
_RIM = 3.0  # By which each mark under another grows.


def line_style(line: Line) -> dict[str, Any]:
    return {"color": line.colour, "linestyle": _DASHES[line.dash], "linewidth": line.width}


def drawn_style(line: Line) -> dict[str, Any]:
    """Unstable branches often run together, as a side branch does with its parent, and the dashes
    of one would fill the gaps of the other. So each lies on a white line, under the solid ones."""
    if line.dash != "dashed":
        return line_style(line) | {"zorder": 2}
    backing = withStroke(linewidth=1.4 * line.width, foreground="white", capstyle="butt",
                         dashes={"dash_offset": 0, "dash_list": None})
    return line_style(line) | {"zorder": 1.8, "path_effects": [backing]}


def mark_style(marks: Marks) -> dict[str, Any]:
    marker, own, size, paint = symbol(marks.kind)
    colour = marks.colour or own
    edge = colour if paint == "stroked" else "white" if marks.colour == INK else INK
    return {"linestyle": "none", "marker": ARROW if marker == "arrow" else marker,
            "markersize": size, "markeredgecolor": edge,
            "markerfacecolor": "none" if paint == "stroked" else colour,
            "markeredgewidth": {"outlined": 0.5, "filled": 0, "stroked": 0.7}[paint],
            # Solid lines are at 2, and motions must not hide them.
            "zorder": 1.9 if marks.kind in MOTIONS else 2.5 if marks.kind == MEASURED else 3}


def nested(all_marks: Sequence[Marks],
           place: Callable[[Array], Array]) -> Iterator[tuple[Marks, dict[str, Any]]]:
    """The marks with their styles, in the order of drawing. A special point under one of another
    kind is drawn larger. `place` gives positions on the paper, in points."""
    yield from ((marks, mark_style(marks)) for marks in all_marks if marks.kind not in NESTING)
    places = {kind: place(np.concatenate([each.points for each in all_marks if each.kind == kind]))
              for kind in NESTING if any(each.kind == kind for each in all_marks)}
    for kind in reversed(list(places)):
        del places[kind]
        for marks in (each for each in all_marks if each.kind == kind):
            own, style = place(marks.points), mark_style(marks)
            above = np.zeros(len(own), dtype=int)
            for others in places.values():
                above += (np.linalg.norm(own[:, None] - others, axis=2) < _COVERED).any(axis=1)
            for count in np.unique(above)[::-1]:
                yield (replace(marks, points=marks.points[above == count]),
                       style | {"markersize": style["markersize"] + _RIM * count})
