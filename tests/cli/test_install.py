import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT, Graze

BUILD = Path(Graze.program).parent


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that has been moved since it was made."""
    folder = tmp_path_factory.mktemp("install")
    subprocess.check_output(["cmake", "--install", BUILD, "--prefix", folder / "first"])
    return (folder / "first").rename(folder / "moved here")


def test_nothing_installed_leads_back_to_the_checkout(prefix):
    for path in prefix.rglob("*"):
        assert prefix in path.resolve().parents
        if path.is_file() and not (content := path.read_bytes()).startswith(b"\x7fELF"):
            # As the start of a path: a checkout at /graze is also the end of share/graze.
            assert not re.search(rb"(?<![\w}])" + re.escape(bytes(ROOT)) + b"/", content), path
    libraries = subprocess.check_output(["ldd", prefix / "bin" / "graze"], text=True)
    assert str(BUILD) not in libraries


def test_the_installed_programs_run_and_draw_an_installed_example(graze, prefix):
    share = prefix / "share" / "graze"
    for folder in ("configs", "jobs"):
        assert sorted(os.listdir(share / folder)) == sorted(os.listdir(ROOT / folder))
    graze.shell([prefix / "bin" / "graze", "run", share / "configs" / "duffing.yaml", "-o", "r.h5"])
    graze.shell([prefix / "bin" / "graze-report", "r.h5", "-o", "report"])
    assert "fold" in (graze.folder / "report" / "index.html").read_text()


def test_an_outside_project_runs_a_model_written_in_cpp(graze, prefix):
    source = shutil.copytree(Path(__file__).parent / "outside", graze.folder / "outside")
    graze.shell(["cmake", "-S", source, "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}"])
    graze.shell(["cmake", "--build", "build"])
    graze.shell([graze.folder / "build" / "duffing"])
    folds = sorted(float(row["Omega"]) for row in graze.table("duffing.h5", "special"))
    assert folds == pytest.approx([1.107590931, 1.303570494], abs=1e-6)
    assert [row["symmetric"] for row in graze.table("duffing.h5", "curves")] == ["1"]


def test_the_manual_shows_that_project():
    manual = (ROOT / "docs" / "install.md").read_text()
    for path in (Path(__file__).parent / "outside").iterdir():
        assert path.read_text() in manual


def test_a_missing_library_is_named_with_its_package(graze):
    done = graze.shell(["cmake", "-S", ROOT, "-B", "build", "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON"],
                       status=1)
    assert "apt-get install libopenmpi-dev" in " ".join(done.stderr.split())
