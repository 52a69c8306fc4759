"""Builds and runs models for Debian's AUTO-07p."""

import math
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from processes import Cost, timed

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
    tolerance: float = 1e-6  # Of Newton's method
    location: float = 1e-4  # Of special points
    first_step: float = 0.01

    def __str__(self) -> str:
        first_step = math.copysign(min(self.step, abs(self.first_step)), self.first_step)
        return (
            f"NTST={self.intervals}, NCOL={self.degree}, DS={first_step:g}, DSMAX={self.step:g}, "
            f"EPSL={self.tolerance:g}, EPSU={self.tolerance:g}, EPSS={self.location:g}"
        )


@dataclass(frozen=True)
class Point:
    """A labelled point, with the continuation parameters in the order of ICP."""

    kind: str
    label: int
    parameters: list[float]


def point_of(row: list[str], maxima: int) -> Point:
    # The norm, and as many states' maxima as AUTO has room for, come after the first parameter.
    values = [row[4], *row[6 + maxima:]]
    return Point(KINDS.get(abs(int(row[2])) % 10, ""), int(row[3]), list(map(float, values)))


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
        self.cpu_limit: float | None = None  # A run that takes `cost` past it raises OutOfTime.
        # -Ofast also flushes subnormal numbers, which would slow AUTO's own code.
        sources = [SOURCES / f"{model}.f90", SOURCES / "unused.f90"]
        command = ["gfortran", "-Ofast", "-march=native", "-fopenmp", *sources, *objects]
        timed([*map(str, command), "-o", str(self.program)], folder)

    def run(self, setting: Setting, constants: str, keep_labels: bool = False) -> list[Point]:
        """Follows one curve. IRS names a label of the last run that did not `keep_labels`."""
        (self.folder / "fort.2").write_text(
            f"NDIM={self.states}, IPS=2, JAC=1, NPAR=11, THL={{11:0}}, ILP=1, ISP=2, SP=['BP0']\n"
            "NMX=20000, NPR=20000, MXBF=0, IID=0, ITMX=30, ITNW=7, NWTN=3, IAD=3, IADS=1\n"
            f"DSMIN=1e-7, {setting}\n{constants}\n"
        )
        left = None if self.cpu_limit is None else self.cpu_limit - self.cost.cpu
        self.cost += timed([str(self.program)], self.folder, cpu_limit=left)
        if not keep_labels:
            (self.folder / "fort.8").replace(self.folder / "fort.3")
        table = (self.folder / "fort.7").read_text()
        rows = (line.split() for line in table.splitlines())
        maxima = len(set(re.findall(r"MAX U\(\d+\)", table)))
        return [point_of(row, maxima) for row in rows if row and row[0] != "0" and row[3] != "0"]
