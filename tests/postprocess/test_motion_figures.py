"""What the search for stable motions adds to the figures of responses."""
import itertools

import numpy as np
import pytest

from graze_report.figures.render import _layout
from graze_report.figures.sheet import Tag, in_units_of
from graze_report.figures.strokes import mark_style
from graze_report.figures.tags import TAG_SIZE, place_tags
from graze_report.store import rows_of
from support import marked, sheets_of


def off_curves(result, study, kind):
    table = result.studies[study].table("attractors")
    return rows_of(table, (table["curve"] < 0) & (table["kind"] == kind))


def test_motions_lie_at_the_derived_amplitude_with_their_periods(subharmonic):
    motions = off_curves(subharmonic, "left", "periodic")
    assert not np.allclose(motions["a_l"], motions["amplitude"], rtol=1e-3)
    expected = sorted(zip(motions["Omega"], motions["a_l"], map(str, motions["periods"])))
    sheets = sheets_of(subharmonic, "left")
    assert not marked(sheets["response"].panels[0], "periodic")
    for panel in (sheets["response"].panels[1], sheets["overlay"].panels[0]):
        assert marked(panel, "periodic") == [each[:2] for each in expected]
        assert sorted((*tag.points[0], tag.text) for tag in panel.tags) == expected
        highest = max(line.points[:, 1].max(initial=0) for line in panel.lines)
        assert 1.5 * highest < motions["a_l"].max() < panel.y_range[1]


def test_motions_lie_at_the_value_of_a_varied_alias(compute):
    result = compute("""
model: impacting_beam
parameters: {nu: 0, log10_p: inf, Omega: 5}
studies: {s: {vary: {I_l: [0.26, 0.3]}}}""")
    x = [place[0] for place in marked(sheets_of(result, "s")["response"].panels[0], "periodic")]
    assert x and x == sorted(off_curves(result, "s", "periodic")["I_l"])


def test_a_parameter_named_share_is_not_taken_for_the_column(pendulum):
    (panel,) = sheets_of(pendulum, "pendulum")["response"].panels
    chaos = off_curves(pendulum, "pendulum", "chaotic")
    assert marked(panel, "chaotic") == sorted(zip(chaos["parameter.share"], chaos["amplitude"]))
    assert marked(panel, "chaotic")[-1][0] == 2


def test_unbounded_motions_are_drawn_above_every_curve(escape):
    sheet = sheets_of(escape, "escape")["response"]
    figure = _layout(sheet)
    axes = figure.axes[0]
    count = len(off_curves(escape, "escape", "unbounded")["kind"])
    (arrows,) = (line for line in axes.lines if not isinstance(line.get_marker(), str))
    heights = arrows.get_transform().transform(arrows.get_xydata())[:, 1]
    highest = axes.transData.transform(sheet.panels[0].points())[:, 1].max()
    assert len(heights) == count and highest + 20 < heights.min() <= heights.max() < axes.bbox.y1
    assert "unbounded motion" in [text.get_text() for text in figure.legends[0].texts]


def test_many_periods_differ_in_colour_and_are_numbered(subharmonic):
    sheet = sheets_of(subharmonic, "traced")["response"]
    periods = set(subharmonic.studies["traced"].table("curves")["periods"]) - {1}
    colours = {line.label: line.colour for line in sheet.panels[0].lines if "period" in line.label}
    assert set(colours) == {f"period {each}" for each in periods}
    assert len(set(colours.values())) == len(periods) >= 5 and sheet.wide
    assert {"2", "3", "5"} <= {text.get_text() for text in _layout(sheet).axes[0].texts}


def test_turning_orbits_differ_from_swinging_ones(pendulum):
    sheet = sheets_of(pendulum, "pendulum")["response"]
    (panel,) = sheet.panels
    colours = {tag.text: tag.colour for tag in panel.tags}
    assert colours["2"] != colours["2↻"]
    turning, plain = ({line.colour for line in panel.lines if ("turns" in line.label) == turns}
                      for turns in (True, False))
    assert turning and plain and not turning & plain
    assert "swing" in panel.labels[1] and "steady rotation" in sheet.caption


def test_stable_and_unstable_marks_differ(pendulum):
    (panel,) = sheets_of(pendulum, "pendulum")["response"].panels
    special = pendulum.table("special")
    stable = rows_of(special, special["stable"] == 1)
    assert marked(panel, "stable_mark") == sorted(zip(stable["share"], stable["amplitude"]))
    assert len({mark_style(marks)["markerfacecolor"] for marks in panel.marks
                if marks.kind.endswith("_mark")}) == 2


@pytest.mark.parametrize("seed", range(3))
def test_numbers_keep_apart_and_a_rare_one_is_written(seed):
    points = np.random.default_rng(seed).uniform(0.4, 0.6, (200, 1, 2))
    tags = [Tag(point, str(2 + k % 4), "black") for k, point in enumerate(points)]
    tags.append(Tag(np.array([[0.5, 0.5]]), "9", "black"))
    box, size = ((0, 1), (0, 1)), np.array([200, 150])
    placed = list(place_tags(tags, box, size, np.empty((0, 2))))
    assert {tag.text for tag, _ in placed} == set("23459")
    for (_, one), (_, other) in itertools.combinations(placed, 2):
        assert np.any(abs(one - other) * size > TAG_SIZE * np.array([0.5, 0.7]))
    assert all(np.hypot(*(in_units_of(box, tag.points[0]) - at) * size) < 8 for tag, at in placed)
