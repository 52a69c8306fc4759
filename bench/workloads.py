"""The work that graze and AUTO-07p both do, and its right answers.

The answers come from shooting with a Runge-Kutta method of order 8, so from neither program.
"""

from dataclasses import dataclass, replace

from auto07p import Auto, Setting

ACCURACY = 1e-6
FORCING = 0.2
LOCUS_START = 1.1  # log10_p


@dataclass(frozen=True)
class Workload:
    """A section of the beam at I = FORCING, and perhaps the fold locus that starts on it."""

    title: str
    nu: float
    log10_p: float
    highest_frequency: float
    answers: list[tuple[float, ...]]  # Omega of each fold, or Omega and log10_p of the cusp
    copies: int  # How many graze computes in one process, with I from 0.19 to 0.21
    settings: dict[str, Setting]  # For AUTO. The first is the cheapest found that is right.
    search_grid: tuple[tuple[float, ...], tuple[int, ...]]  # Values of DSMAX and of NTST
    locus: bool = False

    @property
    def kind(self) -> str:
        return "cusp" if self.locus else "fold"

    def right(self, found: list[tuple[float, ...]]) -> int:
        """How many of the answers are among those found."""
        return sum(
            any(all(abs(a - b) <= ACCURACY for a, b in zip(answer, point)) for point in found)
            for answer in self.answers
        )

    def is_solved_by(self, found: list[tuple[float, ...]]) -> bool:
        return self.right(found) == len(found) == len(self.answers)

    def run_auto(self, auto: Auto, setting: Setting) -> list[tuple[float, ...]]:
        start = (
            f"IRS=0, ICP=[1,11], PAR={{2:{self.log10_p},3:{self.nu}}}, "
            f"UZSTOP={{1:[0.4,{self.highest_frequency}]}}"
        )
        if not self.locus:
            return [(p.parameters[0],) for p in auto.run(setting, start) if p.kind == "fold"]
        # AUTO needs the section only up to its first fold, and then a run to prepare the locus.
        points = auto.run(replace(setting, step=min(setting.step, 0.04)), f"{start}, STOP=['LP1']")
        locus = f"ISW=2, ICP=[2,1,11], UZSTOP={{2:[{LOCUS_START - 1e-3},2.6]}}"
        if points[-1].kind != "fold":
            return []
        for _ in ("prepare", "follow"):
            points = auto.run(setting, f"IRS={points[-1].label}, {locus}")
        if not points or points[-1].kind != "bound":
            return []
        # To AUTO, the cusp is a fold of the locus.
        return [(p.parameters[1], p.parameters[0]) for p in points if p.kind == "fold"]


SECTION = Workload(
    title="Section, p = 100",
    nu=1,
    log10_p=2,
    highest_frequency=3,
    answers=[(0.915263141,), (0.908674935,), (2.465981783,), (1.115486415,)],
    copies=200,
    settings={
        "cheapest right setting": Setting(100, degree=3, step=0.02),
        "fast setting": Setting(40, degree=4, step=0.5),
    },
    search_grid=((0.03, 0.025, 0.02, 0.015), (30, 40, 50, 60, 80, 100, 140)),
)
LOCUS = Workload(
    title="Fold locus through its cusp",
    nu=0,
    log10_p=LOCUS_START,
    highest_frequency=1,
    answers=[(0.912314382, 1.525314148)],
    copies=100,
    settings={"cheapest right setting": Setting(20, degree=4, step=0.05, tolerance=1e-7)},
    search_grid=((0.4, 0.2, 0.1, 0.05, 0.03), (10, 15, 20, 25, 30, 40, 60)),
    locus=True,
)
SHARP_SECTION = replace(
    SECTION,
    title="Section, p = 1000",
    log10_p=3,
    answers=[(0.916875932,), (0.908470734,), (2.465981974,), (1.113270116,)],
    settings={"cheapest right setting": Setting(200, degree=5, step=0.005, tolerance=1e-7)},
    search_grid=((0.007, 0.005, 0.004), (150, 200, 300)),
)
WORKLOADS = [SECTION, LOCUS, SHARP_SECTION]
