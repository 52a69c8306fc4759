"""Draws one panel on matplotlib axes."""
from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from ..notation import number
from ..store import Array
from .regions import draw_regions
from .sheet import GREY, INK, Box, Counts, Line, Marks, Panel, Range, around, in_units_of
from .style import ARROW, MEASURED, MOTIONS, PERIODIC, UNBOUNDED, symbol
from .tags import TAG_SIZE, place_tags
from .zoom import ink_of, place_insets

STEPS = 7  # Between the ticks of an axis, at most.
_DASHES = {"solid": "-", "dashed": (0, (3.6, 1.8)), "dotted": (0, (1, 1.5))}
STOP_LINE = Line(np.empty((0, 2)), GREY, "dotted", 0.7, "stops")
_VEIL = {"facecolor": "#e9f1f9", "alpha": 0.55, "linewidth": 0}
_BACKING = {"facecolor": "white", "linewidth": 0, "pad": 0.5}
STOP_PLANE = {"facecolor": "#e8c87840", "edgecolor": "#b89540", "linewidth": 0.5}


def line_style(line: Line) -> dict[str, Any]:
    return {"color": line.colour, "linestyle": _DASHES[line.dash], "linewidth": line.width}


def mark_style(marks: Marks) -> dict[str, Any]:
    marker, own, size, paint = symbol(marks.kind)
    colour = marks.colour or own
    return {"linestyle": "none", "marker": ARROW if marker == "arrow" else marker,
            "markersize": size, "markeredgecolor": colour if paint == "stroked" else INK,
            "markerfacecolor": "none" if paint == "stroked" else colour,
            "markeredgewidth": {"outlined": 0.5, "filled": 0, "stroked": 0.7}[paint],
            # Lines are at 2, and motions must not hide them.
            "zorder": 1.9 if marks.kind in MOTIONS else 2.5 if marks.kind == MEASURED else 3}


def ticks(limits: Range, steps: int) -> tuple[Array, list[str]]:
    """Round values, each written in full: an offset at the end of an axis is easily missed."""
    round_steps = [1, 2, 5, 10] if steps > 3 else [1, 2, 4, 5, 10]
    values = MaxNLocator(steps, steps=round_steps, min_n_ticks=2).tick_values(*limits)
    step = values[1] - values[0]
    values = values[np.abs(values - np.clip(values, *limits)) < 1e-6 * step]
    decimals = -math.floor(math.log10(step) + 1e-3)
    moderate = 1e-4 <= np.abs(limits).max() < 1e6
    rounded = (round(value, decimals) + 0.0 for value in values.tolist())
    labels = (f"{value:.{max(decimals, 0)}f}" if moderate else number(value, 14)
              for value in rounded)
    return values, [label.replace("-", "−") for label in labels]


