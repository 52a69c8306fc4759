"""What the figures show. The numbers come from shooting, not from graze."""
import itertools

import numpy as np
import pytest

from graze_report.figures.axes import ticks
from graze_report.figures.render import render
from graze_report.figures.sheet import in_units_of
from graze_report.figures.zoom import place_insets
from graze_report.page import page
from graze_report.page.alerts import find_alerts
from support import AWKWARD_NAME, marked, sheets_of


def test_figures_follow_from_what_a_study_holds(beam, escape, linear):
    assert set(sheets_of(beam, "tongue")) == {"tongue", "response", "overlay", "loci", "isola"}
    assert set(sheets_of(beam, AWKWARD_NAME)) == {"response", "smoothing", "loci", "cusp-loci"}
    assert set(sheets_of(escape, "escape")) == {"response", "loci"}
    assert set(sheets_of(linear, "linear")) == {"response"}


def test_lines_change_style_exactly_at_the_folds(beam):
    panel = sheets_of(beam, AWKWARD_NAME)["response"].panels[0]
    assert [line.dash for line in panel.lines] == ["solid", "dashed", "solid", "dashed", "solid"]
    joints = [tuple(line.points[0]) for line in panel.lines[1:]]
    assert joints == [tuple(line.points[-1]) for line in panel.lines[:-1]]
    assert sorted(joints) == marked(panel, "fold")


def test_small_folds_get_an_inset_that_parts_them_and_hides_nothing(beam):
    panel = sheets_of(beam, AWKWARD_NAME)["response"].panels[0]
    ((zoom, corner, size),) = place_insets(panel)
    small = in_units_of(zoom, np.array(marked(panel, "fold")[:2]))
    assert np.all((0 < small) & (small < 1)) and np.all(np.ptp(small, axis=0) > 0.3)
    drawn = in_units_of(panel.box(), panel.points())
    assert not np.all((corner < drawn) & (drawn < corner + size), axis=1).any()


def test_the_line_between_points_is_nearer_the_truth_than_their_chords(linear):
    (line,) = sheets_of(linear, "linear")["response"].panels[0].lines
    (curve,) = linear.studies["linear"].section(0).curves
    omega, drawn = line.points.T
    truth = 0.01 * omega ** 2 / abs(1 - omega ** 2 + 0.1j * omega)
    order = np.argsort(curve["Omega"])
    chords = np.interp(omega, curve["Omega"][order], curve["amplitude"][order])
    assert abs(drawn - truth).mean() < abs(chords - truth).mean() / 3


def test_the_line_turns_at_its_folds_only(beam):
    for panel in sheets_of(beam, "tongue")["response"].panels:
        for line in panel.lines:
            steps = np.diff(line.points[:, 0])
            assert np.all(steps >= 0) or np.all(steps <= 0)


def test_a_plain_resonance_has_no_inset(linear):
    assert sheets_of(linear, "linear")["response"].panels[0].zooms == []


@pytest.mark.parametrize("limits, labels", [
    ((0.5, 3), "0.5 1.0 1.5 2.0 2.5 3.0"), ((-0.25, 0.25), "−0.2 −0.1 0.0 0.1 0.2"),
    ((0.9123001, 0.9123052), "0.912301 0.912302 0.912303 0.912304 0.912305"),
    ((0, 2.1e-9), "0 5e−10 1e−09 1.5e−09 2e−09")])
def test_ticks_are_written_in_full(limits, labels):
    assert ticks(limits, 6)[1] == labels.split()


def test_curves_that_could_not_be_started_are_owned_up_to(compute, tmp_path):
    result = compute("""
model: {frequency: w, equations: {x: v, v: 1 + x^2 + A*sin(w*t)}}
studies: {no_orbit: {vary: {A: [0.01, 0.1]}, sections: {w: [1, 2, 3, 4]}}}""", status=(3,))
    sheets = sheets_of(result, "no_orbit")
    assert all("could not be started" in panel.remark
               for sheet in sheets.values() for panel in sheet.panels)
    assert render(sheets["tongue"], tmp_path, "tongue", "no orbit").startswith(b"\x89PNG")


def test_an_early_end_is_marked(beam):
    assert marked(sheets_of(beam, "cut_short")["response"].panels[0], "ended_early")


