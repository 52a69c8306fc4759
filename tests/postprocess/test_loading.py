"""The Python package's view of a result, against `graze export` and closed forms."""
import csv
import io

import numpy as np
import pytest
import xarray

import graze_report
from support import AWKWARD_NAME, ROOT, sheets_of


def exported(graze, result, table, *options):
    rows = list(csv.DictReader(io.StringIO(graze("export", result.path, table, *options))))
    return {name: [row[name] for row in rows] for name in rows[0]}


def assert_same(column, cells):
    if column.dtype == object:
        assert list(column) == [cell.removeprefix("'") for cell in cells]
    else:
        missing = "nan" if column.dtype.kind == "f" else "-1"
        np.testing.assert_array_equal(column, [float(cell or missing) for cell in cells])


@pytest.mark.parametrize("result, name", [
    ("beam", "special"), ("beam", "curves"), ("beam", "sections"), ("beam", "robustness"),
    ("escape", "special"), ("compared", "comparison"), ("escape", "attractors"),
    ("pendulum", "attractors"), ("pendulum", "curves"), ("subharmonic", "attractors")])
def test_a_table_equals_its_export(graze, request, result, name):
    result = request.getfixturevalue(result)
    table, expected = result.table(name), exported(graze, result, name)
    assert list(table) == list(expected)
    for column, cells in expected.items():
        assert_same(table[column], cells)


def test_a_study_has_its_own_rows_and_the_names_it_was_given(beam):
    study = beam.studies["tongue"]
    assert list(beam.studies) == ["tongue", AWKWARD_NAME, "cut_short"]
    assert (study.vary.name, study.axes, study.loci.name, study.loci.parameter) == (
        "Omega", ["I_l"], "I_l", "I")
    assert list(study.table("sections")["I_l"]) == [0.03, 0.0463, 0.0475, 0.0487, 0.1, 0.16]
    assert set(beam.studies[AWKWARD_NAME].table("special")["nu"]) == {0}


def test_loci_equal_their_export(graze, beam):
    loci = beam.studies["tongue"].locus_curves()
    expected = exported(graze, beam, "loci", "--study", "tongue")
    for column in ("Omega", "I_l", "alpha", "amplitude", "a_l"):
        assert_same(np.concatenate([locus[column] for locus in loci]), expected[column])


def test_a_branch_and_its_orbits_are_the_linear_oscillators(linear):
    (curve,) = linear.studies["linear"].section(0).curves
    omega = curve["Omega"]
    response = 0.01 * omega ** 2 / (1 - omega ** 2 + 0.1j * omega)
    np.testing.assert_allclose(curve["amplitude"], abs(response), atol=1e-7)
    np.testing.assert_allclose(abs(curve.multipliers[:, 0]), np.exp(-0.1 * np.pi / omega), 1e-6)
    assert curve.stable.all() and not curve.ended_early

    orbit = curve.orbit(-1)
    assert curve.symmetric and np.ptp(orbit.phase) == pytest.approx(2 * np.pi)
    np.testing.assert_allclose(orbit.states["x"], (response[-1] * np.exp(1j * orbit.phase)).real,
                               atol=1e-6)


def test_special_points_know_their_place_and_orbit(beam):
    section = beam.studies["tongue"].section(2)
    (isola,) = (curve for curve in section.curves if curve.closed)
    assert [point.kind for point in isola.special] == ["fold", "fold"]
    for point in isola.special:
        assert point["I_l"] == 0.0475
        assert abs(point.orbit().states["x"]).max() == pytest.approx(point["amplitude"], rel=1e-2)


def test_what_is_not_there_is_named(beam):
    study = beam.studies["tongue"]
    with pytest.raises(IndexError, match="sections 0 to 5"):
        study.section(6)
    with pytest.raises(KeyError, match="special, curves"):
        beam.table("folds")
    with pytest.raises(LookupError, match="no orbit"):
        study.section(0).curves[0].orbit(1)


def test_a_closed_result_says_so(linear):
    with graze_report.load(linear.path) as result:
        curve = result.studies["linear"].section(0).curves[0]
    with pytest.raises(graze_report.ResultError, match="has been closed"):
        curve["amplitude"]


