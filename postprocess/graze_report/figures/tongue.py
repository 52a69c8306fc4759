"""The sections of a family, one behind the other, with the loci that cross them."""
from __future__ import annotations

from typing import Iterator, Sequence

import numpy as np

from ..curve import Curve
from ..notation import plain, tex
from ..sampling import spread
from ..store import Array
from ..view import Family, View
from .curves import branch_lines, curve_marks, locus_lines, restyled
from .interpolation import smooth_line
from .measured import measurements
from .motions import motion_marks
from .palette import is_side_branch, palette_of
from .responses import MOST_LOCI, STABILITY, explained, range_of, remark_on, share
from .sheet import Panel, Sheet
from .style import UNBOUNDED

_FEWEST_SECTIONS = 4
_MOST_SECTIONS = 25
_MOST_TONGUES = 4


def _veil(curve: Curve, columns: Sequence[str]) -> Array:
    """The area under a branch, or inside a closed one."""
    line = smooth_line(curve, columns)
    return line if curve.closed else np.concatenate([line, line[[-1, 0]] * [1, 1, 0]])


def _tongue_panel(view: View, family: Family, along: str) -> tuple[Panel, int]:
    columns = view.x, along, view.y
    # Evenly spaced, because the eye reads the spacing as the slope of a surface.
    chosen = family.sections[spread(len(family.sections), _MOST_SECTIONS)]
    sections = [view.study.section(index) for index in chosen]
    curves = [curve for section in sections for curve in section.curves]
    loci = [locus for locus in view.loci(family, MOST_LOCI)
            if view.runs_along(locus, family) and view.shows(locus)]
    panel = Panel((tex(view.x), tex(along), view.tex_y), view.title(family.fixed),
                  x_range=view.x_range, stops=view.stop_levels(sections), remark=remark_on(curves))
    for curve in curves:
        panel.lines += restyled(branch_lines(curve, columns, palette_of(view)), 0.8)
    panel.veils = [_veil(curve, columns) for curve in curves
                   if view.shows_amplitude and len(curve) > 1 and not is_side_branch(curve)]
    panel.lines += locus_lines(loci, columns, 1.3)
    # Where a locus shows the special points of a kind, their marks would only hide it.
    on_loci = {locus.kind.removesuffix("_locus") for locus in loci}
    panel.marks = [marks for marks in curve_marks(curves + loci, columns, peaks=view.shows_peaks)
                   if marks.kind not in on_loci]
    for section in sections:
        motions, tags = motion_marks(section, columns, palette_of(view))
        panel.marks += [marks for marks in motions if marks.kind != UNBOUNDED]
        panel.tags += tags
    points = measurements(view)
    if points is not None:
        panel.marks += points.marks(columns, np.isin(points.section, family.sections))
    panel.y_range = range_of(view, panel.points()[:, 2])
    return panel, len(sections)


def tongue(view: View) -> Iterator[Sheet]:
    along = view.depth_axis
    if along is None or len(view.values(along)) < _FEWEST_SECTIONS:
        return
    panels, counts = zip(*(_tongue_panel(view, family, along)
                           for family in view.families(along, _MOST_TONGUES)))
    caption = f"The response over {plain(view.x)} and {plain(along)}. {STABILITY}"
    if any(panel.stops_in_sight() for panel in panels):
        caption += " The plane marks the stops."
    caption += explained(view, panels)
    if UNBOUNDED in view.off_curves["kind"].tolist():
        caption += " Unbounded motions are left out."
    caption += share(sum(counts), len(view.sections), "sections")
    yield Sheet("tongue", caption, list(panels))