def test_loci_in_the_smoothing_show_the_cusp_and_the_unsmoothed_limits(beam):
    (panel,) = sheets_of(beam, AWKWARD_NAME)["loci"].panels
    assert marked(panel, "cusp") == [pytest.approx((1.525314148, 0.912314382), abs=1e-6)]
    grazing = [line.points[0, 1] for line in panel.lines if line.label == "unsmoothed grazing"]
    # The free oscillator's amplitude is 1 where I W^2 = |1 - W^2 + 2 i xi W|.
    expected = np.sqrt(np.roots([1 - 0.2 ** 2, 4 * 0.03 ** 2 - 2, 1]))
    assert sorted(grazing) == pytest.approx(sorted(expected), abs=1e-6)


def test_the_smoothed_response_lies_over_the_unsmoothed(beam):
    (panel,) = sheets_of(beam, AWKWARD_NAME)["smoothing"].panels
    assert [line.label for line in panel.lines if line.label] == [r"$\log_{10}\,p$ = 1.1",
                                                                  "unsmoothed"]


def test_theta_runs_from_cusp_to_cusp(beam):
    points = sheets_of(beam, AWKWARD_NAME)["cusp-loci"].panels[0].points()
    ends = points[[points[:, 0].argmin(), points[:, 0].argmax()]]
    np.testing.assert_allclose(ends, [[4, 1.142165], [15, 2.354755]], atol=2e-6)


def test_the_isola_is_shown_between_its_neighbours(beam):
    loci, *stages = sheets_of(beam, "tongue")["isola"].panels
    assert [panel.title.split()[-1] for panel in stages] == ["0.0463", "0.0475", "0.0487"]
    assert [len(marked(panel, "fold")) for panel in stages] == [0, 2, 2]
    ((_, birth),) = marked(loci, "isola_centre")
    assert birth == pytest.approx(0.059027458 / 1.26, abs=1e-6)
    assert loci.y_range[0] < 0.0463 and 0.0487 < loci.y_range[1] < 0.06


def test_the_tongue_has_every_section_both_fold_loci_and_the_stops(beam):
    (panel,) = sheets_of(beam, "tongue")["tongue"].panels
    assert len({line.points[0, 1] for line in panel.lines if "stable" in line.label}) == 6
    assert [line.label for line in panel.lines].count("fold locus") == 2
    assert panel.stops == [1] and len(marked(panel, "cusp")) == 2


def test_a_typed_model_varied_in_its_forcing(escape, tmp_path):
    sheets = sheets_of(escape, "escape")
    (panel,) = sheets["response"].panels
    for kind, forcing in (("fold", 0.050210666), ("fold", 0.091893285),
                          ("period_doubling", 0.084265278)):
        assert pytest.approx(forcing, abs=1e-6) in [place[0] for place in marked(panel, kind)]
    assert "period 2, stable" in {line.label for line in panel.lines} and not panel.stops
    assert {line.label for line in sheets["loci"].panels[0].lines} == {"fold locus",
                                                                       "period doubling locus"}
    assert render(sheets["loci"], tmp_path, "loci", "escape").startswith(b"\x89PNG")


def test_every_measured_point_is_drawn_and_called_synthetic(compared, tmp_path):
    sheets = sheets_of(compared, next(iter(compared.studies)))
    points = compared.table("comparison")
    drawn = itertools.chain(*(marked(panel, "measured") for panel in sheets["comparison"].panels))
    assert sorted(drawn) == sorted(zip(points["Omega"], points["a_l"]))
    labels = {(name, marks.label) for name, sheet in sheets.items() for panel in sheet.panels
              for marks in panel.marks if marks.kind == "measured"}
    assert {name for name, _ in labels} == {"comparison", "distances", "tongue"}
    assert all("synthetic" in label for _, label in labels)

    text, _ = page(compared, find_alerts(compared), [], [])
    assert 'id="synthetic"' in text and "Comparison errors (synthetic measurements)" in text

    panel = sheets["comparison"].panels[0]
    assert panel.units["top"][1] == pytest.approx(points["frequency_hz"][0] / points["Omega"][0])
    del sheets["comparison"].panels[1:]
    assert render(sheets["comparison"], tmp_path, "comparison", "rig").startswith(b"\x89PNG")
