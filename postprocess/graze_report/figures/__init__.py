"""The figures of a result. Each kind decides from what a study holds whether it applies."""
from __future__ import annotations

from dataclasses import replace
from typing import Callable, Iterable, Iterator

from matplotlib.figure import Figure

from ..result import Result
from ..study import Study
from ..view import BEAM, View
from .basins import basin_maps
from .beam import beam_sheets
from .beside import side_by_side
from .comparison import comparison, distances
from .deflection import deflected_shapes
from .loci import cusp_loci, isola_sequence, locus_planes
from .measured import measurements
from .render import figure_of
from .responses import census, overlays, responses
from .sheet import Sheet
from .tongue import tongue

_Kind = Callable[[View], Iterator[Sheet]]
_KINDS = (side_by_side, tongue, comparison, distances, responses, overlays, locus_planes,
          cusp_loci, isola_sequence, census, deflected_shapes, basin_maps)
_OF_NO_OUTPUT = (distances, locus_planes, cusp_loci, census, deflected_shapes)


def study_sheets(view: View, kinds: Iterable[_Kind] = _KINDS) -> Iterator[Sheet]:
    for kind in kinds:
        output = "" if view.y == view.usual or kind in _OF_NO_OUTPUT else view.y
        yield from (replace(sheet, output=output) for sheet in kind(view))


def report_sheets(view: View) -> Iterator[Sheet]:
    """Every kind in the output that is shown, and the main kinds in each of the others."""
    yield from study_sheets(view)
    for other in map(view.showing, view.outputs[1:]):
        with_backbone = (overlays,) if other.shows_peaks else ()
        yield from study_sheets(other, (comparison, responses, *with_backbone))


def _all_sheets(study: Study, output: str | None = None) -> Iterator[Sheet]:
    result = Result(study._store)
    view = View(result, study, output=output)
    yield from study_sheets(view)
    measured = measurements(view)
    if output is None and measured and view.y not in measured.outputs:
        for first in list(measured.outputs)[:1]:
            yield from study_sheets(view.showing(first), [comparison])
    if result.model == BEAM:
        yield from (replace(sheet, name=f"model-{sheet.name}") for sheet in beam_sheets(result))


def figure_kinds(study: Study) -> list[str]:
    """The kinds of figure that the study has, and then those of its model."""
    return [sheet.name for sheet in _all_sheets(study)]


def draw_figure(study: Study, kind: str, output: str | None = None) -> Figure:
    """One of `figure_kinds`, with `output` in place of the amplitude. pyplot does not know of it.
    A comparison shows the first measured output if the amplitude was not measured.

    Raises ValueError if the study has no such figure or output."""
    kinds = []
    for sheet in _all_sheets(study, output):
        if sheet.name == kind:
            return figure_of(sheet)
        kinds.append(sheet.name)
    raise ValueError(f"study {study.name!r} has no figure {kind!r}"
                     + (f" of {output!r}" if output else "") + f"; there are {', '.join(kinds)}")
