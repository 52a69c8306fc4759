"""Makes the matrices of a solid steel cantilever with CalculiX.

usage: python3 bench/cantilever.py FOLDER ALONG ACROSS THROUGH [--solve]

The numbers count the bricks each way. 16 3 2 gives 1,968 rows, 56 6 4 gives 21,504, and 92 10 8
gives 103,776. The beam lies along x, is clamped at x = 0, and bends most easily along z.
"""

import argparse
import itertools
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

LENGTH, WIDTH, THICKNESS = 0.3, 0.025, 0.01  # m
YOUNGS_MODULUS, POISSONS_RATIO, DENSITY = 210e9, 0.3, 7850.0  # Pa, 1, kg/m^3

# A place on the grid of half bricks.
Place = tuple[int, int, int]

# The nodes of a C3D20R in CalculiX's order: the corners of the bottom and the top, the middles of
# their edges, and those of the upright edges.
CORNERS = [(0, 0), (2, 0), (2, 2), (0, 2)]
MIDDLES = [(1, 0), (2, 1), (1, 2), (0, 1)]
RINGS = [(CORNERS, 0), (CORNERS, 2), (MIDDLES, 0), (MIDDLES, 2), (CORNERS, 1)]
BRICK = [(i, j, k) for ring, k in RINGS for i, j in ring]


@dataclass(frozen=True)
class Cantilever:
    """The bricks each way."""

    along: int
    across: int
    through: int

    def __post_init__(self) -> None:
        if min(self.along, self.across, self.through) < 1:
            raise ValueError("there must be at least one brick each way")
        if self.across % 2 and self.through % 2:
            raise ValueError("ACROSS or THROUGH must be even, so that nodes lie on the axis")

    def node(self, place: Place) -> int:
        i, j, k = place
        return 1 + (i * (2 * self.across + 1) + j) * (2 * self.through + 1) + k

    def axis_node(self, fraction: float) -> int:
        """The node of the axis at the face between bricks nearest to this part of the length."""
        return self.node((2 * max(1, round(fraction * self.along)), self.across, self.through))

    @property
    def tip(self) -> int:
        return self.axis_node(1)

    @property
    def part_way(self) -> int:
        """At three quarters of the length, if `along` is a multiple of four."""
        return self.axis_node(0.75)

    def bricks(self) -> list[list[Place]]:
        origins = itertools.product(range(self.along), range(self.across), range(self.through))
        return [[(2 * a + i, 2 * b + j, 2 * c + k) for i, j, k in BRICK] for a, b, c in origins]

    def deck(self, steps: list[str]) -> str:
        bricks = self.bricks()
        places = sorted({place for brick in bricks for place in brick})
        lines = ["*NODE"]
        for i, j, k in places:
            x = LENGTH * i / (2 * self.along)
            y = WIDTH * (j / (2 * self.across) - 0.5)
            z = THICKNESS * (k / (2 * self.through) - 0.5)
            # CalculiX reads only 20 characters of a number.
            lines.append(f"{self.node((i, j, k))}, {x:.12e}, {y:.12e}, {z:.12e}")
        lines.append("*ELEMENT, TYPE=C3D20R, ELSET=BEAM")
        for number, brick in enumerate(bricks, 1):
            fields = [str(number), *(str(self.node(place)) for place in brick)]
            lines += [", ".join(fields[:11]) + ",", ", ".join(fields[11:])]
        lines += ["*NSET, NSET=TIP", str(self.tip), "*BOUNDARY"]
        lines += [f"{self.node(place)}, 1, 3" for place in places if place[0] == 0]
        lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", f"{YOUNGS_MODULUS:g}, {POISSONS_RATIO}"]
        lines += ["*DENSITY", f"{DENSITY}", "*SOLID SECTION, ELSET=BEAM, MATERIAL=STEEL"]
        for step in steps:
            lines += ["*STEP", step, "*END STEP"]
        return "\n".join(lines) + "\n"


def run_calculix(job: Path, deck: str) -> None:
    job.parent.mkdir(parents=True, exist_ok=True)
    job.with_suffix(".inp").write_text(deck)
    run = subprocess.run(["ccx", job.name], cwd=job.parent, capture_output=True, text=True)
    # Some errors leave the status at zero.
    if run.returncode or "*ERROR" in run.stdout:
        raise RuntimeError(f"ccx failed on {job}.inp:\n{run.stdout[-2000:]}{run.stderr}")


def export(beam: Cantilever, folder: Path) -> list[str]:
    """Writes cantilever.sti, .mas and .dof. Returns the "node.direction" of each row."""
    job = folder / "cantilever"
    run_calculix(job, beam.deck(["*FREQUENCY, SOLVER=MATRIXSTORAGE"]))
    return job.with_suffix(".dof").read_text().split()


def solve(beam: Cantilever, folder: Path, modes: int = 6) -> tuple[list[float], float]:
    """CalculiX's own natural frequencies in Hz, and the tip's stiffness along z in N/m."""
    job = folder / "solved"
    unit_load = "*STATIC\n*CLOAD\nTIP, 3, 1.\n*NODE PRINT, NSET=TIP\nU"
    run_calculix(job, beam.deck([unit_load, f"*FREQUENCY\n{modes}"]))
    static, _, dynamic = job.with_suffix(".dat").read_text().partition("E I G E N V A L U E")
    deflection = re.findall(rf"^ +{beam.tip} +\S+ +\S+ +(\S+)$", static, re.MULTILINE)[0]
    hertz = re.findall(r"^ +\d+ +\S+ +\S+ +(\S+) +\S+$", dynamic, re.MULTILINE)[:modes]
    return [float(value) for value in hertz], 1 / float(deflection)


def main() -> None:
    parser = argparse.ArgumentParser(description="Exports the matrices of a solid cantilever.")
    parser.add_argument("folder", type=Path)
    for name in ("along", "across", "through"):
        parser.add_argument(name, type=int, help=f"bricks {name} the beam")
    parser.add_argument("--solve", action="store_true", help="also give CalculiX's own results")
    options = parser.parse_args()
    try:
        beam = Cantilever(options.along, options.across, options.through)
        labels = export(beam, options.folder)
        print(f"rows: {len(labels)}")
        for name, node in (("tip", beam.tip), ("part-way", beam.part_way)):
            print(f"{name}: node {node}, whose z is row {labels.index(f'{node}.3') + 1}")
        if options.solve:
            hertz, stiffness = solve(beam, options.folder)
            print("natural frequencies:", ", ".join(f"{value:.7g}" for value in hertz), "Hz")
            print(f"static stiffness of the tip along z: {stiffness:.7g} N/m")
    except (ValueError, RuntimeError, OSError) as error:
        parser.exit(1, f"{error}\n")


if __name__ == "__main__":
    main()
