"""A report's size must not follow the result's, and it must say what it left out."""
import itertools
import math
import random
import shutil

import h5py
import numpy as np
import pytest

import graze_report
from graze_report.figures.render import render
from graze_report.page import MOST_SECTIONS, fair_shares, page
from graze_report.page.alerts import find_alerts
from graze_report.sampling import coarse_grid, representatives
from support import marked, sheets_of, view_of

GRID = """
model: impacting_beam
studies:
  grid:
    vary: {Omega: [0.5, 3]}
    sections: {alpha: [5.9], nu: [1], I: [0.03, 0.0597, 0.2]}
    loci: {I: [0.03, 0.2]}
    attractors: none
"""
SHAPE = {"alpha": 20, "nu": 20, "I": 250}
WITH_ISOLA = 77  # The one value of I, of 250, whose sections have one.


def take(group, rows):
    for name, column in list(group.items()):
        if name not in ("parameter", "coordinate", "switch"):
            values, meanings = column[:][rows], column.attrs.get("flag_meanings")
            del group[name]
            group[name] = values
            if meanings is not None:
                group[name].attrs["flag_meanings"] = meanings


def copies(owners, originals):
    """For each new owner, the rows of its original: the rows, and their new owners."""
    rows = [np.flatnonzero(owners == owner) for owner in range(owners.max() + 1)]
    chosen = [rows[original] if original < len(rows) else rows[0][:0] for original in originals]
    return np.concatenate(chosen), np.repeat(np.arange(len(chosen)), list(map(len, chosen)))


@pytest.fixture(scope="module")
def large(compute, tmp_path_factory):
    """100,000 sections, each of which borrows the points of one of three computed ones."""
    small = compute(GRID)
    path = shutil.copy(small.path, tmp_path_factory.mktemp("large"))
    places = dict(zip(SHAPE, np.indices(SHAPE.values()).reshape(3, -1)))
    originals = np.sign(places["I"] - WITH_ISOLA) + 1
    with h5py.File(path, "r+") as file:
        take(file["sections"], originals)
        file["sections/section"][:] = np.arange(len(originals))
        parameters = file["sections/parameters"][:]
        for name, place in places.items():
            parameters[:, small.parameters.index(name)] = 1 + place
        file["sections/parameters"][:] = parameters
        curve_rows, sections = copies(file["curves/section"][:], originals)
        special_rows, curves = copies(file["special/curve"][:], curve_rows)
        for table, rows, owners in (("curves", curve_rows, sections),
                                    ("special", special_rows, sections[curves])):
            take(file[table], rows)
            file[table]["section"][:] = owners
            file[table]["parameters"][:] = parameters[owners]
        file["special/curve"][:] = curves
    return graze_report.load(path)


def test_the_page_stays_small_and_says_what_is_missing(large):
    text, left_out = page(large, find_alerts(large), [(view_of(large, "grid"), [])], [])
    assert len(text.encode()) < 10e6
    missing = int(left_out[0].split()[0].replace(",", ""))
    assert 100_000 - MOST_SECTIONS <= missing < 100_000 - MOST_SECTIONS / 2
    assert left_out[0] in text and "200 of 276,000 rows" in text


def test_figures_find_the_rare_isola_and_count_every_section(large, tmp_path):
    sheets = sheets_of(large, "grid")
    assert "6 of 100,000 sections" in sheets["response"].caption
    assert {len(marked(panel, "fold")) for panel in sheets["response"].panels} == {0, 2, 4}
    assert sheets["isola"].panels[1].title.endswith(f"= {WITH_ISOLA + 1}")
    folds, isolas = (panel.counts.values for panel in sheets["census"].panels)
    assert list(folds[0, WITH_ISOLA - 1:WITH_ISOLA + 2]) == [0, 2, 4] and isolas.sum() == 20
    assert render(sheets["census"], tmp_path, "census", "grid").startswith(b"\x89PNG")


def test_any_section_can_be_reached_by_its_values(large):
    assert list(view_of(large, "grid", alpha=3.2, nu=-5, I=math.inf).sections) == [2 * 5000 + 249]


def test_samples_keep_to_their_bounds():
    draw = random.Random(1)
    for _ in range(300):
        most = draw.randint(1, 40)
        classes = np.array([draw.randrange(5) for _ in range(draw.randint(1, 80))])
        chosen = representatives(classes, most)
        assert len(set(chosen)) == min(most, len(classes))
        assert len(set(classes[chosen])) == min(most, len(set(classes)))

        sizes = [draw.randint(1, 60) for _ in range(draw.randint(1, min(most, 4)))]
        grid, shares = coarse_grid(sizes, most), fair_shares(sizes, most)
        assert math.prod(grid) <= most and sum(shares) == min(most, sum(sizes))
        assert all(1 <= kept <= size for kept, size in zip(grid + shares, itertools.cycle(sizes)))