def test_the_kept_file_of_format_1_still_loads(graze):
    with graze_report.load(ROOT / "tests" / "cli" / "format-1" / "result.h5") as result:
        assert_same(result.table("special")["Omega"], exported(graze, result, "special")["Omega"])


def test_a_file_from_before_the_search_has_no_motions_and_is_drawn(beam):
    with graze_report.load(ROOT / "tests" / "cli" / "format-1" / "result.h5") as result:
        assert list(result.table("attractors")) == list(beam.table("attractors"))
        for name, study in result.studies.items():
            assert study.notes == study.basins == [] and study.section(0).curves[0].turns == {}
            assert len(study.table("attractors")["kind"]) == 0
            assert study.outputs == result.outputs == [] and study.section(0).stops == ()
            assert study.title == study.description == study.peaks == ""
            assert sheets_of(result, name)["response"].panels[0].lines


def test_each_study_has_its_own_outputs_peaks_title_and_stops(compute):
    result = compute("""
        model: {frequency: w, equations: {x'': "0.1*cos(w*t) - 0.4*x' - x - max(x - gap, 0)"}}
        parameters: {gap: 2, log10_p: inf}
        vary: {w: [0.5, 2]}
        attractors: none
        studies:
          plain: {}
          full:
            title: Résonance
            description: Far from the stop.
            sections: {gap: [3, 4]}
            outputs: {speed: peak(x'), behind: "lag(x, 1)*180/pi"}
            peaks: speed
        """)
    plain, full = result.studies.values()
    assert result.outputs == full.outputs == ["speed", "behind"] and plain.outputs == []
    assert result.wraps == pytest.approx({"speed": 0, "behind": 360})
    assert (full.title, full.description) == ("Résonance", "Far from the stop.")
    assert full.peaks == "speed"
    assert plain.title == plain.description == plain.peaks == ""
    assert (plain.section(0).stops, full.section(1).stops) == ((2,), (4,))
    (curve,) = full.section(0).curves
    (peak,) = curve.special
    assert curve.bifurcations == []
    assert [peak[name] for name in ("w", "speed", "behind")] == pytest.approx([1, 0.25, 90], 1e-5)


def test_the_beam_has_two_stops_and_no_outputs(linear):
    assert linear.studies["linear"].section(0).stops == (-1, 1)
    assert linear.derived == ["a_l"] and linear.outputs == []


def test_a_parameter_gives_way_to_a_column_in_attractors_only(pendulum):
    attractors = pendulum.table("attractors")
    assert attractors["parameter.share"].max() == 2 and attractors["share"].max() == 1
    assert pendulum.parameters == ["share"] and 0.6 in pendulum.table("special")["share"]


def test_each_study_has_its_own_notes_with_their_lists(subharmonic):
    first = subharmonic.studies["left"].notes[0]
    assert "each of the 2 sections" in first.text
    assert any("Of 3 periods" in item for item in first.items)
    assert "sections" not in subharmonic.studies["traced"].notes[0].text


def test_a_turning_orbit_advances_by_its_turns(pendulum):
    curves = pendulum.studies["pendulum"].section(0).curves
    assert {abs(curve.turns["theta"]) for curve in curves} == {0, 1}
    for point in (point for curve in curves for point in curve.special):
        orbit = point.orbit()
        assert np.ptp(orbit.phase) == pytest.approx(2 * np.pi * point.curve.periods)
        assert np.diff(orbit.states["theta"][[0, -1]]) == pytest.approx(
            2 * np.pi * point.curve.turns["theta"], abs=1e-6)


def test_the_manuals_example_runs(beam, monkeypatch, capsys):
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    monkeypatch.chdir(beam.path.parent)
    exec(manual.split("```python")[2].partition("```")[0], {})
    printed = capsys.readouterr().out
    assert "1.003273" in printed and printed.count("fold") == 2


def test_xarray_opens_every_table(beam):
    with xarray.open_dataset(beam.path, group="special", engine="h5netcdf") as special:
        np.testing.assert_array_equal(special.parameters.sel(parameter="Omega"),
                                      beam.table("special")["Omega"])
    for group in ("studies", "sections", "curves", "branches", "loci", "robustness", "orbits"):
        with xarray.open_dataset(beam.path, group=group, engine="h5netcdf") as table:
            assert table.sizes["row"] > 0
