"""graze-report as users run and install it."""
import os
import random
import re
import shutil
import subprocess
import sys
from urllib.parse import unquote

import h5py
import matplotlib.mathtext
import pytest
from PIL import Image

from graze_report.command import main
from graze_report.notation import tex
from graze_report.report import file_stem
from support import PACKAGE


def graze_report_command(*arguments, **options):
    return subprocess.run([PACKAGE / "graze-report", *map(str, arguments)], capture_output=True,
                          text=True, **options)


@pytest.fixture(scope="module")
def beam_report(beam, tmp_path_factory):
    """The folder of the beam's report, which is alone in its parent, and what the command said."""
    folder = tmp_path_factory.mktemp("report") / "a folder"
    done = graze_report_command(beam.path, "-o", folder)
    assert done.returncode == 0, done.stderr
    return folder, done.stderr


def test_the_page_links_to_every_figure(beam_report):
    folder, _ = beam_report
    links = re.findall(r'href="([^"]+\.p..)"', (folder / "index.html").read_text(encoding="utf-8"))
    assert {*map(unquote, links), "index.html"} == {path.name for path in folder.iterdir()}


def test_every_figure_is_a_png_and_a_pdf_inside_the_folder(beam_report):
    folder, _ = beam_report
    assert list(folder.parent.iterdir()) == [folder]
    stems = {path.stem for path in folder.glob("*.png")}
    assert {"tongue-tongue", "tongue-isola", "model-switching-function", "model-tanh-term",
            "model-restoring-force", "model-beam-shapes"} < stems
    assert {path.name for path in folder.iterdir()} == {"index.html"} | {
        stem + suffix for stem in stems for suffix in (".png", ".pdf")}
    for stem in stems:
        assert stem.replace("-", "_").isidentifier()
        with Image.open(folder / f"{stem}.png") as image:
            assert image.info["dpi"] == pytest.approx((300, 300), abs=0.1)
        pdf = (folder / f"{stem}.pdf").read_bytes()
        assert b"/FontFile2" in pdf and b"/Type3" not in pdf


def test_the_command_warns_of_early_ends(beam_report):
    assert "ended early" in beam_report[1]
    assert all(line.startswith("graze-report: ") for line in beam_report[1].splitlines())


def test_names_that_look_alike_get_files_of_their_own():
    taken = {"model"}
    names = ["a/b", "A b", "a_b", "..", "", "model", "-rf", "梁" * 300, "𝔸" * 300]
    assert [file_stem(name, taken) for name in names] == [
        "a_b", "A_b_2", "a_b_3", "study", "study_2", "model_2", "rf", "梁" * 50, "𝔸" * 50]


@pytest.mark.parametrize("name", ["Omega", "k1", "x_12", "_", "a_b_c", "lambda_", "a$b$", "eta2",
                                  "x'", "θ_1'", "Ω", "ω0", "angle'", "Δx", "ς", "ϕ"])
def test_any_parameter_name_can_be_typeset(name):
    assert matplotlib.mathtext.MathTextParser("path").parse(tex(name)).width > 0


def refusal(capsys, *arguments):
    try:
        status = main(list(map(str, arguments)))
    except SystemExit as stop:
        status = stop.code
    (line,) = capsys.readouterr().err.splitlines()
    assert status == 2
    return line


def edited(change):
    def edit(path):
        with h5py.File(path, "r+") as file:
            change(file)
    return edit


@pytest.mark.parametrize("spoil, cause", [
    (lambda path: path.unlink(), "no such file"),
    (lambda path: path.write_bytes(b""), "not an HDF5 file"),
    (lambda path: path.write_text("model: impacting_beam\n"), "not an HDF5 file"),
    (lambda path: os.truncate(path, path.stat().st_size // 2), "truncated"),
    (lambda path: os.truncate(path, path.stat().st_size - 1), "truncated"),
    (lambda path: h5py.File(path, "w").close(), "not a graze result"),
    (edited(lambda file: file.attrs.create("format_version", 2)), "format 2 is newer"),
    (edited(lambda file: file.pop("curves/kind")), "cannot read curves/kind"),
])
def test_a_bad_file_gets_one_line(linear, tmp_path, capsys, spoil, cause):
    path = tmp_path / "bad\nname.h5"
    shutil.copy(linear.path, path)
    spoil(path)
    line = refusal(capsys, path, "-o", tmp_path / "report")
    assert cause in line and r"bad\nname.h5" in line
    assert not (tmp_path / "report").exists()


def test_a_file_cut_anywhere_is_refused(linear, tmp_path, capsys):
    whole = linear.path.read_bytes()
    for size in random.Random(1).sample(range(len(whole)), 20):
        (tmp_path / "cut.h5").write_bytes(whole[:size])
        assert "cut.h5" in refusal(capsys, tmp_path / "cut.h5", "-o", tmp_path)


@pytest.mark.parametrize("options, cause", [
    (["--study", "tonge"], "did you mean 'tongue'?"),
    (["--at", "xi=0.03"], "there are 'I_l', 'log10_p'"),
    (["--plot", "amplitud"], "did you mean 'amplitude'?"),
    (["--at", "I_l=0,03"], "expected NAME=NUMBER"),
])
def test_a_bad_option_gets_one_line(beam, tmp_path, capsys, options, cause):
    assert cause in refusal(capsys, beam.path, "-o", tmp_path, *options)


def test_a_folder_that_cannot_be_made_gets_one_line(linear, capsys):
    assert main([str(linear.path), "-o", str(linear.path)]) == 1
    assert capsys.readouterr().err == f"graze-report: cannot write {linear.path}: File exists\n"


def test_the_launcher_names_the_missing_packages():
    done = graze_report_command("--version", env={**os.environ, "GRAZE_PYTHON": "false"})
    assert done.returncode == 1 and "python3-h5py" in done.stderr


def test_pip_installs_it_without_a_network(escape, tmp_path):
    source = shutil.copytree(PACKAGE, tmp_path / "source")
    target = tmp_path / "installed"
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps",
                    "--no-build-isolation", "--no-compile", "--target", target, source], check=True)
    shutil.rmtree(source)
    path = os.pathsep.join(filter(None, (str(target), os.environ.get("PYTHONPATH"))))
    subprocess.run([target / "bin" / "graze-report", escape.path, "-o", "report"], cwd=tmp_path,
                   env={**os.environ, "PYTHONPATH": path}, check=True)
    assert (target / "graze_report" / "py.typed").exists()
    assert "period doubling" in (tmp_path / "report" / "index.html").read_text(encoding="utf-8")
