"""From the motions that time integration found off the curves to marks and their numbers."""
from __future__ import annotations

from typing import Sequence

import numpy as np

from ..curve import CHATTER
from ..notation import words
from ..store import Array, rows_of
from ..study import Section
from ..tables import attractor_heading
from .palette import OrbitType, Palette, orbit_type, type_rows
from .sheet import Marks, Tag
from .style import CHATTERING, PERIODIC, UNBOUNDED


def motion_marks(section: Section, columns: Sequence[str], palette: Palette,
                 colour: str | None = None) -> tuple[list[Marks], list[Tag]]:
    """The last column is an output. It is taken as infinite for an unbounded motion, and other
    motions are left out where it has no value."""
    table = rows_of(section.attractors, section.attractors["curve"] < 0)
    points = np.column_stack([table[attractor_heading(column)] for column in columns])
    points[table["kind"] == UNBOUNDED, -1] = np.inf
    groups: dict[tuple[str, OrbitType | None], list[Array]] = {}
    kinds = np.where(table["key"] == CHATTER, CHATTERING, table["kind"])
    for kind, (periods, *turns), point in zip(kinds, type_rows(table), points):
        own = orbit_type(periods, turns) if kind in (PERIODIC, CHATTERING) else None
        if kind == UNBOUNDED or np.isfinite(point).all():
            groups.setdefault((kind, own), []).append(point)
    marks, tags = [], []
    for (kind, own), places in groups.items():
        shade = colour
        if own:
            shade = colour or palette.colour(own)
            tags += [Tag(place[None], own.tag, shade) for place in places]
        label = "orbit off the curves, by period" if kind == PERIODIC else f"{words(kind)} motion"
        marks.append(Marks(np.array(places), kind, shade, label))
    return marks, tags
