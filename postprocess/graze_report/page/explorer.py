"""The data behind a study's sliders, for page.js. Arrays are base64 of little-endian float32."""
from __future__ import annotations

import base64
import math
from typing import Any, Sequence

import numpy as np

from ..curve import Curve, SpecialPoint
from ..figures.comparison import measured_marks, measurements
from ..figures.curves import curve_marks, locus_line, shown_kind
from ..figures.responses import explained, response_panel
from ..figures.sheet import Line, Marks, Tag
from ..figures.style import ENDED_EARLY
from ..figures.tags import by_priority
from ..notation import counted, number, plain, words
from ..sampling import spread
from ..store import Array, Table
from ..study import Section
from ..view import Family, View, agreeing

Json = Any

_FEWEST_ALONG = 24  # Sections in a family, before the other axes get more values.
_SECTION_POINTS = 1500
_MOST_LOCI = 20  # These three are for one family or section.
_MOST_SPECIAL = 24
_MOST_MEASURED = 1000
_ORBIT_POINTS = 160, 640  # The fewest and the most that are kept.
_POINTS_A_PERIOD = 40


def _packed(values: Array) -> str:
    with np.errstate(over="ignore"):
        return base64.b64encode(values.astype("<f4").tobytes()).decode()


def _lines(lines: Sequence[Line], most_points: int) -> list[Json]:
    """Thinning keeps both ends of a line, and so the points at which stability changes."""
    kept = most_points / max(most_points, sum(len(line.points) for line in lines))
    return [{"points": _packed(line.points[spread(len(line.points),
                                                  max(2, math.ceil(kept * len(line.points))))]),
             "colour": line.colour, "dashed": line.dash == "dashed", "label": line.label}
            for line in lines]


def _marks(all_marks: Sequence[Marks], most: int) -> list[Json]:
    return [{"kind": marks.kind, "label": marks.label, "colour": marks.colour,
             "points": _packed(marks.points[spread(len(marks.points), most)])}
            for marks in all_marks if len(marks.points)]


def _tags(tags: Sequence[Tag]) -> list[Json]:
    return [{"text": tag.text, "colour": tag.colour, "points": _packed(tag.points)}
            for tag in by_priority(tags)]


def _turning(curve: Curve) -> str:
    """Why the path of an orbit does not close."""
    turns = [f"{plain(angle)} makes {counted(abs(count), 'turn')} "
             + ("forwards" if count > 0 else "backwards")
             for angle, count in curve.turns.items() if count]
    return f". In its period {' and '.join(turns)}: its ends are the same state." if turns else ""


def _special(view: View, point: SpecialPoint, along: str | None) -> Json:
    orbit = point.orbit()
    states = list(orbit.states.values())[:2]
    samples = np.column_stack([orbit.phase / (2 * np.pi), *states])
    kept = int(np.clip(_POINTS_A_PERIOD * point.curve.periods, *_ORBIT_POINTS))
    place = {name: point[name] for name in map(view.name, point.curve.free)}
    return {"kind": shown_kind(point), "label": words(shown_kind(point)),
            "turning": _turning(point.curve),
            "where": ", ".join(f"{plain(name)} = {number(value, 9)}"
                               for name, value in place.items()),
            "error": number(point.error, 2),
            "at": _packed(np.array([point[view.x], point[along] if along else 0, point[view.y]])),
            "orbit": _packed(samples[spread(len(samples), kept)])}


def _specials(view: View, curves: Sequence[Curve], along: str | None) -> Json:
    points = [point for curve in curves for point in curve.special]
    return {"special": [_special(view, point, along) for point in points[:_MOST_SPECIAL]],
            "specialCount": len(points)}


def _section(view: View, section: Section, along: str | None, measured: Table | None) -> Json:
    columns = view.x, view.y
    panel = response_panel(view, section)
    marks = _marks(panel.marks, _SECTION_POINTS)
    if measured is not None:
        chosen = measured["section"] == section.index
        marks[:0] = _marks(measured_marks(view, measured, columns, chosen), _MOST_MEASURED)
    value = section.parameters[along] if along else 0.0
    return {"index": section.index, "label": number(value),
            "value": value if math.isfinite(value) else None,
            "lines": _lines(panel.lines, _SECTION_POINTS), "tags": _tags(panel.tags),
            "top": panel.box()[1][1], "explained": explained(view, [panel]),
            "unsearched": view.searched > 0 and not len(section.attractors["curve"]),
            "marks": marks, "zooms": panel.zooms,
            "endedEarly": any(curve.ended_early for curve in section.curves),
            **_specials(view, section.curves, along)}


def _family(view: View, family: Family, most_sections: int, measured: Table | None) -> Json:
    loci = view.loci(family, _MOST_LOCI)
    crossing = [locus for locus in loci if view.runs_along(locus, family)]
    columns = view.x, str(family.along), view.y
    ends = [marks for marks in curve_marks(crossing, columns) if marks.kind == ENDED_EARLY]
    return {"fixed": [number(value, 9) for value in family.fixed.values()],
            "sections": [_section(view, section, family.along, measured)
                         for section in view.pick(family.sections, most_sections)],
            "lines": _lines([locus_line(locus, columns) for locus in crossing], _SECTION_POINTS),
            "lociLeftOut": len(agreeing(view.locus_table, family.fixed)["curve"]) - len(loci),
            "marks": _marks(ends, _MOST_LOCI), **_specials(view, loci, family.along)}


def explorer(view: View, most_sections: int) -> tuple[Json, int]:
    """The data, and the number of sections in it."""
    along = view.along
    longest = len(view.values(along)) if along else 1
    families = view.families(along, max(1, most_sections // min(longest, _FEWEST_ALONG)))
    measured = measurements(view)
    data = [_family(view, family, most_sections // len(families), measured) for family in families]
    return {
        "labels": {"x": plain(view.x), "y": view.plain_y, "along": plain(along or ""),
                   "fixed": [plain(axis) for axis in families[0].fixed],
                   "states": [plain(state) for state in view.result.states[:2]]},
        "xRange": view.x_range, "stop": view.stop, "families": data,
    }, sum(len(family["sections"]) for family in data)
