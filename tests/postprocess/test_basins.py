"""Basin maps, as the package reads them and as they are drawn."""
import shutil

import h5py
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

import graze_report
from graze_report.figures.basins import MOST_MAPS
from graze_report.figures.render import _layout
from support import sheets_of

# Two wells, damped so heavily that a start at rest stays on its side of x = 0.
WELLS = """
model:
  frequency: 1
  equations: {x: v, v: -3*v + x - x^3 + A*cos(t), z: -z}
studies:
  wells:
    vary: {A: [0.001, 0.03]}
    at: {A: {from: 0.001, to: 0.03, count: 30}}
    attractors: none
    start: {z: 0.5}
    basins: {x: {from: -0.5, to: 1.5, count: 3}, v: {from: -0.1, to: 0.1, count: 2}}
"""


@pytest.fixture(scope="module")
def wells(compute):
    return compute(WELLS)


def colours_at(sheet, points, folder):
    """Of the pixels of the finished figure."""
    figure = _layout(sheet)
    figure.savefig(folder / "map.png")
    pixels = np.asarray(Image.open(folder / "map.png").convert("RGB"))[::-1] / 255
    return [tuple(pixels[y, x]) for x, y in figure.axes[0].transData.transform(points).astype(int)]


def test_each_cell_leads_to_the_well_on_its_side(wells):
    basins = wells.studies["wells"].basins[-1]
    assert basins.parameters == {"A": 0.03} and basins.start == {"z": 0.5}
    assert {name: list(values) for name, values in basins.grid.items()} == {
        "x": [-0.5, 0.5, 1.5], "v": [-0.1, 0.1]}
    assert basins.cells().tolist() == [[1, 1], [0, 0], [0, 0]]
    assert [(each.kind, each.periods, round(each.states["x"]), round(each.share, 2))
            for each in basins.motions] == [("periodic", 1, 1, 0.67), ("periodic", 1, -1, 0.33)]


def test_the_image_has_the_colours_of_its_legend(wells, tmp_path):
    sheet = sheets_of(wells, "wells")["basins-0"]
    (right, blue), (left, orange) = sheet.panels[0].regions.key.items()
    assert right.startswith("A: period 1, amplitude 1") and right.endswith("66.7 %")
    assert left.endswith("33.3 %") and "z = 0.5" in sheet.caption
    assert colours_at(sheet, [(-0.2, 0.15), (0.2, 0.15), (1.8, -0.15)], tmp_path) == [
        to_rgb(orange), to_rgb(blue), to_rgb(blue)]


def test_of_many_maps_some_are_drawn_and_it_is_said(wells):
    sheets = {name: sheet for name, sheet in sheets_of(wells, "wells").items() if "basins" in name}
    assert len(sheets) == MOST_MAPS and {"basins-0", "basins-29"} <= set(sheets)
    assert "24 of 30 maps" in sheets["basins-0"].caption


def test_the_point_of_a_motion_is_brought_to_the_turn_of_the_map(pendulum):
    (basins,) = pendulum.studies["pendulum"].basins
    (panel,) = sheets_of(pendulum, "pendulum")["basins-0"].panels
    assert {each.turns["theta"] for each in basins.motions} == {-1, 0, 1}
    assert min(each.states["theta"] for each in basins.motions) < -0.5
    for motion, tag in zip(basins.motions, panel.tags, strict=True):
        place = dict(zip(basins.grid, tag.points[0]))
        assert place["v"] == motion.states["v"] and -0.4 < place["theta"] < 6.7
        assert np.exp(1j * place["theta"]) == pytest.approx(np.exp(1j * motion.states["theta"]))
    assert any("turns −1, half swing" in label for label in panel.regions.key)


def test_a_large_map_of_many_motions_and_failures(wells, tmp_path):
    """Stripes of 40 cells: lawless, not settled, and 48 motions, of which the last escapes."""
    path = shutil.copy(wells.path, tmp_path)
    with h5py.File(path, "r+") as file:
        del file["basin_cells/motion"]
        file["basin_cells/motion"] = np.repeat(np.arange(-2, 48, dtype=np.int32), 40 * 2000)
        file["basins/counts"][0], file["basins/motions"][0] = 2000, 48
        file["basin_motions/share"][:], file["basin_motions/kind"][47] = 0.02, 3
        file["basin_motions/amplitude"][47] = np.nan
    with graze_report.load(path) as result:
        sheet = sheets_of(result, "wells")["basins-0"]
    regions = sheet.panels[0].regions
    assert len(set(regions.key.values())) == len(regions.key) == 14 and regions.values.size <= 1e6
    assert sum("(point outside)" in label for label in regions.key) == 5
    stripes = {"no unique motion, 2.0 %": 0, "not settled, 2.0 %": 1,
               "37 other motions, 74.0 %": 20, "unbounded, 2.0 %": 49}
    places = [(-0.48 + 0.04 * stripe, 0.07) for stripe in stripes.values()]
    assert colours_at(sheet, places, tmp_path) == [to_rgb(regions.key[each]) for each in stripes]
