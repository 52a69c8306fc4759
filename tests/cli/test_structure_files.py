"""A structure's files, through the whole program and from Python."""
import sys

import numpy as np
import pytest
from conftest import ROOT

sys.path.insert(0, str(ROOT / "postprocess"))

from graze import run  # noqa: E402

STIFFNESS = "2,-1,0\n-1,2,-1\n0,-1,1\n"
STUDIES = """parameters: {k: 2, log10_p: inf}
studies:
  case: {vary: {w: [0.3, 0.7]}, attractors: none, outputs: {a: rms(x'')}}
"""
CHAIN = """model:
  frequency: w
  structure:
    mass: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    stiffness: K.csv
    damping: {mass: 0.03}
    points: {x: 3, s: 2}
    forces: {x: 0.04*cos(w*t), s: "FORCE"}
"""
TYPED = """model:
  frequency: w
  equations:
    x'': s - x - 0.03*x' + 0.04*cos(w*t)
    s'': x - 2*s + y - 0.03*s' + FORCE
    y'': s - 2*y - 0.03*y'
"""
STOP = "-k*max(s - 1, 0)"


@pytest.fixture
def study(graze):
    graze.write("K.csv", STIFFNESS)
    return graze.write("chain.yaml", CHAIN.replace("FORCE", STOP) + STUDIES)


@pytest.mark.parametrize("force, impacts", [
    (STOP, ""),
    ("-k*sign(s')/400", ""),
    ("0", "  impacts: {gap: k - s, then: {s': -0.5*s'}}\n")])
def test_a_chain_is_its_typed_equations(graze, study, force, impacts):
    found = []
    for model in (CHAIN, TYPED):
        text = model.replace("FORCE", force) + impacts + STUDIES
        graze.write("one.yaml", text.replace("attractors:", "at: {w: [0.42, 0.46]}, attractors:"))
        graze("run", "one.yaml", "-o", "one.h5", "--force", "--set", "k=1")
        found.append(graze.table("one.h5", "special"))
    assert [row["kind"] for row in found[0]] == [row["kind"] for row in found[1]]
    assert len(found[0]) >= 2
    for name in ("w", "amplitude", "a"):
        assert [float(row[name]) for row in found[0]] == pytest.approx(
            [float(row[name]) for row in found[1]], rel=1e-6)


def test_the_tables_give_the_modes_and_the_deflection(graze, study):
    graze("run", study, "-o", "r.h5", ranks=2)
    exact = 2 * np.sin(np.array([1, 3, 5]) * np.pi / 14)
    modes = graze.table("r.h5", "modes")
    assert [float(row["angular_frequency"]) for row in modes] == pytest.approx(exact)
    assert [float(row["damping_ratio"]) for row in modes] == pytest.approx(0.015 / exact)

    graze.write("typed.yaml", TYPED.replace("FORCE", STOP) + STUDIES)
    graze("run", "typed.yaml", "-o", "typed.h5")
    first_row = graze.table("r.h5", "shapes")[0]
    states = list(first_row)[2:]
    assert states == ["x", "s", "mode.3"]
    sample = graze.table("r.h5", "orbits")[0]
    assert sum(float(first_row[name]) * float(sample[name]) for name in states) == pytest.approx(
        float(graze.table("typed.h5", "orbits")[0]["y"]), abs=1e-6)


def test_every_rank_ends_with_the_first_one_s_complaint(graze, study):
    graze.write("K.csv", STIFFNESS.replace("0,-1,1", "0,-2,1"))
    said = graze("run", study, "-o", "r.h5", ranks=2, status=2).stderr
    assert said.count("K.csv: it is not symmetric") == 1


def test_a_matrix_is_not_replaced(graze, study):
    assert "this is an input" in graze("run", study, "-o", "K.csv", "--force", status=2).stderr
    assert (graze.folder / "K.csv").read_text() == STIFFNESS


def test_missing_damping_is_pointed_out(graze, study):
    text = (graze.folder / study).read_text()
    for damping, warns in (("", True), ("damping: none", False)):
        graze.write(study, text.replace("damping: {mass: 0.03}", damping))
        assert ("no damping at all" in graze("check", study).stderr) == warns


def test_a_dict_names_files_in_the_working_folder(graze, study, monkeypatch):
    monkeypatch.setenv("GRAZE_PROGRAM", str(graze.program))
    monkeypatch.chdir(graze.folder)
    graze.write("r.csv", "1\n1\n1\n")
    structure = {"mass": np.eye(3), "stiffness": ["K.csv", {"file": "K.csv", "scale": "e"}],
                 "damping": {"mass": "c"}, "points": {"x": 3},
                 "loads": [{"base": "r.csv", "acceleration": "cos(w*t)"}]}
    run({"model": {"frequency": "w", "structure": structure}, "parameters": {"c": 0.1, "e": 1},
         "studies": {"s": {"vary": {"w": [1, 2]}, "at": {"w": 1.2}, "attractors": "none"}}},
        output="r.h5", progress=False)
    dynamic = 2 * np.loadtxt("K.csv", delimiter=",") + (0.12j - 1.44) * np.eye(3)
    assert float(graze.table("r.h5", "special")[0]["amplitude"]) == pytest.approx(
        abs(np.linalg.solve(dynamic, np.ones(3))[2]))
