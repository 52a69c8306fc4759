"""The work that graze and AUTO-07p both do, and its right answers.

The answers come from shooting with Runge-Kutta methods, so from neither program.
"""

from dataclasses import replace
from pathlib import Path

from auto07p import Setting
from workload import EDGE, Answer, Copies, Grid, Locus, Model, Workload

CONFIGS = Path(__file__).resolve().parents[1] / "configs"
CHEAPEST = "cheapest right setting"


def model_of(config: str) -> str:
    return (CONFIGS / config).read_text().split("studies:")[0]


def points(kind: str, *frequencies: float) -> list[Answer]:
    return [Answer(kind, (frequency,)) for frequency in frequencies]


BEAM = Model("model: impacting_beam\n", "beam", 4)
TYPED_BEAM = replace(BEAM, text=model_of("typed_beam.yaml"))
DUFFING = Model(model_of("duffing.yaml"), "duffing", 4)
TWO_MASSES = Model(model_of("two_masses.yaml"), "two_masses", 6)

BEAM_SECTION = Workload(
    name="beam-section",
    title="Beam: section, p = 100",
    model=BEAM,
    parameters={"nu": 1, "log10_p": 2},
    auto_constants="PAR={2:2, 3:1}",
    frequencies=(0.5, 3),
    copies=Copies("I", 0.19, 0.21, 200),
    answers=points("fold", 0.915263141, 0.908674935, 2.465981783, 1.115486415),
    settings={
        CHEAPEST: Setting(100, degree=3, step=0.02),
        "usual setting": Setting(100, degree=4, step=0.02, tolerance=1e-8, location=1e-6),
        "fast setting": Setting(40, degree=4, step=0.5),
    },
    grid=Grid((0.03, 0.025, 0.02, 0.015), (20, 30, 40, 50, 60, 80, 100, 140)),
)
BEAM_LOCUS = Locus(
    name="beam-fold-locus",
    title="Beam: fold locus through its cusp",
    model=BEAM,
    parameters={"nu": 0},
    auto_constants="PAR={2:1.1, 3:0}",
    frequencies=(0.5, 1),
    seed="fold",
    seed_below=0.92,
    approach_step=0.04,
    parameter="log10_p",
    start=1.1,
    window=(1.1, 2.6),
    copies=Copies("I", 0.19, 0.21, 1000),
    study_copies=100,
    answers=[Answer("cusp", (0.912314382, 1.525314148))],
    settings={
        CHEAPEST: Setting(25, degree=4, step=0.2, tolerance=1e-4, location=1e-6, first_step=0.2)
    },
    grid=Grid((0.4, 0.2, 0.1, 0.05, 0.03), (6, 8, 10, 15, 20, 25, 30, 40, 60)),
)
SHARP_BEAM_SECTION = replace(
    BEAM_SECTION,
    name="beam-sharp",
    title="Beam: section, p = 1000",
    parameters={"nu": 1, "log10_p": 3},
    auto_constants="PAR={2:3, 3:1}",
    answers=points("fold", 0.916875932, 0.908470734, 2.465981974, 1.113270116),
    settings={CHEAPEST: Setting(200, degree=5, step=0.005, tolerance=1e-7, location=1e-5)},
    grid=Grid((0.007, 0.005, 0.004), (150, 200, 300)),
)
DUFFING_SECTION = Workload(
    name="duffing-section",
    title="Duffing: section",
    model=DUFFING,
    parameters={},
    frequencies=(0.7, 1.6),
    copies=Copies("A", 0.049, 0.051, 2001),
    answers=points("fold", 1.303570494, 1.107590931),
    settings={
        CHEAPEST: Setting(5, degree=5, step=0.2, tolerance=1e-4, location=1e-3, first_step=0.2)
    },
    grid=Grid((2, 1, 0.7, 0.5, 0.3, 0.2, 0.1), (2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 30)),
)
MASSES_SECTION = Workload(
    name="masses-section",
    title="Two masses: section",
    model=TWO_MASSES,
    parameters={},
    frequencies=(0.7, 2.5),
    copies=Copies("A", 0.249, 0.251, 201),
    answers=points("torus", 0.938652706, 0.952753334)
    + points("fold", 1.091574453, 1.051150677, 1.777517136, 1.759369723),
    settings={
        CHEAPEST: Setting(88, degree=3, step=0.1, tolerance=1e-4, location=1e-6, first_step=0.1)
    },
    grid=Grid((0.3, 0.2, 0.15, 0.1, 0.07), (10, 15, 20, 25, 30, 40, 50, 60, 80, 110)),
)
# The locus is a loop from A = 0.231 to 0.328. The window cuts it, or AUTO would never stop.
MASSES_LOCUS = Locus(
    name="masses-torus-locus",
    title="Two masses: torus locus",
    model=TWO_MASSES,
    parameters={},
    frequencies=(0.7, 1),
    seed="torus",
    seed_below=0.945,
    approach_step=0.1,
    parameter="A",
    start=0.25,
    window=(0.24, 0.4),
    first_step_down=0.04,
    copies=Copies("c", 0.0499, 0.0501, 201),
    study_copies=11,
    answers=[Answer(EDGE, (0.942648680, 0.24)), Answer(EDGE, (0.952103886, 0.24))],
    settings={
        CHEAPEST: Setting(50, degree=3, step=0.15, tolerance=1e-6, location=1e-5, first_step=0.15)
    },
    grid=Grid((1, 0.5, 0.3, 0.15), (10, 15, 20, 25, 30, 40, 50, 60, 80, 110)),
)
WORKLOADS = [
    BEAM_SECTION, BEAM_LOCUS, SHARP_BEAM_SECTION, DUFFING_SECTION, MASSES_SECTION, MASSES_LOCUS
]

# Only graze does these. Their answers come from the linear motion between events, in closed form.
CONTACT_BOUND = 10  # On a section's time, over that of BEAM_SECTION
WALL_SECTION = Workload(
    name="wall-section",
    title="Rigid wall",
    model=Model(model_of("rigid_wall.yaml")),
    parameters={},
    frequencies=(0.5, 2.5),
    copies=Copies("A", 0.49, 0.51, 201),
    answers=points("grazing", 0.710687369, 1.218574357) + points("fold", 1.571571311),
)
FRICTION_SECTION = Workload(
    name="friction-section",
    title="Dry friction that sticks",
    model=Model(model_of("dry_friction.yaml")),
    parameters={},
    frequencies=(0.12, 2),
    copies=Copies("F", 0.39, 0.41, 201),
    answers=points("sticking", 0.209249995, 0.541458647),
)
CONTACT_SECTIONS = [WALL_SECTION, FRICTION_SECTION]
