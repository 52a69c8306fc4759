"""Deflected shapes, and several results side by side."""
import shutil

import numpy as np
import pytest

import graze_report
from graze_report.command import main
from graze_report.figures import study_sheets
from graze_report.page import summary
from graze_report.page.equations import equations
from graze_report.selection import put_beside
from support import marked, sheets_of, view_of

# No `shape`, and a point that is named like a column of the table.
CHAIN = """
model:
  frequency: w
  structure:
    mass: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    stiffness: [[2, -1, 0], [-1, 2, -1], [0, -1, 1]]
    damping: {mass: 0.1}
    points: {position: 3}
    forces: {position: cos(w*t)}
studies: {chain: {vary: {w: [0.6, 1]}, at: {w: [0.9]}, attractors: none}}
"""


@pytest.fixture(scope="module")
def chain(compute):
    return compute(CHAIN)


def test_the_deflection_is_that_of_the_matrices(chain):
    (mark,) = chain.studies["chain"].section(0).special
    stiffness = np.array([[2, -1, 0], [-1, 2, -1], [0, -1, 1]])
    exact = np.linalg.solve(stiffness + (0.09j - 0.81) * np.eye(3), [0, 0, 1])
    phase = np.linspace(0, 6, 5)
    np.testing.assert_allclose(chain.shapes(mark.orbit()(phase)),
                               np.outer(np.exp(1j * phase), exact).real, atol=1e-7)
    (panel,) = sheets_of(chain, "chain")["shapes"].panels
    low, high, first, *_, last = (line.points[:, 1] for line in panel.lines)
    np.testing.assert_allclose([-low, high], [abs(exact)] * 2, rtol=1e-4)
    assert first[2] == pytest.approx(high[2], 1e-4) and last == pytest.approx(-first, abs=1e-7)
    assert panel.labels[0] == "row of the matrices" and panel.tags[0].text == "position"


def test_the_beam_is_drawn_bent_about_its_stop(flexible):
    panels = sheets_of(flexible, "tongue")["shapes"].panels
    assert [panel.title.split(",")[0] for panel in panels[:2]] == ["fold", "grazing"]
    (stop, at_stop), (mass, at_mass) = marked(panels[0], "sensor")
    assert (stop, mass) == (71, 127.5) and 0.3788 < at_stop < 0.45 and at_mass > 1.5
    assert tuple(panels[0].lines[2].points[0]) == pytest.approx((0, 0), abs=1e-12)


def test_only_structures_have_shapes(linear):
    assert linear.shapes is None and "shapes" not in sheets_of(linear, "linear")


def test_large_matrices_are_not_spelt_out(flexible, chain):
    rows = dict(equations(flexible)["structure"])
    assert rows["mass"] == "a matrix of 37 × 37" and max(map(len, rows.values())) < 80
    assert dict(equations(chain)["structure"])["mass"] == "[[1, 0, 0], [0, 1, 0], [0, 0, 1]]"
    assert equations(chain)["forces at"] == [("position", "cos(w*t)")]
    assert [each.title for each in summary.extra_listings(flexible)] == ["Modes"]


def test_results_lie_side_by_side(flexible, beam, tmp_path):
    view = view_of(flexible, "tongue")
    with graze_report.load(shutil.copy(beam.path, tmp_path / "paper.h5")) as paper:
        put_beside([view], [paper])
        sheets = {sheet.name: sheet for sheet in study_sheets(view)}
        table = summary.listings(view)[0]
        folds = [point["Omega"] for result, section in ((paper, 4), (flexible, 0))
                 for point in result.studies["tongue"].section(section).special
                 if point.kind == "fold"]
    shared, alone = sheets["beside"].panels
    assert [line.label for line in shared.lines if line.label] == ["paper", "result"]
    assert [line.label for line in alone.lines if line.label] == ["result"]
    assert [x for x, _ in marked(shared, "fold")] == sorted(folds)
    assert len(marked(sheets["beside-loci"].panels[0], "isola_centre")) == 1
    assert [row[:3] for row in table.rows[:2]] == [["0.1", "fold", name]
                                                   for name in ("paper", "result")]


def test_results_that_cannot_be_compared_are_refused(flexible, chain, tmp_path, capsys):
    other = shutil.copy(chain.path, tmp_path / "chain.h5")
    for path, cause in (other, "has no study like"), (chain.path, "two are named 'result'"):
        assert main([str(flexible.path), "-o", str(tmp_path / "out"), "--beside", str(path)]) == 2
        assert cause in capsys.readouterr().err
