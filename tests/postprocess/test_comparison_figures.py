"""Synthetic measurements of a typed model over its responses."""
import shutil

import h5py
import numpy as np
import pytest

import graze_report
from graze_report.figures import draw_figure, figure_kinds, report_sheets
from graze_report.page import page
from graze_report.page.alerts import find_alerts
from support import marked, view_of

# Its output `before` is named like a column of the tables of a comparison.
STUDY = """
model: {frequency: w, equations: {x'': F*cos(w*t) - 0.2*x' - x}}
parameters: {F: 1}
outputs: {before: "harmonic(x, 1)", behind: "lag(x, 1)", unmeasured: rms(x)}
columns: {w: 1, F: 2, before: 3, behind: 4}
studies: {s: {vary: {w: [0.5, 1.5]}, attractors: none}}
"""
W, F = (each.ravel() for each in np.meshgrid(np.linspace(0.6, 1.4, 17), [1, 2]))
RESPONSE = F / (1 - W ** 2 + 0.2j * W)


@pytest.fixture(scope="module")
def typed(graze, tmp_path_factory):
    """Its phases are a turn too low."""
    folder = tmp_path_factory.mktemp("typed")
    (folder / "study.yaml").write_text(STUDY)
    rows = np.column_stack([W, F, abs(RESPONSE), -np.angle(RESPONSE) - 2 * np.pi])
    np.savetxt(folder / "data.csv", rows, delimiter=",", header="# SYNTHETIC\na,b,c,d",
               comments="")
    graze("compare", folder / "study.yaml", folder / "data.csv", "-o", folder / "result.h5")
    return graze_report.load(folder / "result.h5")


def test_each_measured_output_gets_its_points(typed):
    sheets = list(report_sheets(view_of(typed, "s")))
    compared = {sheet.output: sheet for sheet in sheets if sheet.name == "comparison"}
    assert list(compared) == ["before", "behind"]
    for output, values in (("before", abs(RESPONSE)), ("behind", -np.angle(RESPONSE))):
        assert "synthetic measurements" in compared[output].caption
        for forcing, panel in zip((1, 2), compared[output].panels):
            np.testing.assert_allclose(marked(panel, "measured"),
                                       np.column_stack([W, values])[F == forcing])
    (distances,) = (sheet for sheet in sheets if sheet.name == "distances")
    assert [len(marked(panel, "measured")) for panel in distances.panels] == [34, 34]


def test_the_comparison_can_be_asked_for_without_naming_an_output(typed):
    study = typed.studies["s"]
    assert figure_kinds(study).count("comparison") == 1
    assert draw_figure(study, "comparison").axes[0].get_ylabel().startswith("before")
    with pytest.raises(ValueError, match="no figure 'comparison' of 'unmeasured'"):
        draw_figure(study, "comparison", "unmeasured")


def test_all_is_not_called_well_with_points_unmatched(typed, tmp_path):
    assert 'id="complete"' in page(typed, find_alerts(typed), [], [])[0]
    path = shutil.copy(typed.path, tmp_path)
    with h5py.File(path, "r+") as file:
        file["extra/comparison/branch"][3] = "unmatched"
    with graze_report.load(path) as result:
        text, _ = page(result, find_alerts(result), [(view_of(result, "s"), [])], [])
    assert 'id="complete"' not in text and "1 measured point could not be matched" in text
