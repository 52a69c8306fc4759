"""The data behind a study's sliders, for page.js. Arrays are base64 of little-endian float32."""
from __future__ import annotations

import base64
import math
from typing import Any, Sequence

import numpy as np

from ..curve import CHATTER, Curve, Orbit, SpecialPoint
from ..figures.curves import curve_marks, locus_lines, shown_kind
from ..figures.deflection import position_label, shape_styles
from ..figures.measured import Measured, measurements
from ..figures.responses import explained, range_of, response_panel
from ..figures.sheet import Line, Marks, Tag
from ..figures.style import ENDED_EARLY
from ..figures.tags import by_priority
from ..notation import counted, number, plain, words
from ..sampling import spread
from ..shapes import Shapes
from ..store import Array
from ..study import Section
from ..view import BEAM, PEAK, Family, View, agreeing
from .orbits import jump_ends, outline

Json = Any

MOST_OUTPUTS = 16  # In the menu of a study.
_FEWEST_ALONG = 24  # Sections in a family, before the other axes get more values.
_SECTION_POINTS = 1500
_MOST_LOCI = 20  # These three are for one family or section.
_MOST_SPECIAL = 24
_MOST_MEASURED = 1000
_ORBIT_POINTS = 160, 960  # The fewest and the most that are kept.
_POINTS_A_PERIOD = 120
_SHAPE_ROWS = 48


def _packed(values: Array) -> str:
    with np.errstate(over="ignore"):
        return base64.b64encode(values.astype("<f4").tobytes()).decode()


