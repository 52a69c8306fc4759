"""The symbols and colours that the figures and the page share."""
from __future__ import annotations

from typing import NamedTuple

from ..curve import CHATTER
from .sheet import INK

ENDED_EARLY = "ended_early"
MEASURED = "measured"
STABLE_MARK, UNSTABLE_MARK = "stable_mark", "unstable_mark"
PERIODIC, CHATTERING, UNBOUNDED = "periodic", "chattering", "unbounded"
MOTIONS = (PERIODIC, CHATTERING, "quasiperiodic", "chaotic", UNBOUNDED)
# An arrow that points up, at radius 1.
ARROW = ((0, 1), (0.6, 0.1), (0.16, 0.1), (0.16, -1), (-0.16, -1), (-0.16, 0.1), (-0.6, 0.1),
         (0, 1))


class Symbol(NamedTuple):
    marker: str  # As matplotlib names it, or "arrow".
    colour: str
    size: float = 5.0
    paint: str = "outlined"  # Or "filled", with no outline, or "stroked", with nothing else.


SYMBOLS = {
    "fold": Symbol("o", "#b4b4b4"),
    "period_doubling": Symbol("s", "#009e73", 4.6),
    "branch_point": Symbol("D", "#cc79a7", 4.2),
    "torus": Symbol("h", "#56b4e9", 5.6),
    "grazing": Symbol("v", "#e69f00", 5.4),
    "sticking": Symbol(">", "#7a4a1e", 5.4),
    "cusp": Symbol("^", "#d55e00", 5.8),
    "isola_centre": Symbol("*", "#f0e442", 8.0),
    "transcritical": Symbol("P", "#56b4e9", 5.8),
    "peak": Symbol("p", "#8e5bd0", 5.4),
    STABLE_MARK: Symbol("d", INK, 4.6),
    UNSTABLE_MARK: Symbol("d", "#ffffff", 4.6),
    PERIODIC: Symbol("o", "#555555", 3.0, "filled"),
    CHATTERING: Symbol("o", "#555555", 2.8, "stroked"),
    "quasiperiodic": Symbol("+", "#555555", 4.4, "stroked"),
    "chaotic": Symbol("x", INK, 3.4, "stroked"),
    UNBOUNDED: Symbol("arrow", "#555555", 6.0, "filled"),
    ENDED_EARLY: Symbol("X", "#ff1f1f", 8.0),
    CHATTER: Symbol("D", INK, 6.2, "stroked"),
    MEASURED: Symbol("o", "#d98200", 2.3, "filled"),
    "stop": Symbol("s", INK),
    "mass": Symbol("o", INK, 8.0),
    "sensor": Symbol("D", "#ffffff", 4.2),
}
# Where special points coincide, each kind lies on top of those after it.
NESTING = ("fold", "peak", STABLE_MARK, UNSTABLE_MARK, "cusp", "grazing", "sticking",
           "branch_point", "torus", "period_doubling", "transcritical", "isola_centre", CHATTER,
           ENDED_EARLY)


def symbol(kind: str) -> Symbol:
    """A kind that a later graze adds still gets a mark."""
    return SYMBOLS.get(kind, Symbol("p", "#ffffff"))


def locus_colour(kind: str) -> str:
    return INK if kind == "fold_locus" else symbol(kind.removesuffix("_locus")).colour
