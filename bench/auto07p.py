"""Builds and runs models for Debian's AUTO-07p."""

import os
import resource
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO

SOURCES = Path(__file__).resolve().parent / "auto"
LIBRARY = Path("/usr/lib/auto-07p/lib")

# The last digit of AUTO's type codes for periodic orbits.
KINDS = {4: "bound", 5: "fold", 6: "branch_point", 7: "period_doubling", 8: "torus", 9: "end"}


@dataclass(frozen=True)
class Setting:
    """The constants that decide AUTO's cost and accuracy."""

    intervals: int
    degree: int
    step: float
    tolerance: float = 1e-6

    def __str__(self) -> str:
        return (
            f"NTST={self.intervals}, NCOL={self.degree}, DSMAX={self.step}, "
            f"EPSL={self.tolerance}, EPSU={self.tolerance}"
        )


@dataclass(frozen=True)
class Point:
    """A labelled point, with the continuation parameters in the order of ICP."""

    kind: str
    label: int
    parameters: list[float]


@dataclass(frozen=True)
class Cost:
    """Seconds of whole processes."""

    wall: float = 0
    cpu: float = 0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.wall + other.wall, self.cpu + other.cpu)


def timed(command: list[str], folder: Path, output: IO[str] | None = None) -> Cost:
    """Runs a command on one thread, and fails if it does."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    start = time.perf_counter()
    done = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | {"OMP_NUM_THREADS": "1"},
        stdout=output or subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    wall = time.perf_counter() - start
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        raise RuntimeError(f"{' '.join(command)} exited {done.returncode}:\n{done.stderr}")
    return Cost(wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


class Auto:
    """One model of bench/auto, compiled in `folder`. `cost` adds up its runs."""

    def __init__(self, model: str, states: int, folder: Path) -> None:
        objects = sorted(LIBRARY.glob("*.o"))
        if not objects or not shutil.which("gfortran"):
            raise RuntimeError("this needs Debian's packages auto-07p and gfortran")
        self.folder = folder
        self.states = states
        self.program = folder / model
        self.cost = Cost()
        # -Ofast also flushes subnormal numbers, which would slow AUTO's own code.
        sources = [SOURCES / f"{model}.f90", SOURCES / "unused.f90"]
        command = ["gfortran", "-Ofast", "-march=native", "-fopenmp", *sources, *objects]
        timed([*map(str, command), "-o", str(self.program)], folder)

    def run(self, setting: Setting, constants: str) -> list[Point]:
        """Follows one curve. IRS in `constants` names a label of the run before."""
        (self.folder / "fort.2").write_text(
            f"NDIM={self.states}, IPS=2, JAC=1, NPAR=11, THL={{11:0}}, ILP=1, ISP=2, SP=['BP0']\n"
            "NMX=20000, NPR=20000, MXBF=0, IID=0, ITMX=30, ITNW=7, NWTN=3, IAD=3, IADS=1\n"
            f"DS={min(setting.step, 0.01)}, DSMIN=1e-7, EPSS={100 * setting.tolerance}\n"
            f"{setting}\n{constants}\n"
        )
        self.cost += timed([str(self.program)], self.folder)
        (self.folder / "fort.8").replace(self.folder / "fort.3")
        rows = (line.split() for line in (self.folder / "fort.7").read_text().splitlines())
        return [self._point(row) for row in rows if row and row[0] != "0" and row[3] != "0"]

    def _point(self, row: list[str]) -> Point:
        # The norm and the maxima of up to six states come after the first parameter.
        values = [row[4], *row[6 + min(self.states, 6):]]
        return Point(KINDS.get(abs(int(row[2])) % 10, ""), int(row[3]), list(map(float, values)))
