"""The symbols and colours that the figures and the page share."""
from __future__ import annotations

from typing import NamedTuple

from .sheet import BLUE, INK, RED, SERIES

ENDED_EARLY = "ended_early"
MEASURED = "measured"


class Symbol(NamedTuple):
    marker: str  # As matplotlib names it.
    colour: str
    size: float = 5.0


SYMBOLS = {
    "fold": Symbol("o", "#b4b4b4"),
    "period_doubling": Symbol("s", "#009e73", 4.6),
    "branch_point": Symbol("D", "#cc79a7", 4.2),
    "torus": Symbol("h", "#56b4e9", 5.6),
    "grazing": Symbol("v", "#e69f00", 5.4),
    "cusp": Symbol("^", "#d55e00", 5.8),
    "isola_centre": Symbol("*", "#f0e442", 8.0),
    "transcritical": Symbol("P", "#56b4e9", 5.8),
    "mark": Symbol("d", "#ffffff", 4.6),
    ENDED_EARLY: Symbol("X", "#ff1f1f", 8.0),
    MEASURED: Symbol("o", "#d98200", 2.3),
    "stop": Symbol("s", INK),
    "mass": Symbol("o", INK, 8.0),
    "sensor": Symbol("D", "#ffffff", 4.2),
}


def symbol(kind: str) -> Symbol:
    """A kind that a later graze adds still gets a mark."""
    return SYMBOLS.get(kind, Symbol("p", "#ffffff"))


def locus_colour(kind: str) -> str:
    return INK if kind == "fold_locus" else symbol(kind.removesuffix("_locus")).colour


def branch_colours(periods: int, depth: int) -> tuple[str, str]:
    """For the stable and the unstable parts. Branches of longer period, and those reached by
    switching, have one colour of their own."""
    if periods == 1 and depth == 0:
        return BLUE, RED
    colour = SERIES[(1, 0, 3, 4, 5)[(periods.bit_length() - 1) % 5]]
    return colour, colour
