"""Draws a panel with three axes."""
from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.transforms import offset_copy
from mpl_toolkits.mplot3d.art3d import Poly3DCollection
from mpl_toolkits.mplot3d.proj3d import proj_transform

from ..store import Array
from .sheet import Panel, around
from .strokes import STOP_PLANE, drawn_style, nested
from .tags import TAG_SIZE

_VEIL = {"facecolor": "#e9f1f9", "alpha": 0.55, "linewidth": 0}
_BACKING = {"facecolor": "white", "linewidth": 0, "pad": 0.5}


def draw_perspective(axes: Any, panel: Panel) -> None:
    points = panel.points()
    (left, right), (near, far) = panel.x_range or around(points[:, 0]), around(points[:, 1], 0.02)
    heights = panel.y_range or around(points[:, 2])
    axes.set(xlim=(left, right), ylim=(near, far), zlim=heights, xlabel=panel.labels[0],
             ylabel=panel.labels[1], zlabel=panel.labels[2])
    axes.view_init(elev=24, azim=-52)
    axes.set_box_aspect((1.3, 1.3, 0.95), zoom=1.04)
    axes.computed_zorder = False
    axes.patch.set_visible(False)
    for stop in panel.stops_in_sight():
        corners = [(left, near), (right, near), (right, far), (left, far)]
        axes.add_collection3d(Poly3DCollection([[(*corner, stop) for corner in corners]],
                                               zorder=1.9, **STOP_PLANE))

    def layer(points: Array) -> float:
        """Sections are painted from the far one to the near one, and all else over them."""
        return 3 if np.ptp(points[:, 1]) else 2 + (far - float(points[0, 1])) / (far - near)

    def on_paper(points: Array) -> Array:
        flat = np.transpose(proj_transform(*points.T, axes.get_proj())[:2])
        places: Array = axes.transData.transform(flat) * 72 / axes.figure.dpi
        return places

    for outline in panel.veils:
        axes.add_collection3d(Poly3DCollection([outline], zorder=layer(outline) - 1e-9, **_VEIL))
    for line in panel.lines:
        order = layer(line.points) - 1e-10 * (line.dash == "dashed")
        axes.plot(*line.points.T, **drawn_style(line) | {"zorder": order})
    for marks, style in nested(panel.marks, on_paper):
        axes.plot(*marks.points.T, **style | {"zorder": 4})
    for tag in {tag.text: tag for tag in panel.tags}.values():  # One of each: the farthest.
        axes.text(*tag.points[0], tag.text, color=tag.colour, fontsize=TAG_SIZE, zorder=4,
                  ha="center", va="bottom", bbox=_BACKING,
                  transform=offset_copy(axes.transData, axes.figure, y=2.5, units="points"))
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
    axes.tick_params(pad=0)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_pane_color((1, 1, 1, 0))
        axis.labelpad = -4 if axis is axes.zaxis else 0
        axis.set_rotate_label(axis is axes.zaxis)
