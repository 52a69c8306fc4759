"""A colour and a name for each type of orbit that a study holds, the same in all its figures."""
from __future__ import annotations

from itertools import cycle
from typing import Iterable, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ..curve import Curve
from ..store import Table
from ..tables import TURNS
from ..view import View
from .sheet import BLUE, RED, SERIES

_MOST_SPELLED_OUT = 3  # Types of branch; more are numbered in the panel, with a shorter legend.
# The first doublings are the commonest, and get the colours that are safe for the colour-blind.
_DOUBLINGS = {1: SERIES[1], 2: SERIES[0], 4: SERIES[3], 8: SERIES[4]}
_OTHERS = ("#6a3d9a", "#7a4a1e", "#86b300", "#e0189c", "#222222", "#00b7b0", "#8c86f0", "#7d7400",
           "#800035", "#14532d", "#ff7f66", "#708090", "#1b1bd6", "#c05cff", "#3ccf4e", "#bf9b6f")


class OrbitType(NamedTuple):
    periods: int
    turns: tuple[int, ...]  # Of each angle; empty if none turns.

    @property
    def name(self) -> str:
        turns = ", ".join(f"{each:+d}" if each else "0" for each in self.turns).replace("-", "−")
        return f"period {self.periods}" + (f", turns {turns}" if turns else "")

    @property
    def tag(self) -> str:
        return f"{self.periods}↻" if self.turns else str(self.periods)


PLAIN = OrbitType(1, ())


def orbit_type(periods: int, turns: Iterable[int]) -> OrbitType:
    counts = tuple(map(int, turns))
    return OrbitType(int(periods), counts if any(counts) else ())


def type_of(curve: Curve) -> OrbitType:
    return orbit_type(curve.periods, curve.turns.values())


def type_rows(table: Table) -> list[list[int]]:
    """The periods and turns on each row of `curves` or `attractors`."""
    turns = (column for name, column in table.items() if name.startswith(TURNS))
    rows: list[list[int]] = np.column_stack([table["periods"], *turns]).tolist()
    return rows


def _types(table: Table) -> list[OrbitType]:
    distinct = {tuple(row) for row in type_rows(table)}
    return sorted(orbit_type(periods, turns) for periods, *turns in distinct if periods > 0)


def is_side_branch(curve: Curve) -> bool:
    """One that a search found has no depth, but ends on the branch that it leaves."""
    return curve.depth > 0 or "junction" in curve.ends


class Palette:
    def __init__(self, curves: Table, motions: Table) -> None:
        of_curves = _types(curves)
        self.crowded = len(of_curves) > _MOST_SPELLED_OUT
        self._colours = {OrbitType(periods, ()): colour for periods, colour in _DOUBLINGS.items()}
        others = cycle(_OTHERS)
        for each in of_curves:
            self._colours[each] = self._colours.get(each) or next(others)
        for each in _types(motions):  # The search lists either of two mirror images.
            mirrored = orbit_type(each.periods, (-turns for turns in each.turns))
            self._colours[each] = (self._colours.get(each) or self._colours.get(mirrored)
                                   or next(others))

    def colour(self, of: OrbitType) -> str:
        return self._colours[of]

    def branch(self, curve: Curve) -> tuple[str, str, str]:
        """Its name, and the colours of its stable and its unstable parts."""
        own = type_of(curve)
        if own == PLAIN and not is_side_branch(curve):
            return "", BLUE, RED
        return "side branch" if own == PLAIN else own.name, self.colour(own), self.colour(own)


_PALETTES: WeakKeyDictionary[View, Palette] = WeakKeyDictionary()


def palette_of(view: View) -> Palette:
    if view not in _PALETTES:
        _PALETTES[view] = Palette(view.curves, view.off_curves)
    return _PALETTES[view]