def _set_ticks(axes: Axes, box: Box, steps: int) -> None:
    long_labels = max(map(len, ticks(box[0], steps)[1])) > 6
    axes.set_xticks(*ticks(box[0], steps // 2 if long_labels else steps))
    axes.set_yticks(*ticks(box[1], steps))


def _near(box: Box, points: Array) -> Array:
    """The points, with gaps for the steps that cannot cross the box. Dashing a line that is a
    million times longer than its inset takes as long as if all of it were seen."""
    scaled = in_units_of(box, points)
    crosses = np.all((np.maximum(scaled[1:], scaled[:-1]) >= 0)
                     & (np.minimum(scaled[1:], scaled[:-1]) <= 1), axis=1)
    needed = np.append(crosses, False) | np.append(False, crosses)
    return np.where(needed[:, None], points, np.nan)


def _within(box: Box, points: Array, axes: int = 2) -> Array:
    """Whether each point is in the box, judging by its first coordinates."""
    inside: Array = np.all(np.abs(in_units_of(box, points)[:, :axes] - 0.5) <= 0.5 + 1e-9, axis=1)
    return inside


def _draw_contents(axes: Axes, panel: Panel, box: Box) -> None:
    axes.set(xlim=box[0], ylim=box[1])
    if panel.stop is not None:
        axes.axhline(panel.stop, zorder=1, **line_style(STOP_LINE))
    for line in panel.lines:
        if len(line.points):
            axes.plot(*_near(box, line.points).T, **line_style(line))
    for marks in panel.marks:
        if marks.kind != UNBOUNDED:
            # A motion at an end of the window is drawn whole.
            whole = marks.kind in MOTIONS
            points = marks.points[_within(box, marks.points)] if whole else marks.points
            axes.plot(*points.T, clip_on=not whole, **mark_style(marks))
            if marks.kind == PERIODIC:  # Its core shows on a larger mark, or its number would lie.
                axes.plot(*points.T, **mark_style(marks) | {"markersize": 1.8, "zorder": 3.2})
    if panel.tags:
        size = axes.bbox.size * 72 / axes.figure.dpi
        for tag, centre in place_tags(panel.tags, box, size, ink_of(panel, box)):
            axes.text(*centre, tag.text, transform=axes.transAxes, color=tag.colour,
                      fontsize=TAG_SIZE, ha="center", va="center_baseline", zorder=3.5)


def _draw_unbounded(axes: Axes, panel: Panel) -> None:
    """Under the top edge, in a row for each section."""
    rows = (marks for marks in panel.marks if marks.kind == UNBOUNDED)
    for row, marks in enumerate(rows):
        x = marks.points[_within(panel.box(), marks.points, 1), 0]
        edge = offset_copy(axes.get_xaxis_transform(), axes.figure, y=-3.5 - 6.5 * row,
                           units="points")
        axes.plot(x, np.ones(len(x)), transform=edge, clip_on=False, **mark_style(marks))


def _draw_inset(axes: Axes, panel: Panel, zoom: Box, corner: Array, size: Array) -> None:
    inset = axes.inset_axes([*corner, *size])
    _draw_contents(inset, panel, zoom)
    _set_ticks(inset, zoom, 3)
    inset.tick_params(labelsize=6, length=2, pad=1.5)
    # The box in the panel is drawn at a size that can be seen, however small the zoom.
    low, high = in_units_of(panel.box(), np.transpose(zoom))
    centre, half = (low + high) / 2, np.maximum((high - low) / 2, [0.022, 0.03])
    outline = centre + half * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
    target = centre.clip(corner, corner + size)
    leader = np.array([target.clip(centre - half, centre + half), target])
    for points in (outline, leader):
        axes.plot(*points.T, transform=axes.transAxes, color=GREY, linewidth=0.5, zorder=1)


def _draw_counts(axes: Axes, counts: Counts) -> None:
    """Cells are of equal size, so that uneven and infinite values have room."""
    top = int(counts.values.max())
    image = axes.imshow(counts.values, origin="lower", aspect="auto", interpolation="nearest",
                        cmap=colormaps["YlGnBu"].resampled(top + 1), vmin=-0.5, vmax=top + 0.5)
    for axis, values in ((axes.xaxis, counts.x), (axes.yaxis, counts.y)):
        places = np.unique(np.linspace(0, len(values) - 1, 5).round().astype(int))
        axis.set_ticks(places, [number(value, 3) for value in values[places]])
    axes.figure.colorbar(image, ax=axes, ticks=MaxNLocator(6, integer=True), label=counts.label,
                         fraction=0.08, pad=0.03)


def draw_flat(axes: Axes, panel: Panel) -> None:
    axes.set(xlabel=panel.labels[0], ylabel=panel.labels[1])
    if panel.counts:
        _draw_counts(axes, panel.counts)
        return
    if panel.regions:
        draw_regions(axes, panel, panel.regions)
    else:
        _draw_contents(axes, panel, panel.box())
        _draw_unbounded(axes, panel)
    _set_ticks(axes, panel.box(), STEPS)
    for place in place_insets(panel):
        _draw_inset(axes, panel, *place)
    for side, (label, factor) in panel.units.items():
        low, high = panel.box()[side == "right"]
        values, labels = ticks((factor * low, factor * high), STEPS)
        axis = (axes.secondary_yaxis(side).yaxis if side == "right"
                else axes.secondary_xaxis(side).xaxis)
        axis.set_ticks(values / factor, labels)
        axis.set_label_text(label)


def draw_perspective(axes: Any, panel: Panel) -> None:
    points = panel.points()
    (left, right), (near, far) = panel.x_range or around(points[:, 0]), around(points[:, 1], 0.02)
    top = 1.03 * points[:, 2].max(initial=0) or 1
    axes.computed_zorder = False
    axes.patch.set_visible(False)
    if panel.stop is not None and panel.stop < top:
        corners = [(left, near), (right, near), (right, far), (left, far)]
        axes.add_collection3d(Poly3DCollection([[(*corner, panel.stop) for corner in corners]],
                                               zorder=1.9, **STOP_PLANE))

    def layer(points: Array) -> float:
        """Sections are painted from the far one to the near one, and all else over them."""
        return 3 if np.ptp(points[:, 1]) else 2 + (far - float(points[0, 1])) / (far - near)

    for outline in panel.veils:
        axes.add_collection3d(Poly3DCollection([outline], zorder=layer(outline) - 1e-9, **_VEIL))
    for line in panel.lines:
        axes.plot(*line.points.T, zorder=layer(line.points), **line_style(line))
    for marks in panel.marks:
        axes.plot(*marks.points.T, **mark_style(marks) | {"zorder": 4})
    for tag in {tag.text: tag for tag in panel.tags}.values():  # One of each: the farthest.
        axes.text(*tag.points[0], tag.text, color=tag.colour, fontsize=TAG_SIZE, zorder=4,
                  ha="center", va="bottom", bbox=_BACKING,
                  transform=offset_copy(axes.transData, axes.figure, y=2.5, units="points"))
    axes.set(xlim=(left, right), ylim=(near, far), zlim=(0, top), xlabel=panel.labels[0],
             ylabel=panel.labels[1], zlabel=panel.labels[2])
    axes.view_init(elev=24, azim=-52)
    axes.set_box_aspect((1.3, 1.3, 0.95), zoom=1.04)
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
    axes.tick_params(pad=0)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_pane_color((1, 1, 1, 0))
        axis.labelpad = -4 if axis is axes.zaxis else 0
        axis.set_rotate_label(axis is axes.zaxis)
