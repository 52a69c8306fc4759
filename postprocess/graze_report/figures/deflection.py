"""A structure's deflected shape, at its marks and special points."""
from __future__ import annotations

from typing import Iterator

import numpy as np

from ..curve import SpecialPoint
from ..notation import number, tex_values, words
from ..sampling import spread
from ..shapes import INSTANTS, Shapes
from ..store import Array
from ..view import View
from .curves import shown_kind
from .responses import MOST_PANELS, share
from .sheet import GREY, INK, Line, Marks, Panel, Sheet, Tag

# From dark to light as time goes on.
_TIMES = ("#08306b", "#0b5fa5", "#2f86c4", "#5aa7d6", "#86c0e2", "#afd4ec")
_ALIKE = 0.1  # Orbits of one kind whose amplitudes differ by less than this share.
_MOST_SEARCHED = 24  # Sections in which to look for points.


def position_label(shapes: Shapes) -> str:
    return "position" if shapes.has_positions else "row of the matrices"


def shape_styles() -> list[Line]:
    """Lines without points: one for each row of a swing's envelope, and then of its instants."""
    nowhere = np.empty((0, 2))
    steps = 2 * (INSTANTS - 1)
    return [*[Line(nowhere, GREY, "dotted", 1.3, "envelope")] * 2,
            *(Line(nowhere, colour, label=f"+{number(k / steps)} T" if k else "largest excursion")
              for k, colour in enumerate(_TIMES))]


def _shape_panel(view: View, shapes: Shapes, point: SpecialPoint) -> Panel:
    swing, order = shapes.swing(point.orbit()), np.argsort(shapes.position, kind="stable")

    def along(values: Array) -> Array:
        return np.column_stack([shapes.position, values])

    place = tex_values({name: point[name] for name in (view.x, *view.swept[-1:])})
    panel = Panel((position_label(shapes), "displacement"), f"{words(shown_kind(point))}, {place}")
    panel.lines = [Line(along(values)[order], style.colour, style.dash, style.width, style.label)
                   for style, values in zip(shape_styles(), [*swing.envelope, *swing.instants])]
    for name, row in shapes.points.items():
        places = along(swing.instants[0])[[row]]
        panel.marks.append(Marks(places, "sensor", label="named point"))
        panel.tags.append(Tag(places, name, INK))
    return panel


def _telling_points(view: View) -> list[SpecialPoint]:
    """The marks, which were asked for, and then each kind by turns, from its largest orbit down."""
    points = [point for section in view.pick(view.sections, _MOST_SEARCHED)
              for point in section.special]
    marks = [point for point in points if point.kind == "mark"]
    chosen = [marks[k] for k in spread(len(marks), MOST_PANELS)]
    turns: list[tuple[int, SpecialPoint]] = []
    for kind in sorted({point.kind for point in points} - {"mark"}):
        own = [point for point in points if point.kind == kind]
        sizes = np.array([point["amplitude"] for point in own])
        count = min(MOST_PANELS, 1 + int(np.ptp(sizes) / (_ALIKE * sizes.max() or 1)))
        unlike = np.linspace(sizes.max(), sizes.min(), count)
        nearest = dict.fromkeys(int(np.abs(sizes - level).argmin()) for level in unlike)
        turns += enumerate(own[k] for k in nearest)
    return (chosen + [point for _, point in sorted(turns, key=lambda turn: turn[0])])[:MOST_PANELS]


def deflected_shapes(view: View) -> Iterator[Sheet]:
    shapes = view.result.shapes
    if shapes is None or len(shapes.position) < 2 or not (points := _telling_points(view)):
        return
    caption = ("The deflected shape over half of the orbit's period T, and its envelope over the "
               "whole period.")
    if not shapes.has_positions:
        caption += " The key shape chooses the rows, and says where they lie."
    caption += share(len(points), len(view.table("special")["kind"]), "special points")
    yield Sheet("shapes", caption, [_shape_panel(view, shapes, point) for point in points])
