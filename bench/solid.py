"""The solid cantilever's first resonance: forced at the tip, with a stop three quarters along."""

from cantilever import Cantilever
from workload import Model

MESHES = (Cantilever(16, 3, 2), Cantilever(56, 6, 4), Cantilever(92, 10, 8))
# The stop is ten times as stiff as the beam is there. The first mode is at 93 Hz.
STUDY: dict[str, object] = {
    "parameters": {"F": 4, "k": 1.2e6, "gap": 5e-4, "log10_p": "inf"},
    "vary": {"f": [70, 140]},
}


def model(beam: Cantilever, labels: list[str]) -> Model:
    """It reads the files of `cantilever.export`, which returns the `labels`."""
    tip, stop = (labels.index(f"{node}.3") + 1 for node in (beam.tip, beam.part_way))
    structure = {
        "mass": "cantilever.mas",
        "stiffness": "cantilever.sti",
        "damping": {"mass": 11.7, "stiffness": 3.4e-5},  # Each damps the first mode by 1 %.
        "points": {"x": tip, "s": stop},
        "forces": {"x": "F*cos(2*pi*f*t)", "s": "-k*max(s - gap, 0)"},
    }
    return Model.of({"frequency": "2*pi*f", "structure": structure})
