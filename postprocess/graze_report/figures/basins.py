"""Basins of attraction: a figure for each map."""
from __future__ import annotations

import math
from string import ascii_uppercase
from typing import Iterator

import numpy as np

from ..basins import BasinMap, Motion
from ..notation import counted, number, plain, plain_values, tex, tex_values, words
from ..sampling import spread
from ..store import Array
from ..view import View
from .palette import orbit_type
from .responses import share
from .sheet import SERIES, Panel, Range, Regions, Sheet, Tag, around
from .style import PERIODIC, UNBOUNDED

MOST_MAPS = 24
_MOST_PIXELS = 1000  # Along an axis: more than the figure has.
_COLOURS = (*(SERIES[k] for k in (2, 0, 1, 3, 4, 5)), "#f0e442", "#6a3d9a", "#a6d854", "#7a4a1e")
_ESCAPES, _OTHERS, _NOT_SETTLED = "#eadfc8", "#9a9a9a", "#ffffff"
_NO_UNIQUE_MOTION, _IN_WALL = "#000000", "#505a64"


def _percent(fraction: float) -> str:
    """Never rounded to none or to all."""
    if 0 < fraction < 0.001 or 0.999 < fraction < 1:
        return "< 0.1 %" if fraction < 0.5 else "> 99.9 %"
    return f"{100 * fraction:.1f} %"


def _described(view: View, motion: Motion) -> str:
    parts = [orbit_type(motion.periods, motion.turns.values()).name if motion.kind == PERIODIC
             else words(motion.kind)]
    amplitude = motion.derived.get(view.y, motion.amplitude)
    if math.isfinite(amplitude):
        name = "half swing" if motion.turns.get(view.result.states[0]) else "amplitude"
        if view.y != "amplitude":
            name = f"{view.tex_y if view.shows_amplitude else tex(view.y)} ="
        parts.append(f"{name} {number(amplitude, 4)}")
    return ", ".join([*parts, _percent(motion.share)])


def _edges(values: Array) -> Range:
    """Each value is the centre of its cell."""
    return around(values, 0.5 / max(len(values) - 1, 1))


def _point(basins: BasinMap, motion: Motion) -> Array | None:
    """With an angle moved by whole turns to where the map is. Nothing if it is off the map."""
    point = []
    for state, values in basins.grid.items():
        value, (low, high) = motion.states[state], _edges(values)
        if state in motion.turns and math.isfinite(value):
            value -= 2 * math.pi * round((value - (low + high) / 2) / (2 * math.pi))
        if not low <= value <= high:
            return None
        point.append(value)
    return np.array([point])


def _panel(view: View, basins: BasinMap) -> Panel:
    (across, x), (up, y) = basins.grid.items()
    title = ", ".join(filter(None, (view.title(basins.parameters),
                                    tex_values({view.x: basins.parameters[view.x]}))))
    panel = Panel((tex(across), tex(up)), title, x_range=_edges(x), y_range=_edges(y))
    motions, cells = basins.motions, basins.cells()
    colours, key = [_OTHERS] * len(motions), {}
    bounded = [k for k, motion in enumerate(motions) if motion.kind != UNBOUNDED]
    for k, letter, colour in zip(bounded, ascii_uppercase, _COLOURS):
        point = _point(basins, motions[k])
        colours[k] = colour
        label = f"{letter}: {_described(view, motions[k])}"
        if point is None:
            label += " (point outside)"
        else:
            panel.tags.append(Tag(point, letter, colour))
        key[label] = colour
    rest = [motions[k].share for k in bounded[len(_COLOURS):]]
    if rest:
        key[f"{counted(len(rest), 'other motion')}, {_percent(sum(rest))}"] = _OTHERS
    for k, motion in enumerate(motions):
        if motion.kind == UNBOUNDED:
            colours[k] = key[_described(view, motion)] = _ESCAPES
    lawless = "no unique motion" if basins._follows_sticking else "sticks to a switching surface"
    for code, label, colour in ((basins.IN_WALL, "in a wall or beyond a limit", _IN_WALL),
                                (basins.NO_UNIQUE_MOTION, lawless, _NO_UNIQUE_MOTION),
                                (basins.NOT_SETTLED, "not settled", _NOT_SETTLED)):
        colours.append(colour)  # The negative codes count from the end.
        if count := np.count_nonzero(cells == code):
            key[f"{label}, {_percent(count / cells.size)}"] = colour
    columns, rows = (np.argsort(each)[spread(len(each), _MOST_PIXELS)] for each in (x, y))
    panel.regions = Regions(cells[np.ix_(columns, rows)].T, colours, key)
    return panel


def basin_maps(view: View) -> Iterator[Sheet]:
    sections = set(view.sections.tolist())
    maps = [(k, each) for k, each in enumerate(view.study.basins) if each.section in sections]
    chosen = [maps[k] for k in spread(len(maps), MOST_MAPS)]
    for index, basins in chosen:
        place = plain_values({name: basins.parameters[name] for name in (*view.swept, view.x)})
        size = " by ".join(f"{len(values):,}" for values in basins.grid.values())
        caption = (f"Basins of attraction at {place}: the motion that each of {size} states at "
                   "phase 0 leads to. A lettered point is one state of that motion at phase 0")
        if basins.start:
            caption += (f", projected on the plane of {' and '.join(map(plain, basins.grid))}. "
                        f"The starts have {plain_values(basins.start)}")
        yield Sheet(f"basins-{index}", f"{caption}.{share(len(chosen), len(maps), 'maps')}",
                    [_panel(view, basins)])
