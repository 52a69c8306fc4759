"""Responses along sections: side by side, overlaid, and counted over a grid."""
from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace
from typing import Iterator, Mapping, Sequence

import numpy as np

from ..curve import Curve
from ..notation import SMOOTHING, counted, plain, tex, tex_values
from ..sampling import spread
from ..store import Array
from ..study import Section
from ..view import BEAM, Family, View, agreeing
from .curves import branch_lines, branch_tags, curve_marks, locus_lines
from .motions import motion_marks
from .palette import palette_of, type_of
from .sheet import INK, SERIES, Counts, Line, Panel, Range, Sheet, around
from .style import UNBOUNDED
from .zoom import find_zooms

MOST_PANELS = 6
MOST_FAMILIES = 4
MOST_LOCI = 100  # In one panel.
_MOST_NUMBERS = 4  # Different periods, in a panel of one column.
_MOST_CELLS = 400  # Along one axis of a census.
STABILITY = "Stable orbits are solid and unstable ones dashed."
# A rig's units: the side of the panel, the scaled column, and the column that is a multiple of it.
_UNITS = (("top", "Omega", "frequency_hz", "frequency (Hz)"),
          ("right", "a_l", "response_mm", "response (mm)"))


def share(shown: int, count: int, things: str) -> str:
    """A sentence for a caption, if some were left out."""
    return f" {shown} of {count:,} {things} are drawn." if shown < count else ""


def remark_on(curves: Sequence[Curve]) -> str:
    """A curve without points has no place for the mark of its end."""
    fates = Counter("could not be started" if curve.ended_early else "ran into chatter at once"
                    for curve in curves if len(curve) == 0)
    return "\n".join(f"{counted(count, 'curve')} {fate}" for fate, count in sorted(fates.items()))


def _rig_units(view: View, curves: Sequence[Curve]) -> dict[str, tuple[str, float]]:
    units = {}
    for side, scaled, physical, label in _UNITS:
        if scaled in (view.x, view.y) and physical in view.result.derived and curves:
            values, multiples = (np.concatenate([curve[column] for curve in curves])
                                 for column in (scaled, physical))
            factors = multiples[values > 0] / values[values > 0]
            if len(factors) and np.allclose(factors, factors[0]):
                units[side] = label, float(factors[0])
    return units


def range_of(view: View, values: Array) -> Range:
    """An amplitude starts from 0, and so does an output that comes near it from above. A branch
    that is at 0 must not be lost in the axis."""
    top = float(values.max(initial=0))
    least = float(values.min(initial=top))
    if top > 0 and (view.shows_amplitude or 0 <= least < top / 2):
        return -0.04 * top if least < 1e-6 * top else 0, 1.07 * top
    return around(values, 0.07)


def with_headroom(panel: Panel, limits: Range) -> Range:
    """With room for what is written on top."""
    rows = sum(marks.kind == UNBOUNDED for marks in panel.marks)
    low, high = limits
    return low, low + (high - low) / (1 - 0.045 * rows - 0.02 * bool(panel.tags))


def explained(view: View, panels: Sequence[Panel]) -> str:
    """Sentences for a caption, on the output, the stops, and what the search for motions adds."""
    text = ""
    if not view.shows_amplitude:
        text += f" The output is {plain(view.y)} = {view.expressions[view.y]}."
        if view.result.wraps[view.y]:
            text += " Lines break where it wraps round, or has no value."
        missing = np.isnan(view.off_curves[view.y]) & (view.off_curves["kind"] != UNBOUNDED)
        if missing.any():
            text += " Motions off the curves are left out where it has no value."
    if view.result.model != BEAM and any(panel.stops_in_sight() for panel in panels):
        text += f" A stop is drawn at its distance from {plain(view.result.states[0])} = 0."
    if tags := [tag.text for panel in panels for tag in panel.tags]:
        text += " A number is a period, in forcing periods"
        text += ", and ↻ marks an orbit that turns." if "↻" in "".join(tags) else "."
    if view.turning and view.shows_amplitude:
        text += (f" Where {plain(view.result.states[0])} turns, the amplitude is half its swing "
                 "about steady rotation.")
    searched = view.searched
    if len(view.off_curves["section"]) and searched < len(view.sections):
        text += (f" The search for motions off the curves has results for only {searched:,} of "
                 f"the {len(view.sections):,} sections.")
    return text


def framed(view: View, panel: Panel, sections: Sequence[Section]) -> Panel:
    """Completes a panel of responses with its ranges, stops, backbones, insets and units."""
    curves = [curve for section in sections for curve in section.curves]
    x, y = panel.points().T
    low, high = around(np.array(view.x_range), 0.01)  # Another study's section may reach further.
    panel.x_range = view.x_range
    panel.y_range = with_headroom(panel, range_of(view, y[(low <= x) & (x <= high)]))
    panel.stops = view.stop_levels(sections)
    panel.lines += locus_lines(view.backbones(sections, MOST_LOCI), (view.x, view.y), 0.9)
    panel.zooms = find_zooms(curves, (view.x, view.y), panel.box())
    panel.units = _rig_units(view, curves)
    panel.remark = remark_on(curves)
    if not (len(y) or panel.remark or view.shows_amplitude):
        panel.remark = f"{tex(view.y)} has no value here"
    return panel


