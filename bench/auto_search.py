"""The search for AUTO-07p's cheapest setting that gives a workload's answers.

AUTO's errors do not fall steadily as a setting is refined, so the cheapest one owes something to
luck. It need be right on this one case only, which favours AUTO.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

from auto07p import Auto, Setting
from processes import Cost, OutOfTime
from workload import Workload

DEGREES = (5, 6, 4, 7, 3)
GRID_TOLERANCES = (1e-4, 1e-6)
GRID_LOCATION = 1e-6  # A fold bears a looser one, but a torus point does not.
TOLERANCES = (1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7)
FIRST_STEPS = (0.01, 0.03, 0.1, 0.3, 1)
NOISE = 0.02  # A smaller gain than this is taken for chance.


def neighbours(setting: Setting) -> Iterator[Setting]:
    """Those that differ in one constant."""
    for tolerance in TOLERANCES:
        yield replace(setting, tolerance=tolerance)
        yield replace(setting, location=tolerance)
    for first_step in FIRST_STEPS:
        yield replace(setting, first_step=min(first_step, setting.step))
    for factor in (2, 1.5, 1.3, 1.2, 1.1, 0.9):
        yield replace(setting, step=float(f"{factor * setting.step:.2g}"))
    for factor in (0.7, 0.8, 0.85, 0.9, 0.95):
        yield replace(setting, intervals=max(int(factor * setting.intervals), 2))


class Search:
    def __init__(self, auto: Auto, workload: Workload) -> None:
        self.auto = auto
        self.workload = workload
        self.best = next(iter(workload.settings.values()))
        self.least = math.inf
        self.too_dear = False  # Of the last setting tried

    def is_right(self, setting: Setting) -> bool:
        self.auto.cost = Cost()
        self.too_dear = False
        try:
            return self.workload.is_solved_by(self.workload.run_auto(self.auto, setting))
        except OutOfTime:
            self.too_dear = True
            return False

    def attempt(self, setting: Setting) -> Iterator[tuple[Setting, float]]:
        """Yields the setting and its time if it is the best so far."""
        if not self.is_right(setting):
            return
        times = [self.auto.cost.cpu]
        times += [self.auto.cost.cpu for _ in range(2) if self.is_right(setting)]
        if min(times) < (1 - NOISE) * self.least:
            self.best, self.least = setting, min(times)
            self.auto.cpu_limit = 1.1 * self.least
            yield setting, self.least


def ever_cheaper_settings(auto: Auto, workload: Workload) -> Iterator[tuple[Setting, float]]:
    """Each right setting that takes less processor time than all before it, with that time.

    The workload's own setting comes first, then a grid, and then steps downhill from the best.
    """
    search = Search(auto, workload)
    yield from search.attempt(search.best)
    if math.isinf(search.least):
        auto.cpu_limit = 10 * auto.cost.cpu  # A poor setting can wander for minutes.
    for step, degree, tolerance in itertools.product(workload.grid.steps, DEGREES, GRID_TOLERANCES):
        dear = 0
        for intervals in workload.grid.meshes:
            setting = Setting(intervals, degree, step, tolerance, GRID_LOCATION, first_step=step)
            yield from search.attempt(setting)
            # Finer meshes only cost more, unless the last one had lost its way.
            dear = dear + 1 if search.too_dear else 0
            if dear == 2:
                break
    tried = {search.best}
    while untried := [setting for setting in neighbours(search.best) if setting not in tried]:
        tried.add(untried[0])
        yield from search.attempt(untried[0])
