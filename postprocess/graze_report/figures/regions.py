"""Draws a panel of coloured regions, with its lettered points, on matplotlib axes."""
from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array

from .sheet import INK, Panel, Regions, in_units_of

_BADGE = 0.06  # The room that a letter takes, as a fraction of the panel.
_PLACES = np.array([[x, y] for y in range(3, -4, -1) for x in range(3, -4, -1) if x or y])


def draw_regions(axes: Axes, panel: Panel, regions: Regions) -> None:
    colours = (255 * to_rgba_array(regions.colours)).round().astype(np.uint8)
    box = panel.box()
    axes.imshow(colours[regions.values], origin="lower", aspect="auto", interpolation="nearest",
                extent=(*box[0], *box[1]))
    axes.tick_params(direction="out")
    points = [in_units_of(box, tag.points[0]) for tag in panel.tags]
    taken = list(points)
    offsets = _BADGE * _PLACES[np.argsort(np.hypot(*_PLACES.T), kind="stable")]
    for tag, point in zip(panel.tags, points):
        # The nearest place inside the panel that leaves the points and the other letters clear.
        places = (point + offsets).clip(_BADGE / 2, 1 - _BADGE / 2)
        room = np.linalg.norm(places[:, None] - np.array(taken), axis=2).min(axis=1)
        taken.append(places[np.minimum(room, 0.95 * _BADGE).argmax()])
        axes.plot(*np.transpose([point, taken[-1]]), transform=axes.transAxes, color=INK,
                  linewidth=0.6)
        axes.plot(*tag.points.T, "o", markersize=4, color="white", markeredgecolor=INK,
                  markeredgewidth=0.8, clip_on=False, zorder=4)
        axes.text(*taken[-1], tag.text, transform=axes.transAxes, fontsize=7, ha="center",
                  va="center_baseline", bbox={"boxstyle": "circle,pad=0.15", "facecolor": "white",
                                              "edgecolor": INK, "linewidth": 0.5})
