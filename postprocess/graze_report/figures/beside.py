"""The responses and loci of several results, in a colour for each."""
from __future__ import annotations

from dataclasses import replace
from typing import Iterator, Sequence

import numpy as np

from ..beside import LEFT_OUT, run_name, runs, shared_loci, twin_of
from ..curve import Curve
from ..notation import literal, tex
from ..study import Section
from ..view import View, ended_early
from .curves import branch_lines, curve_marks, locus_lines
from .responses import MOST_LOCI, MOST_PANELS, STABILITY, framed, share
from .sheet import INK, SERIES, Line, Panel, Sheet
from .zoom import find_zooms


def _paints(view: View) -> list[tuple[View, str, float]]:
    """Each run's colour and width. Later ones are thinner, so that those under them still show."""
    widths = [*np.linspace(2.0, 1.0, len(view.beside)), 0.6]
    return list(zip(runs(view), [*SERIES[:len(view.beside)], INK], widths))


def _add(panel: Panel, lines: Sequence[Line], run: View, colour: str, width: float) -> None:
    panel.lines += [replace(line, colour=colour, width=width, label="") for line in lines]
    panel.lines.append(Line(np.empty((0, 2)), colour, width=width, label=literal(run_name(run))))


def _responses(view: View, section: Section) -> Panel:
    columns = view.x, view.y
    panel, twins = Panel((tex(view.x), view.tex_y), view.title(section.parameters)), []
    for run, colour, width in _paints(view):
        if twin := twin_of(section, view, run):
            twins.append(twin)
            lines = [line for each in twin.curves for line in branch_lines(each, columns, colour)]
            _add(panel, lines, run, colour, width)
            panel.marks += [marks for marks in curve_marks(twin.curves, columns, colour,
                                                           view.shows_peaks)
                            if marks.kind != LEFT_OUT]
    return replace(framed(view, panel, twins), units={})  # The runs' own may differ.


def _loci(view: View, second: str) -> Panel:
    columns = view.x, second
    panel = Panel((tex(view.x), tex(second)))
    every: list[Curve] = []
    for run, colour, width in _paints(view):
        if loci := shared_loci(view, run)[:MOST_LOCI]:
            every += loci
            _add(panel, locus_lines(loci, columns), run, colour, width)
            panel.marks += curve_marks(loci, columns, colour)
    panel.zooms = find_zooms(every, columns, panel.box())
    return panel


def _warning(view: View) -> str:
    """The page lists only the main result's early ends and doubts."""
    names = [run_name(run) for run in view.beside
             if ended_early(run.curves).any() or len(run.study.table("doubts")["message"])]
    return f" There are early ends or doubts in {', '.join(names)}." if names else ""


def side_by_side(view: View) -> Iterator[Sheet]:
    if not view.beside:
        return
    sections = view.pick(view.sections, MOST_PANELS)
    caption = f"Responses of several results, without grazing points. {STABILITY}{_warning(view)}"
    yield Sheet("beside", caption + share(len(sections), len(view.sections), "sections"),
                [_responses(view, section) for section in sections])
    if view.study.loci and any(shared_loci(view, run) for run in runs(view)):
        second = view.name(view.study.loci.parameter)
        yield Sheet("beside-loci", "Loci of several results, without those of grazing."
                    + _warning(view), [_loci(view, second)], crowded=True)
