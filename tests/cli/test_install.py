import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT, Graze

BUILD = Path(Graze.program).parent
# It prints where the packages are, and the folds of Duffing's equation.
SCRIPT = """
import graze, graze_report
print(graze.__file__, graze_report.__file__, sep="\\n")
print(*graze.run({
    "model": {"frequency": "w", "equations": {"x": "v", "v": "0.05*cos(w*t) - 0.04*v - x - x^3"}},
    "studies": {"s": {"vary": {"w": (0.7, 1.6)}, "attractors": None}}}).frame("special")["w"])
"""
FOLDS = [1.107590931, 1.303570494]


def environment(**variables):
    return {**{name: value for name, value in os.environ.items()
               if name not in ("PYTHONPATH", "GRAZE_PROGRAM")}, **variables}


def assert_python_runs(graze, python, under, **variables):
    *files, folds = graze.shell([python, "-B", "-c", SCRIPT],
                                env=environment(**variables)).stdout.splitlines()
    assert all(under in Path(file).resolve().parents for file in files)
    assert sorted(map(float, folds.split())) == pytest.approx(FOLDS, abs=1e-6)


def virtual_environment(graze):
    """One that sees the libraries of this Python, even if that is itself in one."""
    folder = graze.folder / "my env"
    graze.shell([sys.executable, "-m", "venv", "--without-pip", folder])
    (site,) = folder.glob("lib/python*/site-packages")
    libraries = [path for path in sys.path if path.endswith("-packages")]
    (site / "libraries.pth").write_text("\n".join(libraries))
    return folder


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


@pytest.mark.parametrize("command, file", [
    ("schema", "graze/study.schema.json"), ("manual", "man/man1/graze.1"),
    ("completion", "bash-completion/completions/graze")])
def test_what_the_program_generates_is_installed(graze, prefix, command, file):
    assert (prefix / "share" / file).read_text(encoding="utf-8") == graze(command).stdout


def test_an_unusual_prefix_says_what_to_set(graze):
    said = graze.shell(["cmake", "--install", BUILD, "--prefix", "odd place"]).stdout
    assert "No Python looks" in said
    assert_python_runs(graze, sys.executable, graze.folder / "odd place",
                       PYTHONPATH=re.search('export PYTHONPATH="(.*)"', said)[1])


def test_a_virtual_environment_as_the_prefix_needs_no_setting(graze):
    folder = virtual_environment(graze)
    graze.shell(["cmake", "--install", BUILD, "--prefix", folder])
    assert_python_runs(graze, folder / "bin" / "python3", folder)


@pytest.mark.skipif(sys.prefix != sys.base_prefix, reason="this Python ignores ~/.local")
def test_the_users_own_prefix_needs_no_setting(graze):
    home = {"HOME": str(graze.folder),
            "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    graze.shell(["cmake", "--install", BUILD, "--prefix", graze.folder / ".local"],
                env=environment(**home))
    assert_python_runs(graze, sys.executable, graze.folder / ".local", **home)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps") or sys.executable != "/usr/bin/python3",
                    reason="this needs dpkg-dev and Debian's Python")
def test_the_debian_package_is_found_by_debians_python(graze):
    # Finding the shared libraries' packages and compressing would take most of the time.
    graze.shell(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", graze.folder,
                 "-D", "CPACK_DEBIAN_PACKAGE_SHLIBDEPS=OFF",
                 "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=none"])
    (package,) = graze.folder.glob("*.deb")
    assert "python3-pandas" in graze.shell(["dpkg-deb", "--field", package, "Depends"]).stdout
    graze.shell(["dpkg-deb", "--extract", package, "root"])
    folder = virtual_environment(graze)
    (site,) = folder.glob("lib/python*/site-packages")
    (site / "root.pth").write_text(
        f"import site; site.addsitedir({str(graze.folder / 'root')!r}"
        " + '/usr/lib/python3/dist-packages')")
    assert_python_runs(graze, folder / "bin" / "python3", graze.folder / "root" / "usr")


def test_after_pip_the_program_is_found_on_the_path(graze):
    folder = virtual_environment(graze)
    python = folder / "bin" / "python3"
    source = shutil.copytree(ROOT / "postprocess", graze.folder / "source")
    graze.shell([python, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps",
                 "--no-build-isolation", "--no-compile", source], env=environment())
    shutil.rmtree(source)
    assert_python_runs(graze, python, folder, PATH=f"{BUILD}:{os.environ['PATH']}")
    done = graze.shell([python, "-B", "-c", SCRIPT], env=environment(PATH=str(folder)), status=1)
    assert "cannot find the program graze" in done.stderr


def test_a_checkout_finds_its_own_build(graze):
    checkout = graze.folder / "checkout"
    shutil.copytree(ROOT / "postprocess", checkout / "postprocess")
    (checkout / "apps").mkdir()
    (checkout / "build").symlink_to(BUILD)
    assert_python_runs(graze, sys.executable, checkout, PYTHONPATH=str(checkout / "postprocess"))


def test_an_outside_project_runs_a_model_written_in_cpp(graze, prefix):
    source = shutil.copytree(Path(__file__).parent / "outside", graze.folder / "outside")
    graze.shell(["cmake", "-S", source, "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}"])
    graze.shell(["cmake", "--build", "build"])
    graze.shell([graze.folder / "build" / "duffing"])
    folds = sorted(float(row["Omega"]) for row in graze.table("duffing.h5", "special"))
    assert folds == pytest.approx(FOLDS, abs=1e-6)
    assert [row["symmetric"] for row in graze.table("duffing.h5", "curves")] == ["1"]


def test_the_manual_shows_that_project():
    manual = (ROOT / "docs" / "install.md").read_text()
    for path in (Path(__file__).parent / "outside").iterdir():
        assert path.read_text() in manual


def test_a_missing_library_is_named_with_its_package(graze):
    done = graze.shell(["cmake", "-S", ROOT, "-B", "build", "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON"],
                       status=1)
    assert "apt-get install libopenmpi-dev" in " ".join(done.stderr.split())
