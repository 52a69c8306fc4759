"""The branch points and period doublings whose side branches a study did not follow."""
from __future__ import annotations

from collections import defaultdict

import numpy as np

from .notation import counted, words
from .store import rows_of
from .study import NO_SECTION, Study

_KINDS = ("branch_point", "period_doubling")
_SAME_POINT = 2e-6  # Of the window, as in the program's own summary.


def _junctions(study: Study, sections: set[int]) -> dict[int, list[float]]:
    """For each of these sections, the varied parameter wherever a branch ends on another."""
    store, curves = study._store, study.table("curves")
    firsts = store.whole("curves", "first_point")[curves["curve"]]
    found = defaultdict(list)
    for end, rows in (("start", firsts), ("end", firsts + curves["points"] - 1)):
        joins = curves[f"{end}_reason"] == "junction"
        for section, row in zip(curves["section"][joins].tolist(), rows[joins].tolist()):
            if section in sections:
                value = store.read("branches", "coordinates", slice(row, row + 1))
                found[section].append(value.item())
    return found


def unfollowed(study: Study) -> str:
    """A sentence, or nothing if no branch is left to follow."""
    deepest = int(study._store.whole("studies", "switch_depth")[study.index])
    special = study.table("special")
    depths = study._store.whole("curves", "depth")[special["curve"]]
    points = rows_of(special, np.isin(special["kind"], _KINDS) & (depths == deepest)
                     & (special["section"] != NO_SECTION))
    if not len(points["kind"]):
        return ""
    junctions = _junctions(study, set(points["section"].tolist()))  # A search may have found it.
    near = _SAME_POINT * (study.vary.high - study.vary.low)
    left = [kind for kind, section, value
            in zip(points["kind"], points["section"].tolist(), points[study.vary.parameter])
            if not any(abs(value - each) <= near for each in junctions[section])]
    places = " and ".join(counted(left.count(kind), words(kind)) for kind in _KINDS if kind in left)
    return places and (f"Branches are left to follow at {places}; `switch_depth: {deepest + 1}` "
                       "follows them.")
