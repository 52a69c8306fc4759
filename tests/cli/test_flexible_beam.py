"""The rig's beam with several shape functions, against finite elements and the one-mode model."""
import numpy as np
import pytest
from conftest import ROOT
from element_beam import ElementBeam

STUDY = f"""\
model: flexible_beam
rig: {ROOT}/configs/rig.yaml
attractors: none
studies: {{response: {{vary: {{Omega: [0.8, 2.6]}}}}}}
"""


def special(graze, kind, *settings, study=STUDY):
    words = [word for setting in settings for word in ("--set", setting)]
    graze("run", graze.write("study.yaml", study), "-o", "r.h5", "--force", *words)
    rows = [row for row in graze.table("r.h5", "special") if row["kind"] == kind]
    return sorted(rows, key=lambda row: float(row["amplitude"]))


def test_the_upper_fold_is_that_of_finite_elements(graze):
    beam = ElementBeam((6, 5, 3), stop_stiffness=1e3)
    fold = special(graze, "fold", "shapes=6")[-1]
    omega, share = beam.fold(0.2, omega=1.67, share=0.59)
    assert float(fold["Omega"]) == pytest.approx(omega, abs=1e-6)
    contact, flight = beam.deflections(omega, share)[:, :-1]
    assert contact[:, 5].min() > beam.gap > np.abs(flight[:, 5]).max()
    assert float(fold["amplitude"]) == pytest.approx(contact[:, 10].max(), 1e-4)


def test_a_branch_goes_on_where_one_bounce_begins_as_another_ends(graze):
    """The stop is so stiff that several gaps at once are below a millionth of the motion."""
    beam = ElementBeam((6, 5, 3), stop_stiffness=1e3)
    fold = special(graze, "fold", "shapes=2", "stop_stiffness=1e4")[-1]
    assert float(fold["Omega"]) == pytest.approx(beam.fold(0.2, omega=1.67, share=0.59)[0], 3e-3)
    [curve] = graze.table("r.h5", "curves")
    assert curve["start_reason"] == curve["end_reason"] == "window"
    assert sum(row["kind"] == "grazing" for row in graze.table("r.h5", "special")) > 50


def test_one_shape_is_the_one_mode_model_with_a_spring_for_the_stop(graze):
    gap = ElementBeam((1, 1, 1), 0).gap
    flexible = special(graze, "fold", "shapes=1", f"stop_stiffness={5.9 / gap ** 2}")
    paper = special(graze, "fold", "model=impacting_beam", "beta=0", "nu=0", "log10_p=inf")
    assert len(paper) == 2
    assert [float(row["Omega"]) for row in flexible] == pytest.approx(
        [float(row["Omega"]) for row in paper], 1e-7)


def test_hertz_and_millimetres_mean_what_they_do_for_one_mode(graze):
    study = STUDY.replace("Omega: [0.8, 2.6]}", "frequency_hz: [4, 6]}, at: {frequency_hz: [5]}")
    for forcing in "forcing_mm=0.1", "I_l=0.1":
        (flexible,), (paper,) = (special(graze, "mark", forcing, model, study=study)
                                 for model in ("shapes=1", "model=impacting_beam"))
        assert float(flexible["amplitude"]) == pytest.approx(float(paper["amplitude"]), 1e-7)
