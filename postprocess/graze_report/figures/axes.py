"""Draws one panel on matplotlib axes."""
from __future__ import annotations

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from ..notation import number
from ..store import Array
from .regions import draw_regions
from .sheet import GREY, Box, Counts, Panel, Range, in_units_of
from .strokes import STOP_LINE, drawn_style, line_style, mark_style, nested
from .style import MOTIONS, PERIODIC, UNBOUNDED
from .tags import TAG_SIZE, place_tags
from .zoom import ink_of, place_insets

STEPS = 7  # Between the ticks of an axis, at most.
_INSET_FONT = 6
_SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
_SHADE = {"facecolor": "#f1f1f1", "linewidth": 0, "zorder": 0.5}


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


def _set_ticks(axes: Axes, box: Box, steps: int, font: float = 8) -> None:
    """Labels that would touch their neighbours are left out."""
    long_labels = max(map(len, ticks(box[0], steps)[1])) > 6
    values, labels = ticks(box[0], max(2, steps // 2) if long_labels else steps)
    apart = np.diff(values).max(initial=0) / np.ptp(box[0]) * axes.bbox.width
    needed = (max(map(len, labels), default=0) + 1) * 0.5 * font * axes.figure.dpi / 72
    every = math.ceil(needed / apart) if apart else 1
    axes.set_xticks(values, [label * (k % every == 0) for k, label in enumerate(labels)])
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
    for stop in panel.stops:
        axes.axhline(stop, zorder=1, **line_style(STOP_LINE))
    for line in panel.lines:
        if len(line.points):
            axes.plot(*_near(box, line.points).T, **drawn_style(line))
    size = axes.bbox.size * 72 / axes.figure.dpi
    for marks, style in nested(panel.marks, lambda points: in_units_of(box, points) * size):
        if marks.kind != UNBOUNDED:
            # A motion at an end of the window is drawn whole.
            whole = marks.kind in MOTIONS
            points = marks.points[_within(box, marks.points)] if whole else marks.points
            axes.plot(*points.T, clip_on=not whole, **style)
            if marks.kind == PERIODIC:  # Its core shows on a larger mark, or its number would lie.
                axes.plot(*points.T, **style | {"markersize": 1.8, "zorder": 3.2})
    if panel.tags:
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


def _draw_frame(axes: Axes, panel: Panel, zoom: Box) -> Array:
    """At a size that can be seen, however small the zoom. Returns its outline."""
    low, high = in_units_of(panel.box(), np.transpose(zoom))
    centre, half = (low + high) / 2, np.maximum((high - low) / 2, [0.022, 0.03])
    outline: Array = centre + half * (2 * _SQUARE - 1)
    axes.plot(*outline.T, transform=axes.transAxes, color=GREY, linewidth=0.5, zorder=1)
    return outline


def _draw_inset(axes: Axes, panel: Panel, zoom: Box, corner: Array, size: Array) -> None:
    inset = axes.inset_axes([*corner, *size])
    _draw_contents(inset, panel, zoom)
    _set_ticks(inset, zoom, 3, _INSET_FONT)
    inset.tick_params(labelsize=_INSET_FONT, length=2, pad=1.5)
    outline, frame = _draw_frame(axes, panel, zoom), corner + size * _SQUARE
    # A shade joins them, for a line would be read as a curve or a stop: what each side sweeps out.
    for k in range(4):
        swept = np.concatenate([outline[k:k + 2], frame[k:k + 2][::-1]])
        axes.add_patch(Polygon(swept, transform=axes.transAxes, antialiased=False, **_SHADE))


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
    for zoom in panel.frames:
        axes.add_patch(Polygon(_draw_frame(axes, panel, zoom), transform=axes.transAxes, **_SHADE))
    for place in place_insets(panel):
        _draw_inset(axes, panel, *place)
    for side, (label, factor) in panel.units.items():
        low, high = panel.box()[side == "right"]
        values, labels = ticks((factor * low, factor * high), STEPS)
        axis = (axes.secondary_yaxis(side).yaxis if side == "right"
                else axes.secondary_xaxis(side).xaxis)
        axis.set_ticks(values / factor, labels)
        axis.set_label_text(label)
