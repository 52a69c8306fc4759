"""Whole runs of finite-element models: how time and memory grow with the modes and the rows."""

import math
from dataclasses import dataclass

import cantilever
import rig
import solid
from graze_runs import NO_SEARCH, Graze
from processes import Cost, Timer
from tables import figure, print_heading, print_row
from workload import Model

COLUMNS = ("Modes kept", "Seconds", "Peak MB", "Folds, Hz")
RIG_MODES = (8, 16, 32)
# Relative differences of the folds from those of the finest model.
RIG_AGREEMENT = 1e-6
SOLID_AGREEMENT = 5e-3  # The first natural frequencies differ by 2e-3.


@dataclass(frozen=True)
class Outcome:
    title: str
    modes: int
    seconds: float
    megabytes: float
    folds: list[float]


def measure(
    title: str, model: Model, study: dict[str, object], graze: Graze, timer: Timer
) -> Outcome:
    """Prints its row."""
    costs: list[Cost] = []

    def run() -> Cost:
        costs.append(graze.run_study(model, study))
        return costs[-1]

    seconds, = timer.least([run])
    megabytes = max(cost.megabytes for cost in costs)
    modes = len(graze.export("modes"))
    folds = sorted(float(row["f"]) for row in graze.export("special") if row["kind"] == "fold")
    places = ", ".join(f"{fold:.4f}" for fold in folds)
    print_row(title, str(modes), figure(seconds), figure(megabytes), places)
    return Outcome(title, modes, seconds, megabytes, folds)


def print_growth(first: Outcome, last: Outcome, factor: float, of: str) -> None:
    time = math.log(last.seconds / first.seconds, factor)
    memory = math.log(last.megabytes / first.megabytes, factor)
    print_row(f"Exponent in the {of}", "", f"{time:.2f}", f"{memory:.2f}", "")


def disagreements(outcomes: list[Outcome], tolerance: float) -> list[str]:
    """Those that have no folds, or not the folds of the last."""
    finest = outcomes[-1].folds
    return [
        f"{outcome.title}: has the folds {outcome.folds}, and the finest model {finest}"
        for outcome in outcomes
        if not outcome.folds or len(outcome.folds) != len(finest)
        or any(abs(a / b - 1) > tolerance for a, b in zip(outcome.folds, finest))
    ]


def time_rig(graze: Graze, timer: Timer) -> list[str]:
    """Prints a table, and returns the failed checks."""
    print_heading("The rig as beam elements", "Work", *COLUMNS)
    rig.write_matrices(graze.folder)
    usual = measure("Default settings", rig.model(), rig.STUDY, graze, timer)
    fixed = [
        measure(f"`modes: {n}`, no search", rig.model(n), rig.STUDY | NO_SEARCH, graze, timer)
        for n in RIG_MODES
    ]
    print_growth(fixed[0], fixed[-1], fixed[-1].modes / fixed[0].modes, "modes")
    return disagreements([usual, *fixed], RIG_AGREEMENT)


def time_solids(graze: Graze, timer: Timer) -> list[str]:
    """Prints a table, and returns the failed checks."""
    print_heading("Solids from CalculiX", "Model", *COLUMNS)
    outcomes, rows = [], []
    for beam in solid.MESHES:
        labels = cantilever.export(beam, graze.folder)
        rows.append(len(labels))
        model = solid.model(beam, labels)
        outcomes.append(measure(f"{len(labels):,} rows", model, solid.STUDY, graze, timer))
    print_growth(outcomes[-2], outcomes[-1], rows[-1] / rows[-2], "rows, of the last two")
    return disagreements(outcomes, SOLID_AGREEMENT)
