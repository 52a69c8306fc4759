"""The figures of a result. Each kind decides from what a study holds whether it applies."""
from __future__ import annotations

from dataclasses import replace
from typing import Iterator

from matplotlib.figure import Figure

from ..result import Result
from ..study import Study
from ..view import BEAM, View
from .basins import basin_maps
from .beam import beam_sheets
from .comparison import comparison
from .loci import cusp_loci, isola_sequence, locus_planes
from .render import figure_of
from .responses import census, overlays, responses
from .sheet import Sheet
from .tongue import tongue


def study_sheets(view: View) -> Iterator[Sheet]:
    for kind in (tongue, comparison, responses, overlays, locus_planes, cusp_loci, isola_sequence,
                 census, basin_maps):
        yield from kind(view)


def _all_sheets(study: Study, output: str | None = None) -> Iterator[Sheet]:
    result = Result(study._store)
    yield from study_sheets(View(result, study, output=output))
    if result.model == BEAM:
        yield from (replace(sheet, name=f"model-{sheet.name}") for sheet in beam_sheets(result))


def figure_kinds(study: Study) -> list[str]:
    """The kinds of figure that the study has, and then those of its model."""
    return [sheet.name for sheet in _all_sheets(study)]


def draw_figure(study: Study, kind: str, output: str | None = None) -> Figure:
    """One of `figure_kinds`, with `output` in place of the amplitude. pyplot does not know of it.

    Raises ValueError if the study has no such figure or output."""
    kinds = []
    for sheet in _all_sheets(study, output):
        if sheet.name == kind:
            return figure_of(sheet)
        kinds.append(sheet.name)
    raise ValueError(f"study {study.name!r} has no figure {kind!r}"
                     + (f" of {output!r}" if output else "") + f"; there are {', '.join(kinds)}")
