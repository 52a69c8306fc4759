"""The DataFrames and figures of `import graze`, against `graze export` as pandas reads it."""
import io
import shutil
import subprocess
import sys
import warnings

import pandas
import pytest
from matplotlib.figure import Figure

from graze import GrazeWarning, IncompleteWarning, ResultError, load
from support import AWKWARD_NAME, PACKAGE, ROOT

FIRST_RELEASE = ROOT / "tests" / "cli" / "format-1" / "result.h5"
# Three states, parameters named like columns, and cells that do not settle or do not stay bounded.
AWKWARD = """
model:
  frequency: w
  equations: {x: v, v: -motion*v + x - x^2 + amplitude*sin(w*t), z: x - z}
parameters: {motion: 0.1, amplitude: 0.06}
start: {x: 1}
studies:
  none: {vary: {w: [1.4, 1.5]}, attractors: none}
  two:
    vary: {w: [1.4, 1.5]}
    at: {w: [1.4, 1.45]}
    outputs: {z_rms: rms(z)}
    basins: {v: {from: -1, to: 1, count: 3}, x: {from: -0.5, to: 1.5, count: 5}}
"""


@pytest.fixture(scope="module")
def awkward(compute):
    return compute(AWKWARD)


def quietly(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", IncompleteWarning)
        return load(path)


def assert_is_export(frame, text, tolerance):
    """Reading with the frame's types would hide a wrong one, so they are checked first."""
    cells = pandas.read_csv(io.StringIO(text), dtype=str, keep_default_na=False)
    assert list(frame) == list(cells) and len(frame) == len(cells)
    guessed = pandas.read_csv(io.StringIO(text), float_precision="round_trip")
    for name, column in frame.items():
        if not pandas.api.types.is_numeric_dtype(column):
            assert list(column) == [cell.removeprefix("'") for cell in cells[name]]
            continue
        assert str(column.dtype) in ("float64", "int64", "Int64")
        if name in ("section", "curve", "point", "periods", "stable", "turns.theta"):
            assert pandas.api.types.is_integer_dtype(column)
        pandas.testing.assert_series_equal(column.astype(float), guessed[name].astype(float),
                                           check_index=False, rtol=0, atol=tolerance)


@pytest.mark.parametrize("fixture", ["beam", "pendulum", "compared", "awkward", "ball", None])
def test_every_frame_is_its_export(graze, request, fixture):
    result = quietly(request.getfixturevalue(fixture).path if fixture else FIRST_RELEASE)
    unexported = {"doubts"} if fixture else {"doubts", "attractors"}
    last = list(result.studies)[-1]
    assert {"branches", "loci", "special"} < set(result.tables)
    for name in set(result.tables) - unexported:
        tolerance = 1e-9 if name == "orbits" else 1e-15  # Each evaluates the polynomials itself.
        assert_is_export(result.frame(name), graze("export", result.path, name), tolerance)
        assert_is_export(result.studies[last].frame(name),
                         graze("export", result.path, name, "--study", last), tolerance)


def test_a_frame_is_the_users_own(beam):
    result = quietly(beam.path)
    for name in ("special", "branches"):
        frame = result.frame(name)
        frame.loc[:, "Omega"] = 0.0
        assert result.frame(name)["Omega"].min() > 0
    with pytest.raises(KeyError, match="branches, loci"):
        result.frame("folds")
    assert set(result.studies[AWKWARD_NAME].frame("loci")["study"]) == {AWKWARD_NAME}


def test_loading_an_incomplete_result_warns_every_time(beam):
    script = "import graze, sys\nfor _ in range(2): graze.load(sys.argv[1])"
    done = subprocess.run([sys.executable, "-B", "-c", script, beam.path], cwd=PACKAGE, text=True,
                          capture_output=True, check=True)
    assert done.stderr.count("<string>:2: IncompleteWarning") == 2
    assert "cut_short: curve" in done.stderr and "step_limit" in done.stderr


def test_a_sound_result_loads_in_silence_and_can_be_copied(linear, tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = load(shutil.copy(linear.path, tmp_path / "first.h5"))
    assert result.problems == []
    result.save(tmp_path / "copy.h5")
    assert (tmp_path / "copy.h5").read_bytes() == linear.path.read_bytes()
    with pytest.raises(FileExistsError):
        result.save(result.path)
    (tmp_path / "copy.h5.checkpoint").mkdir()
    with pytest.warns(GrazeWarning, match="earlier run"):
        load(tmp_path / "copy.h5")
    with pytest.raises(ResultError, match="no such file"):
        load(tmp_path / "absent.h5")


def test_a_figure_is_matplotlibs_and_has_a_picture_for_a_notebook(linear):
    study = load(linear.path).studies["linear"]
    assert "response" in study.figure_kinds()
    figure = study.figure()
    assert isinstance(figure, Figure) and figure._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(ValueError, match="response"):
        study.figure("tongue")


def test_only_frames_need_pandas(linear, tmp_path):
    script = ("import sys; sys.modules['pandas'] = None\n"
              "import graze, graze_report.command, graze_report.report\n"
              "print(graze.load(sys.argv[1]).table('curves')['kind'])")
    assert "branch" in subprocess.check_output([sys.executable, "-B", "-c", script, linear.path],
                                               cwd=PACKAGE, text=True)
