"""What a reader must know before trusting a result: curves that ended early, doubts, branches
that are left to follow or run into chatter, and motions that the curves miss."""
from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Callable

import numpy as np

from ..curve import CHATTER, ORDINARY_ENDS
from ..notation import counted, plain_values, words
from ..result import Result
from ..store import Table, rows_of
from ..unfollowed import unfollowed
from ..view import ended_early, ran_into_chatter
from .listing import Listing, listing

_MOST_LISTED = 50
_LOST_CHECKSUMS = ("The result file has lost its checksums, so its values cannot be verified: "
                   "another program has opened it for writing, or it was cut short.")


@dataclass(frozen=True)
class Alerts:
    headline: str  # Empty if all is well.
    listings: list[Listing]
    off_curves: list[str]  # The studies with motions that lie on no curve.
    unchecked: str = ""  # Why the file's values may not be those that graze wrote.
    unfollowed: dict[str, str] = field(default_factory=dict)  # By study: the branches left.
    mismatch: str = ""  # Where measurements and model are at odds, beyond their distances.
    chatter: Listing | None = None  # Such curves are complete.


def _where(result: Result, curves: Table, row: int) -> str:
    axes = result.studies[curves["study"][row]].axes
    values = {axis: curves[axis][row] for axis in axes if not np.isnan(curves[axis][row])}
    section = curves["section"][row]
    return ", ".join(filter(None, (f"section {section}" * int(section >= 0), plain_values(values))))


def _ends(curves: Table, row: int, listed: Callable[[str], bool]) -> dict[str, str]:
    """Each message with its reason. A curve that could not be started gives the same one twice."""
    return {curves[f"{end}_message"][row]: words(curves[f"{end}_reason"][row])
            for end in ("start", "end") if listed(curves[f"{end}_reason"][row])}


def _end_listing(result: Result, title: str, curves: Table,
                 listed: Callable[[str], bool]) -> Listing:
    """Studies take turns, so that one with many failures does not hide those of another."""
    total = len(curves["study"])
    seen: Counter[str] = Counter()
    turns = []
    for study in curves["study"]:
        turns.append(seen[study])
        seen[study] += 1
    rows = []
    for row in np.sort(np.argsort(turns, kind="stable")[:_MOST_LISTED]):
        ends = _ends(curves, row, listed)
        rows.append([curves["study"][row], f"{words(curves['kind'][row])} {curves['curve'][row]}",
                     _where(result, curves, row), ", ".join(dict.fromkeys(ends.values())),
                     "\n".join(ends)])
    return Listing(title, ["study", "curve", "where", "reason", "message"], [False] * 5,
                   rows, total)


def _mismatch(result: Result) -> str:
    def count(table: str, column: str, value: str) -> int:
        has_table = table in result.extra_tables
        return int(np.sum(result.table(table)[column] == value)) if has_table else 0

    points = count("comparison", "branch", "unmatched")
    jumps = count("jumps", "agreement", "contradicts")
    return " ".join([f"{counted(points, 'measured point')} could not be matched."] * bool(points)
                    + [f"The model contradicts {counted(jumps, 'measured jump')}."] * bool(jumps))


def find_alerts(result: Result) -> Alerts:
    """Over the whole result, whichever part of it is drawn."""
    curves = result.table("curves")
    early = _end_listing(result, "Curves that ended early", rows_of(curves, ended_early(curves)),
                         lambda reason: reason not in ORDINARY_ENDS)
    chatter = _end_listing(result, "Curves that ran into chatter",
                           rows_of(curves, ran_into_chatter(curves)),
                           lambda reason: reason == CHATTER)
    doubts = listing("Doubts", result.table("doubts"), most=_MOST_LISTED)
    facts = [f"{counted(early.total, 'curve')} ended early"] * bool(early.total)
    facts += [f"{counted(doubts.total, 'doubt')} {'was' if doubts.total == 1 else 'were'} raised"
              ] * bool(doubts.total)
    headline = f"This result may be incomplete: {' and '.join(facts)}." if facts else ""
    motions = result.table("attractors")
    branching = dict.fromkeys(result.table("special")["study"])
    left = {name: unfollowed(result.studies[name]) for name in branching}
    return Alerts(headline, [each for each in (early, doubts) if each.total],
                  list(dict.fromkeys(motions["study"][motions["curve"] < 0])),
                  _LOST_CHECKSUMS * ("checksums" in result.attributes and not result.checksummed),
                  {name: sentence for name, sentence in left.items() if sentence},
                  _mismatch(result), chatter if chatter.total else None)
