"""The kinds of work that graze and AUTO-07p both do: a section in Omega, or a locus."""

import json
import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from auto07p import Auto, Setting

ACCURACY = 1e-6
EDGE = "edge"  # The kind of answer where a locus leaves its window.


@dataclass(frozen=True)
class Model:
    """One set of equations for both programs. To AUTO, Omega is PAR(1) and a locus's is PAR(2)."""

    text: str  # A study file, without its studies
    auto_source: str = ""  # In bench/auto, unless only graze has the model
    auto_states: int = 0

    @staticmethod
    def of(model: dict[str, object], auto_source: str = "", auto_states: int = 0) -> "Model":
        return Model(f"model: {json.dumps(model)}\n", auto_source, auto_states)


class Answer(NamedTuple):
    kind: str
    place: tuple[float, ...]  # Omega, and on a locus also its parameter

    def matches(self, other: "Answer") -> bool:
        close = all(abs(a - b) <= ACCURACY for a, b in zip(self.place, other.place))
        return close and self.kind == other.kind


class Copies(NamedTuple):
    """What graze computes in one process. The answers, and AUTO's work, are those at the middle."""

    parameter: str
    low: float
    high: float
    number: int


class Grid(NamedTuple):
    """Where the search for AUTO's setting begins."""

    steps: tuple[float, ...]
    meshes: tuple[int, ...]  # Rising


@dataclass(frozen=True, kw_only=True)
class Workload:
    """A section."""

    name: str
    title: str
    model: Model
    parameters: dict[str, float]
    auto_constants: str = ""  # The same parameters, where the source does not fix them
    frequencies: tuple[float, float]
    copies: Copies
    answers: list[Answer]
    # For AUTO. The first is the cheapest found that is right.
    settings: dict[str, Setting] = field(default_factory=dict)
    grid: Grid = Grid((), ())

    @property
    def kinds(self) -> set[str]:
        return {answer.kind for answer in self.answers}

    @property
    def coordinates(self) -> tuple[str, ...]:
        return ("Omega",)

    def with_copies(self, number: int) -> "Workload":
        return replace(self, copies=self.copies._replace(number=number))

    def right(self, found: list[Answer]) -> int:
        """How many of the answers are among those found."""
        return sum(any(map(answer.matches, found)) for answer in self.answers)

    def is_solved_by(self, found: list[Answer]) -> bool:
        return self.right(found) == len(found) == len(self.answers)

    def sections(self) -> dict[str, object]:
        parameter, low, high, number = self.copies
        if number == 1:
            return {parameter: [(low + high) / 2]}
        return {parameter: {"from": low, "to": high, "count": number}}

    def study(self) -> dict[str, object]:
        return {
            "parameters": self.parameters,
            "vary": {"Omega": self.frequencies},
            "sections": self.sections(),
        }

    def auto_branch(self) -> str:
        low, high = self.frequencies
        # The branch starts at `low`, and must not stop there at once.
        return f"IRS=0, ICP=[1,11], UZSTOP={{1:[{0.8 * low},{high}]}}\n{self.auto_constants}"

    def run_auto(self, auto: Auto, setting: Setting) -> list[Answer]:
        points = auto.run(setting, self.auto_branch())
        return [Answer(p.kind, (p.parameters[0],)) for p in points if p.kind in self.kinds]


@dataclass(frozen=True, kw_only=True)
class Locus(Workload):
    """The branch up to its first point of the kind `seed`, and then that point's locus."""

    seed: str
    seed_below: float  # An Omega just past the seed, at which graze ends the branch
    approach_step: float  # AUTO's greatest DSMAX on the branch, lest it step over the seed
    parameter: str
    start: float
    window: tuple[float, float]
    first_step_down: float = math.inf  # AUTO misses an edge that it crosses in its first step.
    study_copies: int  # A whole study costs several times as much as its one locus.

    @property
    def coordinates(self) -> tuple[str, ...]:
        return ("Omega", self.parameter)

    def sections(self) -> dict[str, object]:
        return super().sections() | {self.parameter: [self.start]}

    def study(self) -> dict[str, object]:
        return super().study() | {"loci": {self.parameter: self.window}}

    def run_auto(self, auto: Auto, setting: Setting) -> list[Answer]:
        code = {"fold": "LP", "torus": "TR"}[self.seed]
        approach = replace(setting, step=min(setting.step, self.approach_step))
        points = auto.run(approach, f"{self.auto_branch()}\nSTOP=['{code}1']")
        if not points or points[-1].kind != self.seed:
            return []
        low, high = self.window
        first_steps = [setting.first_step]
        if self.start == low:
            low -= 1e-3  # Or the locus might stop at once.
        else:
            first_steps.append(-min(setting.first_step, self.first_step_down))
        # To AUTO, a cusp is a fold of the locus. It is spared the tests that no answer needs.
        tests = "ISP=0" if "cusp" in self.kinds else "ISP=0, ILP=0"
        locus = f"ISW=2, ICP=[2,1,11], UZSTOP={{2:[{low},{high}]}}, {tests}"
        prepared = auto.run(setting, f"IRS={points[-1].label}, {locus}")
        if not prepared:
            return []
        found = []
        for first_step in first_steps:
            onward = replace(setting, first_step=first_step)
            points = auto.run(onward, f"IRS={prepared[-1].label}, {locus}", keep_labels=True)
            if not points or points[-1].kind != "bound":
                return []
            for point in points:
                kind = {"fold": "cusp", "bound": EDGE}.get(point.kind, "")
                if kind in self.kinds:
                    found.append(Answer(kind, (point.parameters[1], point.parameters[0])))
        return found
