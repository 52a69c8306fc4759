"""A study in words and tables."""
from __future__ import annotations

import re
from collections import Counter

import numpy as np

from ..beside import points_on_loci, points_on_sections
from ..figures.measured import is_synthetic
from ..notation import SMOOTHING, counted, number, plain, plain_values, words
from ..result import Result
from ..shapes import SHAPES
from ..store import Array, Table, rows_of
from ..study import NO_SECTION, Window
from ..tables import attractor_heading
from ..view import View
from .listing import Listing, listing

_MOST_BESIDE = 12  # Sections in the table of several results.
_FATES = {
    "induced": "induced by the smoothing (each vanishes in a cusp)",
    "robust": "robust (each tends to a fold of the unsmoothed system)",
    "grazing": "grazing (each tends to a grazing point of the unsmoothed system)",
    "undecided": "undecided (the table says why)",
}


def _range(view: View, window: Window) -> str:
    low, high = (number(end / view.scale(window.name)) for end in (window.low, window.high))
    return f"{plain(window.name)} from {low} to {high}"


def asked(view: View) -> str:
    study = view.study
    text = _range(view, study.vary)
    if view.swept:
        text += f" on {counted(len(view.sections), 'section')} in "
        text += ", ".join(map(plain, view.swept))
    if view.at:
        text += f", those at {plain_values(view.at)}"
    for role, window in (("loci", study.loci), ("cusp loci", study.cusp_loci)):
        text += f"; {role} in {_range(view, window)}" if window else ""
    return text + f"; peaks of {plain(study.peaks)}" * bool(study.peaks)


def outputs(view: View) -> list[tuple[str, str]]:
    return [(plain(name), text) for name, text in view.expressions.items()]


def found(view: View) -> str:
    counts = Counter(words(kind) for kind in view.curves["kind"] if kind != "branch")
    counts["isola"] = int(view.isolas.sum())
    nouns = {"torus": "torus point", "grazing": "grazing point", "sticking": "sticking point",
             "transcritical": "transcritical point"}
    counts.update({nouns.get(kind, words(kind)): count
                   for kind, count in Counter(view.table("special")["kind"]).items()})
    text = ", ".join(counted(count, noun) for noun, count in counts.items() if count)
    kinds = " and ".join(sorted(set(map(words, view.off_curves["kind"]))))
    return (text or "no special points") + (f"; off the curves: {kinds} motion" if kinds else "")


def code_spans(text: str) -> list[str]:
    """The parts of a note: plain text and code by turns."""
    return re.split(r"`([^`]+)`", text)


def verdicts(view: View) -> list[str]:
    """The robustness verdicts in plain words, or nothing if the study has none."""
    table = view.table("robustness")
    counts = Counter(table["verdict"])
    lines = [f"{counted(count, 'fold')}: {_FATES.get(fate, words(fate))}."
             for fate, count in sorted(counts.items())]
    settled = table["settled_log10_p"]
    if "undecided" in counts or np.isnan(settled).any():
        lines.append("No smoothing is shown to be sharp enough for all of them.")
    elif counts:
        lines.append(f"Beyond {plain_values({SMOOTHING: settled.max()})} no induced fold remains, "
                     f"and the others are within {number(view.study.robustness_tolerance)} of "
                     "their limits.")
    return lines


def _unchanging(view: View) -> set[str]:
    """The columns that say the same on every row of the study, or repeat another."""
    undefined = {*view.result.outputs} - {*view.study.outputs}
    fixed = {*view.result.parameters, *view.result.aliases} - view.changing
    return {"study", "point"} | fixed | undefined


def _first(table: Table, important: Array) -> Table:
    return rows_of(table, np.argsort(~important, kind="stable"))


def verdict_listing(view: View) -> Listing:
    table = view.table("robustness")
    table["limit"], table["distance"] = (table[name] / view.scale(view.x)
                                         for name in ("limit", "distance"))
    without = _unchanging(view) - {SMOOTHING} | {*view.result.derived} - {*view.study.outputs}
    return listing("Verdicts", _first(table, table["verdict"] == "undecided"), without)


def listings(view: View) -> list[Listing]:
    special = view.table("special")
    on_locus = special["section"] == NO_SECTION
    without = _unchanging(view)
    tables = [
        listing("Special points on sections", rows_of(special, ~on_locus), without),
        listing("Special points on loci", rows_of(special, on_locus), without | {"section"}),
        listing("Curves", _first(view.curves, view.curves["section"] == NO_SECTION),
                without | {view.x, "start_message", "end_message"}),
        listing("Motions off the curves", view.off_curves,
                {"curve", *map(attractor_heading, without)}, digits=6),
    ]
    if view.beside:
        beside = {"sections": points_on_sections(view, _MOST_BESIDE), "loci": points_on_loci(view)}
        tables[:0] = [listing(f"Side by side, on {place}", table)
                      for place, table in beside.items() if table]
    return [each for each in tables if each.total]


def extra_listings(result: Result) -> list[Listing]:
    """The tables that a rig or a comparison adds. Shapes are better seen than read."""
    label = " (synthetic measurements)" if is_synthetic(result) else ""
    return [listing(words(name).capitalize() + label * name.startswith(("comparison", "jumps")),
                    result.table(name), digits=5)
            for name in result.extra_tables if name not in ("beam_shapes", SHAPES)]
