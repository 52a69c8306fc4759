"""The rig of configs/rig.yaml as cubic beam elements, with a force on its mass and stiff stops."""

import itertools
import re
from collections import defaultdict
from pathlib import Path

from workload import Model
from workloads import CONFIGS

RIG = {
    name: float(value) for name, value in
    re.findall(r"^(\w+): ([\d.e-]+)", (CONFIGS / "rig.yaml").read_text(), re.MULTILINE)
}
ELEMENTS = (8, 6, 4)  # From the clamp to the stops, on to the mass, and on to the tip
# The rows are the deflection and the slope of each node beyond the clamp, counted from 1.
STOP_ROW, MASS_ROW = (2 * sum(ELEMENTS[:spans]) - 1 for spans in (1, 2))
ROWS = 2 * sum(ELEMENTS)
STUDY: dict[str, object] = {
    "parameters": {"F": 0.4, "k": 2e5, "gap": RIG["gap"], "log10_p": "inf"},
    "vary": {"f": [6, 22]},
    "at": {"f": [8]},
}

# The lower triangles for an element of unit length; that of the mass is 420 times too large.
BENDING = ((12,), (6, 4), (-12, -6, 12), (6, 2, -6, 4))
INERTIA = ((156,), (22, 4), (54, 13, 156), (-13, -3, -22, 4))
Triangle = dict[tuple[int, int], float]


def element_lengths() -> list[float]:
    spans = itertools.pairwise([0, RIG["stop_position"], RIG["mass_position"], RIG["length"]])
    return [(end - start) / n for (start, end), n in zip(spans, ELEMENTS) for _ in range(n)]


def assembled(element: tuple[tuple[int, ...], ...], factor: float, power: int) -> Triangle:
    """Each element's matrix is scaled by `factor` and by its length to the `power`."""
    matrix: Triangle = defaultdict(float)
    for number, length in enumerate(element_lengths()):
        first = 2 * number - 1
        for i, row in enumerate(element):
            for j, entry in enumerate(row):
                if first + j > 0:
                    scale = factor * length ** (power + i % 2 + j % 2)
                    matrix[first + i, first + j] += scale * entry
    return matrix


def write_matrices(folder: Path) -> None:
    stiffness = assembled(BENDING, RIG["youngs_modulus"] * RIG["second_moment"], -3)
    mass = assembled(INERTIA, RIG["density"] * RIG["area"] / 420, 1)
    mass[MASS_ROW, MASS_ROW] += RIG["mass"]
    for name, matrix in (("stiffness", stiffness), ("mass", mass)):
        lines = ["%%MatrixMarket matrix coordinate real symmetric", f"{ROWS} {ROWS} {len(matrix)}"]
        lines += [f"{i} {j} {value!r}" for (i, j), value in matrix.items()]
        (folder / f"rig_{name}.mtx").write_text("\n".join(lines) + "\n")


def model(modes: int | None = None) -> Model:
    """It reads the files of `write_matrices`. Without `modes`, graze chooses their number."""
    structure: dict[str, object] = {
        "mass": "rig_mass.mtx",
        "stiffness": "rig_stiffness.mtx",
        "damping": {"stiffness": 1.2e-3},
        "points": {"x": MASS_ROW, "s": STOP_ROW},
        "forces": {"x": "F*cos(2*pi*f*t)", "s": "-k*max(s - gap, 0) - k*min(s + gap, 0)"},
    }
    if modes:
        structure["modes"] = modes
    return Model.of({"frequency": "2*pi*f", "structure": structure})
