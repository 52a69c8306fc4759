"""The search for AUTO-07p's cheapest setting that gives a workload's answers.

AUTO's errors do not fall steadily as a setting is refined, so the cheapest one owes something to
luck. It need be right on this one case only, which favours AUTO.
"""

import itertools
import math
from collections.abc import Iterator

from auto07p import Auto, Cost, Setting
from workloads import Workload

DEGREES = (4, 3, 5)
TOLERANCES = (1e-7, 1e-6)


def ever_cheaper_settings(auto: Auto, workload: Workload) -> Iterator[tuple[Setting, float]]:
    """Each right setting that takes less processor time than all before it, with that time."""
    steps, meshes = workload.search_grid
    least = math.inf
    for degree, tolerance, step in itertools.product(DEGREES, TOLERANCES, steps):
        for intervals in meshes:
            setting = Setting(intervals, degree, step, tolerance)
            auto.cost = Cost()
            solved = workload.is_solved_by(workload.run_auto(auto, setting))
            if auto.cost.cpu > least:
                break  # Finer meshes only cost more.
            if solved:
                least = auto.cost.cpu
                yield setting, least
