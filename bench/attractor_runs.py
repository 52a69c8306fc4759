"""What the search for attractors costs, beside the same studies without it."""

from collections.abc import Iterator
from functools import partial

from graze_runs import NO_SEARCH, Graze
from processes import Timer
from workloads import BEAM

RESPONSE: dict[str, object] = {"vary": {"Omega": [0.5, 3]}}
SUBHARMONICS: dict[str, object] = {
    "parameters": {"nu": 0, "I": 0.35, "log10_p": "inf"},
    "vary": {"Omega": [0.5, 5.5]},
}
MANY = RESPONSE | {"sections": {"I": {"from": 0.01, "to": 0.3, "count": 10_000}}}
CASES: list[tuple[str, dict[str, object], dict[str, object]]] = [
    ("A section of the beam, `quick`", RESPONSE, {}),
    ("The same, `thorough`", RESPONSE, {"attractors": "thorough"}),
    ("The same, `period_multiple: all`", RESPONSE, {"period_multiple": "all"}),
    ("Unsmoothed, up to Omega = 5.5, `period_multiple: all`", SUBHARMONICS,
     {"period_multiple": "all"}),
    ("10,000 sections, `quick`", MANY, {}),
]


def search_times(graze: Graze, timer: Timer) -> Iterator[tuple[str, float, float]]:
    """Each case's seconds without the search and with it."""
    for title, study, keys in CASES:
        without, with_search = timer.least(
            [partial(graze.run_study, BEAM, study | more) for more in (NO_SEARCH, keys)]
        )
        yield title, without, with_search
