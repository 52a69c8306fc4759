"""What lies close together must still be read rightly. Some of this is judged from the pixels."""
from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb

from graze_report.figures import draw_figure, figure_kinds
from graze_report.figures.render import figure_of
from graze_report.figures.sheet import Line, Panel, Sheet
from graze_report.figures.style import symbol
from graze_report.page.equations import _model
from graze_report.page.orbits import outline
from graze_report.unfollowed import unfollowed
from support import AWKWARD_NAME, marked, sheets_of


def colours_at(figure, points):
    """Of the first panel, at these coordinates."""
    figure.set_dpi(300)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    x, y = figure.axes[0].transData.transform(points).astype(int).T
    return np.asarray(canvas.buffer_rgba())[::-1][y, x, :3] / 255


def test_dashed_lines_on_one_path_keep_their_gaps():
    lines = [Line(np.array([[start, 0.5], [1, 0.5]]), dash="dashed") for start in (0, 0.013, 0.021)]
    figure = figure_of(Sheet("", "", [Panel(("", ""), "", lines, x_range=(0, 1), y_range=(0, 1))]))
    seen = colours_at(figure, [(x, 0.5) for x in np.linspace(0.1, 0.9, 500)])
    assert np.mean(seen.min(axis=1) > 0.5) == pytest.approx(1 / 3, abs=0.05)


def test_no_dashed_line_of_a_cascade_turns_back_over_itself(cascade):
    (panel,) = sheets_of(cascade, "cascade")["response"].panels
    for line in panel.lines:
        steps = np.diff(line.points[:, 0])
        assert line.dash == "solid" or np.all(steps >= 0) or np.all(steps <= 0)


def test_a_fold_and_the_doubling_beside_it_both_show(cascade):
    sheet = sheets_of(cascade, "cascade")["response"]
    (panel,) = sheet.panels
    folds = np.array(marked(panel, "fold"))
    figure = figure_of(replace(sheet, panels=[replace(panel, zooms=[])]))
    np.testing.assert_allclose(colours_at(figure, folds), [to_rgb(symbol("fold").colour)] * 5)
    beside = figure.axes[0].transData.inverted().transform(
        figure.axes[0].transData.transform(folds[1]) - 11)  # In pixels, towards a corner.
    np.testing.assert_allclose(colours_at(figure, [beside])[0],
                               to_rgb(symbol("period_doubling").colour))


def scales(axes):
    return axes.bbox.size / [np.ptp(axes.get_xlim()), np.ptp(axes.get_ylim())]


def test_whatever_enlarges_is_larger_and_has_no_leader_line(cascade, beam):
    whole, detail = draw_figure(cascade.studies["cascade"], "response").axes
    assert np.all(scales(detail) > scales(whole))
    panels = [whole, detail, *draw_figure(beam.studies[AWKWARD_NAME], "response").axes]
    insets = [(axes, inset) for axes in panels for inset in axes.child_axes]
    assert len(insets) >= 3
    for axes, inset in insets:
        assert np.all(scales(inset) > 1.25 * scales(axes))
        drawn = [line.get_xydata() for line in axes.lines if line.get_transform() == axes.transAxes]
        assert drawn and all(np.all(each[0] == each[-1]) for each in drawn)
        boxes = [label.get_window_extent() for label in inset.get_xticklabels() if label.get_text()]
        assert all(left.x1 < right.x0 for left, right in zip(boxes, boxes[1:]))


def test_a_branch_at_rest_is_not_lost_in_the_axis(pendulum):
    assert sheets_of(pendulum, "pendulum")["response"].panels[0].y_range[0] < 0


def test_an_orbit_is_drawn_round(linear):
    (curve,) = linear.studies["linear"].section(0).curves
    (stretch,) = outline(curve.orbit(0), 160)
    _, x, v = stretch.T
    size = curve["amplitude"][0]
    middles = np.hypot(x[1:] + x[:-1], (v[1:] + v[:-1]) / curve["Omega"][0]) / 2
    assert middles == pytest.approx(size, rel=1e-3) and len(x) <= 160


def test_the_branches_left_are_those_of_the_programs_summary(graze, cascade, subharmonic):
    for result in (cascade, subharmonic):
        said = [line.strip() for line in graze("status", result.path).splitlines()
                if "left to follow at" in line]
        ours = " ".join(unfollowed(study) for study in result.studies.values())
        assert said and all(line.split(" at ")[1].split(" (")[0] in ours for line in said)


def test_the_resolved_model_is_read_back_in_either_layout():
    model = {"frequency": "2*pi*f", "angles": ["a", "b"],
             "equations": {"x''": 'max(x, 0) "{}: \\', "θ": "-v"}}
    inline = r'''{"x''": "max(x, 0) \"{}: \\", "θ": -v}'''
    block = '\n' + r'''    "x''": "max(x, 0) \"{}: \\"''' + '\n    "θ": -v'
    for equations in (" " + inline, block):
        text = f"model:\n  frequency: 2*pi*f\n  equations:{equations}\n  angles: [a, b]\nrig: 1\n"
        assert _model(text) == model


def test_any_figure_can_be_had_without_files_or_a_change_of_settings(beam, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study, before = beam.studies["cut_short"], dict(dict.items(matplotlib.rcParams))
    assert figure_kinds(study)[:2] == ["response", "model-switching-function"]
    assert draw_figure(study, "model-tanh-term").axes[0].get_xlim() == (-2.5, 2.5)
    assert "a_{l}" in draw_figure(study, "response", "a_l").axes[0].get_ylabel()
    assert dict(dict.items(matplotlib.rcParams)) == before and not list(tmp_path.iterdir())
    with pytest.raises(ValueError, match="no figure 'tongue'; there are response, "):
        draw_figure(study, "tongue")
    with pytest.raises(ValueError, match="no output 'speed'; there are amplitude, a_l"):
        draw_figure(study, "response", "speed")
