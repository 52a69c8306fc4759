"""Loci in the plane of two parameters, loci of cusps, and the life of an isola."""
from __future__ import annotations

import math
from typing import Iterator

import numpy as np

from ..curve import Curve
from ..notation import SMOOTHING, plain, tex, words
from ..sampling import group_numbers, spread
from ..store import Array, rows_of
from ..study import Section
from ..view import BACKBONE, Family, View, agreeing
from .curves import curve_marks, locus_lines
from .responses import (MOST_LOCI, MOST_PANELS, explained, response_panel, share,
                        unsmoothed_section)
from .sheet import GREY, SERIES, Box, Line, Marks, Panel, Sheet, around
from .style import symbol
from .zoom import find_zooms

_MOST_SEARCHED = 64  # Families in which to look for an isola.


def _planes(view: View, of_cusps: bool) -> tuple[list[list[Curve]], int]:
    """Some groups of loci that share their free parameters and the values of the others, and how
    many such groups there are."""
    table = rows_of(view.locus_table, (view.locus_table["kind"] == "cusp_locus") == of_cusps)
    groups = group_numbers([table[name] for name in view.result.parameters], len(table["curve"]))
    count = int(groups.max(initial=-1)) + 1
    return [[view.study.curve(row) for row in table["curve"][groups == group][:MOST_LOCI]]
            for group in spread(count, MOST_PANELS)], count


def _fixed(view: View, locus: Curve) -> dict[str, float]:
    free = {*locus.free, *map(view.name, locus.free)}
    return {name: math.nan if name in free else float(locus[name][0])
            for name in (*view.result.parameters, *view.result.aliases)}


def _locus_panel(view: View, loci: list[Curve], columns: tuple[str, str]) -> Panel:
    return Panel((tex(columns[0]), tex(columns[1])), view.title(_fixed(view, loci[0])),
                 locus_lines(loci, columns), curve_marks(loci, columns))


def _unsmoothed_limits(view: View, values: dict[str, float]) -> list[tuple[str, float]]:
    """The kind and the varied parameter of each special point of the unsmoothed system."""
    section = unsmoothed_section(view, values)
    if section:
        return [(point.kind, point[view.x]) for point in section.special if point.kind != "mark"]
    verdicts = agreeing(view.study.table("robustness"), values)
    kinds = {"robust": "fold", "grazing": "grazing"}
    return sorted({(kinds[verdict], float(limit) / view.scale(view.x))
                   for verdict, limit in zip(verdicts["verdict"], verdicts["limit"])
                   if verdict in kinds})


def _smoothing_panel(view: View, loci: list[Curve]) -> Panel:
    columns = SMOOTHING, view.x
    panel = _locus_panel(view, loci, columns)
    window = view.study.loci
    asked = [window.low, window.high] if window and window.name == SMOOTHING else []
    panel.x_range = around(np.append(panel.points()[:, 0], asked), 0.02)
    low, high = view.x_range
    # A fold's limit is often beside a grazing point, so it has finer dots, on top.
    limits = _unsmoothed_limits(view, _fixed(view, loci[0]))
    for kind, limit in sorted(limits, key=lambda each: each[0] == "fold"):
        colour, width = (SERIES[4], 1.2) if kind == "fold" else (symbol(kind).colour, 2.0)
        level = np.array([[end, limit] for end in panel.x_range])
        if low <= limit <= high:
            panel.lines.append(Line(level, colour, "dotted", width, f"unsmoothed {words(kind)}"))
    panel.zooms = _narrow_bands(panel)
    return panel


def _narrow_bands(panel: Panel) -> list[Box]:
    """Boxes around loci that run so close together, or so flat, that they look like one line."""
    x_range, (low, high) = panel.box()
    bands: list[Array] = []
    for points in sorted((line.points for line in panel.lines if line.dash == "solid"),
                         key=lambda points: float(points[:, 1].min())):
        if bands and points[:, 1].min() < bands[-1][:, 1].max() + 0.02 * (high - low):
            bands[-1] = np.concatenate([bands[-1], points])
        else:
            bands.append(points)

    def doubles_back(band: Array) -> bool:
        return bool(np.abs(np.diff(band[:, 0])).sum() > 1.5 * np.ptp(band[:, 0]))

    return [((max(x_range[0], around(band[:, 0], 0.15)[0]),
              min(x_range[1], around(band[:, 0], 0.15)[1])), around(band[:, 1], 0.2))
            for band in bands if np.ptp(band[:, 1]) < 0.15 * (high - low) and doubles_back(band)]


