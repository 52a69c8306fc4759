"""The choice of a structure's modes, and the errors that it gives, against the whole structure."""
import json
import shutil

import numpy as np
import pytest

RUN = ("run", "study.yaml", "-o", "result.h5", "--force")
ROWS = 12
STRETCH = np.eye(ROWS) - np.eye(ROWS, k=-1)
STIFFNESS = STRETCH.T @ STRETCH
MASS = np.diag(np.linspace(1, 0.5, ROWS))
STOP = {"x": "F*cos(Omega*t)", "s": "-2*max(s - 0.6, 0)"}


def write(graze, study, forces=STOP, damping=0.4, **structure):
    np.savetxt(graze.folder / "K.csv", STIFFNESS, delimiter=",")
    structure |= {"mass": MASS.tolist(), "stiffness": "K.csv", "damping": {"stiffness": damping},
                  "points": {"x": ROWS, "s": 7}, "forces": forces}
    parameters = {"F": 0.015} | ({"log10_p": "inf"} if forces is STOP else {})
    graze.write("study.yaml", json.dumps({
        "model": {"frequency": "Omega", "structure": structure}, "parameters": parameters,
        "attractors": "none", "studies": {"chain": study}}))


def points(graze):
    return sorted((row["kind"], float(row["Omega"]), float(row["F"]), float(row["error"]))
                  for row in graze.table("result.h5", "special"))


@pytest.mark.parametrize("modes", [{"modes": 2}, {"modes": 3}, {"modes": 5}, {}])
def test_each_error_covers_the_distance_to_the_whole_structure(graze, modes):
    study = {"vary": {"Omega": [0.12, 0.3]}, "outputs": {"jolt": "rms(x'')"}, "peaks": "jolt"}
    write(graze, study, modes="all")
    assert "kept whole" in graze(*RUN).stderr
    truth = points(graze)
    write(graze, study, **modes)
    graze(*RUN)
    found = points(graze)
    assert {kind for kind, *_ in truth} == {"fold", "grazing", "peak"}
    assert [kind for kind, *_ in found] == [kind for kind, *_ in truth]
    for (_, omega, _, error), (_, true, _, noise) in zip(found, truth):
        assert abs(omega - true) <= error + noise
        assert error < (20 * abs(omega - true) + 1e-7 if modes else 2e-5)


def test_a_cusp_has_the_error_of_the_reduction_too(graze):
    study = {"vary": {"Omega": [0.12, 0.3]}, "loci": {"F": [0.001, 0.015]}}
    cusps = []
    for modes in ["all", 1]:
        write(graze, study, {"x": "F*cos(Omega*t)", "s": "-0.3*s^3"}, modes=modes)
        graze(*RUN)
        cusps += [point[1:] for point in points(graze) if point[0] == "cusp"]
    (true_omega, true_force, _), (omega, force, error) = cusps
    assert error / 20 < max(abs(omega - true_omega), abs(force - true_force)) < error


def test_every_resonance_in_the_window_is_kept(graze):
    marks = [0.15, 0.45, 0.7, 0.95]
    write(graze, {"vary": {"Omega": [0.1, 1]}, "at": {"Omega": marks}}, {"s": "F*cos(Omega*t)"},
          damping=0.1)
    graze(*RUN)
    true = [abs(np.linalg.inv(STIFFNESS * (1 + 0.1j * w) - w * w * MASS)[-1, 6]) * 0.015
            for w in marks]
    found = [float(row["amplitude"]) for row in graze.table("result.h5", "special")]
    assert found == pytest.approx(true, rel=1e-6)


def test_a_mark_s_error_is_that_of_its_amplitude(graze):
    write(graze, {"vary": {"Omega": [0.2, 0.4]}, "at": {"Omega": [0.3]}}, {"s": "F*cos(Omega*t)"},
          modes=1)
    graze(*RUN)
    [mark] = graze.table("result.h5", "special")
    true = abs(np.linalg.inv(STIFFNESS * (1 + 0.12j) - 0.09 * MASS)[-1, 6]) * 0.015
    assert 1e-6 < abs(float(mark["amplitude"]) - true) < float(mark["error"]) < 0.1 * true