def response_panel(view: View, section: Section) -> Panel:
    columns, palette = (view.x, view.y), palette_of(view)
    lines = [line for curve in sorted(section.curves, key=type_of)
             for line in branch_lines(curve, columns, palette)]
    motions, tags = motion_marks(section, columns, palette)
    if palette.crowded:
        tags[:0] = branch_tags(section.curves, columns, palette)
    panel = Panel((tex(view.x), view.tex_y), view.title(section.parameters), lines,
                  curve_marks(section.curves, columns, peaks=view.shows_peaks) + motions, tags=tags)
    return framed(view, panel, [section])


def responses(view: View) -> Iterator[Sheet]:
    sections = view.pick(view.sections, MOST_PANELS)
    panels = [response_panel(view, section) for section in sections]
    caption = f"Response in {plain(view.x)}. {STABILITY}{explained(view, panels)}"
    caption += share(len(sections), len(view.sections), "sections")
    numbers = {tag.text for panel in panels for tag in panel.tags}
    yield Sheet("response", caption, panels, len(panels) <= 2 and len(numbers) > _MOST_NUMBERS)


def unsmoothed_section(view: View, values: Mapping[str, float]) -> Section | None:
    """A section with these values but no smoothing, from any study that spans the same window."""
    if SMOOTHING not in view.result.parameters:
        return None
    wanted = {name: values[name] for name in view.result.parameters
              if name != view.study.vary.parameter} | {SMOOTHING: math.inf}
    own = view.study.vary
    for study in (view.study, *view.result.studies.values()):
        spans = study.vary.low <= own.low and own.high <= study.vary.high
        has_output = view.shows_amplitude or view.y in study.outputs
        if study.vary.parameter == own.parameter != SMOOTHING and spans and has_output:
            found = agreeing(study.table("sections"), wanted)["section"]
            if len(found):
                return study.section(found[0])
    return None


def _overlay_panel(view: View, family: Family, along: str, sections: list[Section]) -> Panel:
    columns = view.x, view.y
    panel = Panel((tex(view.x), view.tex_y), view.title(family.fixed))
    for section, colour in zip(sections, SERIES + (INK,)):
        value = section.parameters[along]
        label = tex_values({along: value})
        if value == math.inf:
            colour, label = INK, "unsmoothed"
        lines = [line for curve in section.curves for line in branch_lines(curve, columns, colour)]
        # The unsmoothed response comes last, and thin, so that those under it still show.
        width = 0.7 if value == math.inf else 1.3
        panel.lines += [replace(line, width=width) for line in lines]
        panel.lines.append(Line(np.empty((0, 2)), colour, width=width, label=label))
        motions, tags = motion_marks(section, columns, palette_of(view), colour)
        panel.marks += curve_marks(section.curves, columns, colour, view.shows_peaks) + motions
        panel.tags += branch_tags(section.curves, columns, colour) + tags
    return framed(view, panel, sections)


def _overlaid_sections(view: View, family: Family) -> list[Section]:
    """The same values in every family, so that one legend serves all panels."""
    chosen = family.sections[spread(len(family.sections), len(SERIES))]
    sections = [view.study.section(index) for index in chosen]
    if family.along == SMOOTHING and sections[-1].parameters[SMOOTHING] < math.inf:
        limit = unsmoothed_section(view, sections[-1].parameters)
        sections += [limit] if limit else []
    return sections


def _overlay(view: View, along: str, name: str, subject: str) -> Iterator[Sheet]:
    panels, count = [], 0
    for family in view.families(along, MOST_FAMILIES):
        sections = _overlaid_sections(view, family)
        if len(sections) > 1:
            panels.append(_overlay_panel(view, family, along, sections))
            count += min(len(family.sections), len(SERIES))
    if panels:
        caption = f"{subject} {STABILITY}{explained(view, panels)}"
        yield Sheet(name, caption + share(count, len(view.sections), "sections"), panels)


def overlays(view: View) -> Iterator[Sheet]:
    if along := view.depth_axis:
        yield from _overlay(view, along, "overlay", f"Responses at several {plain(along)}.")
    if SMOOTHING in view.result.parameters and view.x != SMOOTHING:
        yield from _overlay(view, SMOOTHING, "smoothing", "Responses as the smoothing sharpens.")


def census(view: View) -> Iterator[Sheet]:
    """The one figure to which every section of a large grid contributes."""
    if len(view.swept) < 2 or len(view.sections) <= 4 * MOST_PANELS or not view.special_counts:
        return
    x, y, *others = sorted(view.swept, key=lambda axis: -len(view.values(axis)))
    cells, nodes = [], []
    for axis in (x, y):
        values = view.values(axis)
        nodes.append(values[spread(len(values), _MOST_CELLS)])
        cells.append(np.searchsorted(nodes[-1], view.grid[axis][view.sections]))
    tallies = {"special points": sum(view.special_counts.values()), "isolas": view.isolas}
    panels = []
    for label, counts in tallies.items():
        most = np.zeros((len(nodes[1]), len(nodes[0])), dtype=int)
        np.maximum.at(most, (cells[1], cells[0]), np.asarray(counts)[view.sections])
        if most.any():
            panels.append(Panel((tex(x), tex(y)), counts=Counts(nodes[0], nodes[1], most, label)))
    caption = f"What each of the {len(view.sections):,} sections holds"
    caption += f": the most over {', '.join(map(plain, others))}." if others else "."
    if panels:
        yield Sheet("census", caption, panels)