def _plane_panel(view: View, loci: list[Curve]) -> Panel:
    second = next(name for name in map(view.name, loci[0].free) if name != view.x)
    if second == SMOOTHING:
        return _smoothing_panel(view, loci)
    panel = _locus_panel(view, loci, (view.x, second))
    panel.zooms = find_zooms(loci, (view.x, second), panel.box())
    return panel


def locus_planes(view: View) -> Iterator[Sheet]:
    planes, _ = _planes(view, of_cusps=False)
    if planes:
        total = int(np.sum(view.locus_table["kind"] != "cusp_locus"))
        caption = "Loci of special points in two parameters."
        if BACKBONE in view.locus_table["kind"].tolist():
            caption += f" The backbone joins the peaks of {plain(view.study.peaks)}."
        caption += share(sum(map(len, planes)), total, "loci")
        yield Sheet("loci", caption, [_plane_panel(view, loci) for loci in planes])


def cusp_loci(view: View) -> Iterator[Sheet]:
    """With log10_p as the second parameter, this is the threshold p = Theta(third parameter)."""
    planes, count = _planes(view, of_cusps=True)
    if not (planes and view.study.loci and view.study.cusp_loci):
        return
    second, third = (view.name(each.parameter) for each in (view.study.loci, view.study.cusp_loci))
    special = view.table("special")
    panels = []
    for other in (second, view.x):
        panel = Panel((tex(third), tex(other)))
        for loci, colour in zip(planes, SERIES[::-1]):
            fixed = _fixed(view, loci[0])
            label = view.title(fixed) if len(planes) > 1 else ""
            panel.lines += [Line(line.points, colour, width=1.3, label=label or "cusp locus")
                            for line in locus_lines(loci, (third, other))]
            panel.marks += curve_marks(loci, (third, other))
            cusps = agreeing(rows_of(special, special["kind"] == "cusp"), fixed)
            places = np.column_stack([cusps[third], cusps[other]])
            panel.marks.append(Marks(places, "cusp", label="cusp"))
        panels.append(panel)
    caption = f"The cusps, followed in {plain(third)}."
    if second == SMOOTHING:
        panels[0].title = rf"$p = \Theta$({tex(third)})"
        caption += f" On the curve p = Θ({plain(third)}) a pair of folds vanishes."
    yield Sheet("cusp-loci", caption + share(len(planes), count, "parameter sets"), panels)


def _isola_stages(view: View, family: Family) -> list[Section]:
    """A section with an isola, between its nearest neighbours that have none."""
    has_isola = view.isolas[family.sections] > 0
    first = int(has_isola.argmax())
    end = first + int(np.append(has_isola[first:], False).argmin())
    places = (first - 1, (first + end - 1) // 2, end)
    return [view.study.section(family.sections[k]) for k in places if 0 <= k < len(has_isola)]


def _isola_map(view: View, loci: list[Curve], along: str, levels: Array) -> Panel:
    """The loci near the sections, which are horizontal lines."""
    panel = _locus_panel(view, loci, (view.x, along))
    turns = [point[along] for locus in loci for point in locus.special]
    reach = np.ptp(levels)
    near = [turn for turn in turns if levels[0] - reach <= turn <= levels[-1] + reach]
    panel.y_range = low, high = around(np.append(levels, near), 0.25)
    points = panel.points()
    panel.x_range = around(points[(low <= points[:, 1]) & (points[:, 1] <= high), 0], 0.15)
    panel.lines += [Line(np.array([[end, level] for end in panel.x_range]), GREY, width=0.7,
                         label="sections") for level in levels]
    panel.zooms = find_zooms(loci, (view.x, along), panel.box())
    return panel


def isola_sequence(view: View) -> Iterator[Sheet]:
    along = view.depth_axis
    if along is None:
        return
    family = next((each for each in view.families(along, _MOST_SEARCHED)
                   if view.isolas[each.sections].any()), None)
    stages = _isola_stages(view, family) if family else []
    if not family or len(stages) < 2:
        return
    panels = [response_panel(view, section) for section in stages]
    folds = [point[view.x] for section in stages for curve in section.curves
             for point in curve.bifurcations]
    low, high = around(np.array(folds or view.x_range), 0.6)
    heights = around(np.array([panel.box()[1] for panel in panels]), 0)
    for panel, section in zip(panels, stages):
        panel.x_range = max(low, view.x_range[0]), min(high, view.x_range[1])
        panel.y_range = heights
        panel.zooms = find_zooms(section.curves, (view.x, view.y), panel.box())
    loci = [locus for locus in view.loci(family, MOST_LOCI) if view.runs_along(locus, family)]
    if loci:
        levels = np.array([section.parameters[along] for section in stages])
        panels.insert(0, _isola_map(view, loci, along, levels))
    caption = f"An isola, and the nearest sections in {plain(along)} without."
    yield Sheet("isola", caption + explained(view, panels), panels)