def test_too_few_modes_for_a_section_that_was_not_tried_are_a_doubt(graze):
    # Only the middle section has the high harmonic.
    forces = {"x": "F*cos(Omega*t)", "s": "10*F*(1 - g^2)*cos(21*Omega*t)"}
    write(graze, {"vary": {"Omega": [0.03, 0.05]}, "sections": {"g": [-1, 0, 1]}}, forces, 0.1)
    assert "more of the structure's modes would" in graze(*RUN, status=3).stderr
    graze(*RUN, "--set", "model.structure.modes=all")


def test_an_instability_of_a_higher_mode_adds_modes_or_is_a_doubt(graze):
    """Feedback takes a little damping from every mode, and those from the fourth on have less."""
    write(graze, {"vary": {"Omega": [0.05, 0.051]}}, {"x": "F*cos(Omega*t) + 0.01*x'"})
    ratios = ("--set", "model.structure.damping={modal: [0.1, 0.1, 0.1, 1e-4]}")
    done = graze(*RUN, *ratios, "--set", "model.structure.modes=1", status=3)
    assert "more of the structure's modes would perhaps change the stability" in done.stderr
    graze(*RUN, *ratios)
    assert {row["stable"] for row in graze.table("result.h5", "branches")} == {"0"}


def test_damping_given_in_per_cent_is_pointed_out(graze):
    write(graze, {"vary": {"Omega": [0.2, 0.21]}}, {"x": "F*cos(Omega*t)"})
    done = graze(*RUN, "--set", "model.structure.damping={modal: 2}")
    assert "2 times its critical damping" in done.stderr


def test_ranks_agree_and_a_changed_matrix_is_another_study(graze):
    write(graze, {"vary": {"Omega": [0.12, 0.3]}, "sections": {"F": [0.01, 0.012, 0.015]}})
    graze(*RUN)
    alone = graze.table("result.h5", "special")
    (graze.folder / "result.h5").unlink()
    graze(*RUN[:-1], "--max-time", 0, status=75)
    shutil.copy(graze.folder / "K.csv", graze.folder / "kept.csv")
    np.savetxt(graze.folder / "K.csv", STIFFNESS * (1 + 1e-12), delimiter=",")
    assert "a different study" in graze(*RUN[:-1], status=2).stderr
    shutil.copy(graze.folder / "kept.csv", graze.folder / "K.csv")
    assert graze(*RUN[:-1], ranks=3).stderr.count("The structure is") == 1
    assert graze.table("result.h5", "special") == alone


def test_the_rig_s_beam_elements_give_the_values_of_all_their_modes(graze, monkeypatch):
    """The values are from matrix exponentials of all 36 modes."""
    monkeypatch.syspath_prepend(graze.root / "bench")
    import rig
    rig.write_matrices(graze.folder)
    graze.write("study.yaml", f"""
model:
  frequency: 2*pi*f
  structure:
    mass: rig_mass.mtx
    stiffness: rig_stiffness.mtx
    damping: {{stiffness: 1.2e-3}}
    points: {{x: {rig.MASS_ROW}, s: {rig.STOP_ROW}}}
    forces: {{x: 0.4*cos(2*pi*f*t), s: "-2e5*(max(s - 1e-3, 0) + min(s + 1e-3, 0))"}}
studies:
  rig: {{vary: {{f: [6, 22]}}, at: {{f: [8]}}, parameters: {{log10_p: inf}}}}
""")
    graze(*RUN)
    rows = graze.table("result.h5", "special")
    folds = [float(row["f"]) for row in rows if row["kind"] == "fold"]
    assert folds == pytest.approx([11.4308, 9.1299], abs=1e-4)
    [mark] = [row for row in rows if row["kind"] == "mark"]
    assert (float(mark["amplitude"]), mark["stable"]) == (pytest.approx(0.0029601, abs=1e-7), "1")
