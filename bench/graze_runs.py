"""Times graze on a workload, and reads the answers of the very run that it timed."""

import csv
import json
import os
import re
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from processes import Cost, timed
from workload import EDGE, Answer, Locus, Model, Workload

NO_SEARCH: dict[str, object] = {"attractors": "none"}
VECTOR_PATHS = ("avx512", "avx2", "baseline")
Row = dict[str, str]


def study_file(model: Model, study: dict[str, object]) -> str:
    return f"{model.text}studies:\n  bench: {json.dumps(study)}\n"


def vector_paths(build: Path) -> list[str]:
    """Those that graze takes on this machine, widest first. One blank if it names none."""
    used = []
    for cap in VECTOR_PATHS:
        version = subprocess.check_output(
            [build / "graze", "--version"], env=os.environ | {"GRAZE_SIMD": cap}, text=True
        )
        used += re.findall(r"^vector instructions: (\w+)", version, re.MULTILINE)
    return list(dict.fromkeys(used)) or [""]


@dataclass(frozen=True)
class Graze:
    """One process without a launcher, from start-up to the finished file."""

    build: Path
    folder: Path
    path: str  # Of `vector_paths`

    @property
    def variables(self) -> dict[str, str]:
        return {"GRAZE_SIMD": self.path} if self.path else {}

    def run_study(self, model: Model, study: dict[str, object]) -> Cost:
        (self.folder / "study.yaml").write_text(study_file(model, study))
        return self._timed("graze", "run", "study.yaml", "-o", "result.h5", "--force")

    def study_answers(self, workload: Workload) -> list[Answer]:
        """Those of the last `run_study`."""
        rows = self.export("special")
        if isinstance(workload, Locus) and EDGE in workload.kinds:
            rows += self.export("loci")
        return answers(rows, workload)

    def run_locus(self, locus: Locus) -> Cost:
        """By bench/locus.cpp, which does no more than AUTO-07p does."""
        (self.folder / "study.yaml").write_text(study_file(locus.model, locus.study()))
        return self._timed("graze_locus", "study.yaml", locus.seed, str(locus.seed_below))

    def locus_answers(self, locus: Locus) -> list[Answer]:
        """Those of the last `run_locus`."""
        rows = csv.DictReader((self.folder / "output").read_text().splitlines())
        return answers(list(rows), locus)

    def export(self, table: str) -> list[Row]:
        """A table of the last `run_study`."""
        text = subprocess.check_output(
            [self.build / "graze", "export", "result.h5", table], cwd=self.folder, text=True
        )
        return list(csv.DictReader(text.splitlines()))

    def _timed(self, program: str, *arguments: str) -> Cost:
        with open(self.folder / "output", "w") as output:
            command = [str(self.build / program), *arguments]
            return timed(command, self.folder, output, self.variables)


def kind_of(row: Row, workload: Workload) -> str:
    if isinstance(workload, Locus) and row["kind"] == f"{workload.seed}_locus":
        value = float(row[workload.parameter])
        if any(abs(value - edge) < 1e-10 for edge in workload.window):
            return EDGE
    return row["kind"]


def answers(rows: list[Row], workload: Workload) -> list[Answer]:
    """Those of the middle copy, or none unless every copy has as many of each kind."""
    by_copy = defaultdict(list)
    for row in rows:
        if (kind := kind_of(row, workload)) in workload.kinds:
            place = tuple(float(row[name]) for name in workload.coordinates)
            by_copy[float(row[workload.copies.parameter])].append(Answer(kind, place))
    copies = [sorted(by_copy[value]) for value in sorted(by_copy)]
    kinds = {tuple(answer.kind for answer in copy) for copy in copies}
    if len(copies) != workload.copies.number or len(kinds) != 1:
        return []
    # Of an even number, the middle two are so near that their mean is right to about 1e-8.
    return [
        Answer(below.kind, tuple((a + b) / 2 for a, b in zip(below.place, above.place)))
        for below, above in zip(copies[(len(copies) - 1) // 2], copies[len(copies) // 2])
    ]
