"""Figures of a study's own outputs, against the closed form of two linear masses."""
import numpy as np
import pytest

from graze_report.command import main
from graze_report.figures import draw_figure
from support import marked, sheets_of


def second_mass(omega, forcing):
    """Its complex amplitude."""
    return forcing / ((2 - omega ** 2 + 0.1j * omega) ** 2 - 1)


def test_a_phase_breaks_where_it_wraps_and_nowhere_else(outputs):
    sheets = sheets_of(outputs, "linear", "φ")
    (below, above) = sorted(sheets["response"].panels[0].lines, key=lambda line: line.points[0, 0])
    for line in (below, above):
        omega, drawn = line.points.T
        assert drawn == pytest.approx(-np.angle(second_mass(omega, 1)), abs=0.02)
    assert below.points[:, 0].max() < 2 ** 0.5 < above.points[:, 0].min()
    assert sheets["response"].panels[0].y_range[0] < -3
    assert len(sheets["tongue"].panels[0].lines) == 8 and "wraps" in sheets["tongue"].caption


def test_an_output_leaves_a_gap_where_it_has_no_value(outputs):
    touching, free = sheets_of(outputs, "stopped", "second")["response"].panels
    grazing = [point["Ω"] for point in outputs.studies["stopped"].section(0).special
               if point.kind == "grazing"]
    omega = np.concatenate([line.points for line in touching.lines])[:, 0]
    assert min(grazing) <= omega.min() and omega.max() < 1.15
    assert not free.lines and "no value" in free.remark


def test_peaks_and_the_backbone_lie_on_their_own_output_only(outputs):
    omega = np.linspace(0.9, 1.1, 200_001)
    speed = omega * abs(second_mass(omega, 1))
    sheets = sheets_of(outputs, "linear", "speed")
    (panel,) = sheets["overlay"].panels
    peaks = np.array([point for point in marked(panel, "peak") if point[0] < 1.4])
    assert peaks[:, 0] == pytest.approx(omega[speed.argmax()], abs=2e-6)
    assert sorted(peaks[:, 1]) == pytest.approx(speed.max() * np.array([0.05, 0.1, 0.15, 0.2]))
    first, _ = sorted((line.points for line in panel.lines if line.label == "backbone"),
                      key=lambda points: points[0, 0])
    assert np.ptp(first[:, 1]) == pytest.approx(0.15 * speed.max())
    for other in (None, "Speed"):
        panels = [panel for name, sheet in sheets_of(outputs, "linear", other).items()
                  for panel in sheet.panels if name != "loci"]
        assert not any(marked(panel, "peak") for panel in panels)
        assert "backbone" not in {line.label for panel in panels for line in panel.lines}


def test_a_typed_stop_is_drawn_where_the_sections_agree_on_it(outputs):
    sheets = sheets_of(outputs, "stopped")
    assert [panel.stops_in_sight() for panel in sheets["response"].panels] == [[0.8], []]
    assert not sheets["overlay"].panels[0].stops
    assert not sheets_of(outputs, "stopped", "second")["response"].panels[0].stops


def test_motions_off_the_curves_lie_at_their_output(compute):
    result = compute("""
model: impacting_beam
parameters: {nu: 0, log10_p: inf, I: 0.35}
studies: {s: {vary: {Omega: [4.9, 5]}, outputs: {speed: peak(v)}}}""")
    table = result.table("attractors")
    off = (table["curve"] < 0) & (table["kind"] == "periodic")
    (panel,) = sheets_of(result, "s", "speed")["response"].panels
    assert off.any() and marked(panel, "periodic") == sorted(zip(table["Omega"][off],
                                                                 table["speed"][off]))


def test_an_axis_names_its_output(outputs):
    axes = draw_figure(outputs.studies["stopped"], "overlay", "second").axes[0]
    assert axes.get_ylabel() == "second = lag(θ, 2)"
    with pytest.raises(ValueError, match="no output 'speed'; there are amplitude, second"):
        draw_figure(outputs.studies["stopped"], "response", "speed")


@pytest.mark.parametrize("options, expected", [
    ([], "linear-tongue linear-response linear-overlay linear-loci linear-response-φ "
         "linear-response-speed linear-overlay-speed linear-response-Speed_2 "
         "stopped-response stopped-overlay stopped-response-second"),
    (["--plot", "φ"], "linear-tongue-φ linear-response-φ linear-overlay-φ linear-loci "
                      "linear-response linear-response-speed linear-overlay-speed "
                      "linear-response-Speed_2 stopped-response stopped-overlay "
                      "stopped-response-second")], ids=["amplitude", "phase"])
def test_the_figures_that_a_report_has(outputs, tmp_path, monkeypatch, capsys, options, expected):
    stems = []
    monkeypatch.setattr("graze_report.report.render",
                        lambda sheet, folder, stem, title: stems.append(stem) or b"")
    assert main([str(outputs.path), "-o", str(tmp_path), *options]) == 0
    assert stems == expected.split()
    assert ("stopped: has no φ" in capsys.readouterr().err) == bool(options)
