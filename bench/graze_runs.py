"""Times graze on a workload, and checks the answers of the very run that it timed."""

import csv
import json
import subprocess
from collections import defaultdict
from pathlib import Path

from auto07p import Cost, timed
from workloads import FORCING, Workload

TYPED_BEAM = Path(__file__).resolve().parents[1] / "configs" / "typed_beam.yaml"


class Graze:
    """One process without a launcher, from start-up to the finished file."""

    def __init__(self, program: Path, folder: Path) -> None:
        self.program = str(program.resolve())
        self.folder = folder

    def run(self, workload: Workload, copies: int, typed: bool = False) -> Cost:
        sections = {"I": {"from": FORCING - 0.01, "to": FORCING + 0.01, "count": copies}}
        study: dict[str, object] = {
            "parameters": {"nu": workload.nu, "log10_p": workload.log10_p},
            "vary": {"Omega": [0.5, workload.highest_frequency]},
            "sections": sections,
            "attractors": "none",
        }
        if workload.locus:
            study["parameters"] = {"nu": workload.nu}
            study["sections"] = sections | {"log10_p": [workload.log10_p]}
            study["loci"] = {"log10_p": [workload.log10_p, 2.6]}
        return self.run_study(study, typed)

    def run_study(self, study: dict[str, object], typed: bool = False) -> Cost:
        model = TYPED_BEAM.read_text().split("studies:")[0] if typed else "model: impacting_beam\n"
        (self.folder / "study.yaml").write_text(f"{model}studies:\n  bench: {json.dumps(study)}\n")
        return timed([self.program, "run", "study.yaml", "-o", "result.h5", "--force"], self.folder)

    def table(self) -> str:
        """The last run's special points."""
        return subprocess.check_output(
            [self.program, "export", "result.h5", "special"], cwd=self.folder, text=True
        )


class LocusAlone(Graze):
    """bench/locus.cpp, which does no more than AUTO-07p does for the locus."""

    def run(self, workload: Workload, copies: int, typed: bool = False) -> Cost:
        with open(self.folder / "cusps.csv", "w") as output:
            return timed([self.program, str(copies)], self.folder, output)

    def table(self) -> str:
        return (self.folder / "cusps.csv").read_text()


def answers(table: str, workload: Workload, copies: int) -> list[tuple[float, ...]]:
    """Those at I = FORCING, or none unless every copy has as many."""
    columns = ("Omega", "log10_p") if workload.locus else ("Omega",)
    by_forcing = defaultdict(list)
    for row in csv.DictReader(table.splitlines()):
        if row["kind"] == workload.kind:
            by_forcing[float(row["I"])].append([float(row[name]) for name in columns])
    points = [sorted(by_forcing[forcing]) for forcing in sorted(by_forcing)]
    if len(points) != copies or len(set(map(len, points))) != 1:
        return []
    # FORCING lies midway between two copies, so near that their mean is right to about 1e-8.
    below, above = points[(copies - 1) // 2], points[copies // 2]
    return [tuple((a + b) / 2 for a, b in zip(*pair)) for pair in zip(below, above)]
