"""Chains of unit masses and springs: fixed at one end, forced at the other, where there is a stop.

The parameters scale with the length, so that every chain has a like resonance, with two folds.
"""

from dataclasses import replace

from auto07p import Setting
from workload import Copies, Grid, Model, Workload
from workloads import CHEAPEST, points

# From shooting with SciPy's DOP853 to 1e-12, so from neither program.
FOLDS = {
    4: (0.394615534, 0.374528238),
    8: (0.205429228, 0.198135608),
    16: (0.105053971, 0.101914077),
}
COPIES = 101
GROWTH_BOUND = 40  # On the time of the longest chain, over that of the shortest


def end_force(masses: int) -> str:
    return f"F*cos(Omega*t) - k*max(x{masses} - 1, 0)"


def typed_model(masses: int) -> Model:
    def pull(mass: int, other: int) -> str:
        if other == 0:
            return f"(-x{mass} - c*x{mass}')"
        return f"(x{other} - x{mass} + c*(x{other}' - x{mass}'))"

    equations = {f"x{masses}''": f"{pull(masses, masses - 1)} + {end_force(masses)}"}
    equations |= {f"x{i}''": f"{pull(i, i - 1)} + {pull(i, i + 1)}" for i in range(1, masses)}
    return Model.of({"frequency": "Omega", "equations": equations}, "chain", 2 * masses + 2)


def structure_model(masses: int) -> Model:
    rows = range(masses)
    stiffness = [[{0: 2, 1: -1}.get(abs(i - j), 0) for j in rows] for i in rows]
    stiffness[-1][-1] = 1
    structure = {
        "mass": [[int(i == j) for j in rows] for i in rows],
        "stiffness": stiffness,
        "damping": {"stiffness": "c"},
        "points": {f"x{masses}": masses},
        "forces": {f"x{masses}": end_force(masses)},
    }
    return Model.of({"frequency": "Omega", "structure": structure})


def typed_chain(masses: int) -> Workload:
    forcing = 0.2 / masses
    return Workload(
        name=f"chain-{masses}",
        title=f"{masses} masses, typed",
        model=typed_model(masses),
        parameters={"c": 0.04 * masses, "k": 4 / masses, "log10_p": 2},
        frequencies=(0.9 / masses, 3 / masses),
        copies=Copies("F", 0.99 * forcing, 1.01 * forcing, COPIES),
        answers=points("fold", *FOLDS[masses]),
    )


def structure_chain(masses: int) -> Workload:
    title = f"{masses} masses, as a structure"
    return replace(typed_chain(masses), title=title, model=structure_model(masses))


CHAIN_SECTION = replace(
    typed_chain(8),
    name="chain-section",
    title="Eight masses: section",
    settings={
        CHEAPEST: Setting(25, degree=3, step=1, tolerance=1e-4, location=1e-6, first_step=1),
        "usual setting": Setting(40, degree=4, step=0.1, tolerance=1e-8, location=1e-6),
    },
    grid=Grid((2, 1, 0.5, 0.3), (4, 6, 8, 10, 13, 16, 20, 25, 30, 40)),
)