def _lines(lines: Sequence[Line], most_points: int) -> list[Json]:
    """Thinning keeps both ends of a line, and so the points at which stability changes."""
    kept = most_points / max(most_points, sum(len(line.points) for line in lines))
    return [{"points": _packed(line.points[spread(len(line.points),
                                                  max(2, math.ceil(kept * len(line.points))))]),
             "colour": line.colour, "dash": line.dash, "label": line.label}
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


def _shape_rows(shapes: Shapes) -> Array:
    """An even sample, with the named points, by position."""
    order = np.argsort(shapes.position, kind="stable")
    kept = [*order[spread(len(order), _SHAPE_ROWS)], *shapes.points.values()]
    rows: Array = order[np.isin(order, kept)]
    return rows


def _shape_axis(shapes: Shapes | None) -> Json:
    """What all the deflected shapes of a study share."""
    if shapes is None or len(shapes.position) < 2:
        return None
    return {"label": position_label(shapes),
            "positions": _packed(shapes.position[_shape_rows(shapes)]),
            "styles": [{"colour": line.colour, "dash": line.dash} for line in shape_styles()],
            "points": {name: _shape_rows(shapes).tolist().index(row)
                       for name, row in shapes.points.items()}}


def _shape(shapes: Shapes | None, orbit: Orbit) -> Json:
    if shapes is None:
        return {}
    swing = shapes.swing(orbit)
    return {"shape": _packed(np.vstack([swing.envelope, swing.instants])[:, _shape_rows(shapes)])}


def _special(views: Sequence[View], point: SpecialPoint, along: str | None) -> Json:
    view = views[0]
    kept = int(np.clip(_POINTS_A_PERIOD * point.curve.periods, *_ORBIT_POINTS))
    orbit = point.orbit()
    place = {name: point[name] for name in map(view.name, point.curve.free)}
    is_peak = point.kind == PEAK
    heights = [math.nan if is_peak and not each.shows_peaks else point[each.y] for each in views]
    return {"kind": shown_kind(point), "turning": _turning(point.curve),
            "label": words(shown_kind(point)) + f" of {plain(view.study.peaks)}" * is_peak,
            "where": ", ".join(f"{plain(name)} = {number(value, 9)}"
                               for name, value in place.items()),
            "error": number(point.error, 2),
            "at": _packed(np.array([point[view.x], point[along] if along else 0, *heights])),
            "orbit": [_packed(stretch) for stretch in outline(orbit, kept)],
            "jumps": _packed(jump_ends(orbit)), **_shape(view.result.shapes, orbit)}


def _specials(views: Sequence[View], curves: Sequence[Curve], along: str | None) -> Json:
    points = [point for curve in curves for point in curve.special]
    return {"special": [_special(views, point, along) for point in points[:_MOST_SPECIAL]],
            "specialCount": len(points)}


def _response(view: View, section: Section, measured: Measured | None) -> Json:
    """What a section looks like in one output."""
    panel = response_panel(view, section)
    marks, (low, high) = _marks(panel.marks, _SECTION_POINTS), panel.box()[1]
    if measured is not None:
        for each in measured.marks((view.x, view.y), measured.section == section.index):
            marks[:0] = _marks([each], _MOST_MEASURED)
            if len(each.points):
                reach = range_of(view, each.points[:, 1])
                low, high = min(low, reach[0]), max(high, reach[1])
    return {"lines": _lines(panel.lines, _SECTION_POINTS), "marks": marks,
            "tags": _tags(panel.tags), "range": (low, high), "stops": panel.stops,
            "zooms": panel.zooms, "explained": explained(view, [panel])}


def _section(views: Sequence[View], section: Section, along: str | None,
             measured: Measured | None) -> Json:
    value = section.parameters[along] if along else 0.0
    return {"index": section.index, "label": number(value),
            "value": value if math.isfinite(value) else None,
            "outputs": [_response(view, section, measured) for view in views],
            "walls": views[0].stops(section),
            "unsearched": views[0].searched > 0 and not len(section.attractors["curve"]),
            "endedEarly": any(curve.ended_early for curve in section.curves),
            "chatters": any(CHATTER in curve.ends for curve in section.curves),
            **_specials(views, section.curves, along)}


def _crossing(view: View, family: Family, loci: Sequence[Curve],
              sections: Sequence[Section]) -> Json:
    """What the tongue has beside its sections, in one output."""
    loci = [locus for locus in loci if view.runs_along(locus, family) and view.shows(locus)]
    columns = view.x, str(family.along), view.y
    ends = [marks for marks in curve_marks(loci, columns) if marks.kind in (ENDED_EARLY, CHATTER)]
    # One section does not tell whether a stop moves along the loci.
    level = len(sections) > 1 or view.result.model == BEAM
    return {"lines": _lines(locus_lines(loci, columns), _SECTION_POINTS),
            "marks": _marks(ends, _MOST_LOCI), "stops": view.stop_levels(sections) if level else []}


def _family(views: Sequence[View], family: Family, most_sections: int,
            measured: Measured | None) -> Json:
    view = views[0]
    loci, sections = view.loci(family, _MOST_LOCI), view.pick(family.sections, most_sections)
    return {"fixed": [number(value, 9) for value in family.fixed.values()],
            "sections": [_section(views, section, family.along, measured) for section in sections],
            "outputs": [_crossing(each, family, loci, sections) for each in views],
            "lociLeftOut": len(agreeing(view.locus_table, family.fixed)["curve"]) - len(loci),
            **_specials(views, loci, family.along)}


def explorer(view: View, most_responses: int) -> tuple[Json, int]:
    """The data, and the number of sections in it. Each has a response for each output."""
    outputs = view.outputs[:MOST_OUTPUTS]
    most_sections = max(1, most_responses // len(outputs))
    along = view.along
    longest = len(view.values(along)) if along else 1
    families = view.families(along, max(1, most_sections // min(longest, _FEWEST_ALONG)))
    views, measured = [view.showing(output) for output in outputs], measurements(view)
    data = [_family(views, family, most_sections // len(families), measured) for family in families]
    return {
        "labels": {"x": plain(view.x), "outputs": [each.plain_y for each in views],
                   "along": plain(along or ""),
                   "fixed": [plain(axis) for axis in families[0].fixed],
                   "states": [plain(state) for state in view.result.states[:2]]},
        "xRange": view.x_range, "families": data, "shape": _shape_axis(view.result.shapes),
    }, sum(len(family["sections"]) for family in data)
