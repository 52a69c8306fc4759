"""The figures of a result. Each kind decides from what a study holds whether it applies."""
from __future__ import annotations

from typing import Iterator

from ..view import View
from .basins import basin_maps
from .comparison import comparison
from .loci import cusp_loci, isola_sequence, locus_planes
from .responses import census, overlays, responses
from .sheet import Sheet
from .tongue import tongue


def study_sheets(view: View) -> Iterator[Sheet]:
    for kind in (tongue, comparison, responses, overlays, locus_planes, cusp_loci, isola_sequence,
                 census, basin_maps):
        yield from kind(view)
