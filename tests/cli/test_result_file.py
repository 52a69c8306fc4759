"""The result as other programs see it, and files that are not results."""
import os
import pty
import re
import shutil
import subprocess

import h5py
import pytest
from conftest import ROOT, Graze
from interrupting import RUN, STUDY

DATA = ROOT / "tests" / "cli" / "format-1"
TABLES = ["special", "branches", "loci", "curves", "sections", "robustness"]
SMALL = """
model: impacting_beam
studies:
  small:
    vary: {Omega: [0.5, 3.0]}
    sections: {I_l: [0.0463, 0.15]}
    loci: {I_l: [0.04, 0.16]}
"""


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    graze = Graze(tmp_path_factory.mktemp("small"))
    graze.write("study.yaml", SMALL)
    graze(*RUN)
    return graze.folder / "result.h5"


def assert_refused(graze, path, cause):
    for command in (["export", path, "special"], ["status", path]):
        done = graze(*command, status=2)
        assert done.stdout == "" and done.stderr.count("\n") == 1
        assert str(path) in done.stderr and cause in done.stderr


@pytest.mark.parametrize("module", ["netCDF4", "h5netcdf"])
def test_xarray_opens_every_table_and_agrees_with_the_export(graze, small, module):
    xarray = pytest.importorskip("xarray")
    pytest.importorskip(module)
    engine = module.lower()
    with xarray.open_dataset(small, engine=engine) as root:
        assert root.attrs["input_given"] == SMALL
    for table in TABLES:
        with xarray.open_dataset(small, group=table, engine=engine) as data:
            assert data.load().sizes["row"] == len(graze.table(small, table))
    with xarray.open_dataset(small, group="special", engine=engine) as special:
        omega = special.parameters.sel(parameter="Omega").values.tolist()
    assert omega and omega == [float(row["Omega"]) for row in graze.table(small, "special")]


def test_the_manual_names_every_column_and_attribute(small):
    manual = (ROOT / "docs" / "result-format.md").read_text()
    documented = set(re.findall(r"[`\[](\w+)", manual))
    with h5py.File(small) as file:
        names = {*file.attrs, *file, *(column for group in file.values() for column in group)}
        derived = set(file["derived/name"].asstr()[:])
    assert names - derived - documented == set()


def test_a_special_points_orbit_has_its_amplitude(small):
    with h5py.File(small) as file:
        columns = [file["special"][name][:] for name in ("first_sample", "samples", "amplitude")]
        assert len(columns[0]) > 0
        for first, count, amplitude in zip(*columns):
            sampled = abs(file["orbits/states"][first:first + count, 0]).max()
            assert sampled == pytest.approx(amplitude, rel=2e-2)


def test_files_that_are_not_results_get_one_line(graze, small):
    path = graze.folder / "other.h5"
    assert_refused(graze, path, "such")
    for size in (0, 5):
        path.write_bytes(small.read_bytes()[:size])
        assert_refused(graze, path, "not an HDF5 file")
    for size in (20, 2000, small.stat().st_size - 1):
        path.write_bytes(small.read_bytes()[:size])
        assert_refused(graze, path, "truncated")
    with h5py.File(path, "w") as file:
        file["x"] = [1, 2]
    assert_refused(graze, path, "not a graze result")
    shutil.copy(small, path)
    with h5py.File(path, "a") as file:
        del file["special/kind"]
    assert_refused(graze, path, "damaged")
    with h5py.File(path, "a") as file:
        file.attrs["format_version"] = 2
    assert_refused(graze, path, "newer graze")


def test_indices_out_of_range_are_refused(graze, small):
    for column in ["curves/study", "curves/first_point", "curves/points", "curves/free",
                   "aliases/divisor"]:
        for value in (-7, 2**31 - 1):
            shutil.copy(small, graze.folder / "bad.h5")
            with h5py.File(graze.folder / "bad.h5", "a") as file:
                file[column][...] = value
            assert "damaged" in graze("export", "bad.h5", "branches", status=2).stderr


def test_files_of_format_1_stay_readable(graze):
    header, *rows = (DATA / "special.csv").read_text().splitlines()
    assert graze("export", DATA / "result.h5", "special").stdout.splitlines() == [
        header + ",periods,stable", *(row + ",1,0" for row in rows)]
    shutil.copytree(DATA / "checkpoint", graze.folder / "result.h5.checkpoint")
    assert "1 of 2 sections" in graze("status", "result.h5").stdout
    graze.write("study.yaml", SMALL)
    assert "study.yaml (first, second)" in graze(*RUN, status=2).stderr


def test_a_wrong_task_of_format_1_is_computed_again(graze):
    shutil.copytree(DATA / "faulty.h5.checkpoint", graze.folder / "old.h5.checkpoint")
    assert "Resuming from 1 finished" in graze("run", DATA / "faulty.yaml", "-o", "old.h5").stderr
    assert "period_doubling" in [row["kind"] for row in graze.table("old.h5", "special")]


@pytest.mark.parametrize("folder, tasks", [(DATA, 5), (DATA.with_name("format-2"), 3),
                                           (DATA.with_name("format-3"), 3)], ids=["1", "2", "3"])
def test_a_checkpoint_of_each_format_resumes_to_the_whole_result(graze, folder, tasks):
    shutil.copytree(folder / "unfinished.h5.checkpoint", graze.folder / "old.h5.checkpoint")
    resumed = graze("run", folder / "unfinished.yaml", "-o", "old.h5").stderr
    assert f"Resuming from {tasks} finished tasks" in resumed and "damaged" not in resumed
    graze("run", folder / "unfinished.yaml", "-o", "new.h5")
    assert len(graze.table("old.h5", "attractors")) >= 25
    for table, columns in [("special", ["Omega", "A", "amplitude"]), ("curves", ["periods"])]:
        old, new = graze.table("old.h5", table), graze.table("new.h5", table)
        assert [row["kind"] for row in old] == [row["kind"] for row in new]
        for column in columns:
            assert [float(row[column]) for row in old] == pytest.approx(
                [float(row[column]) for row in new], abs=1e-5)


def test_a_reader_that_leaves_early_is_no_error(graze, small):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(graze.command("export", small, "branches"), stdout=writer,
                          stderr=subprocess.PIPE)
    os.close(writer)
    assert done.stderr == b""


def test_an_output_that_cannot_be_used_is_refused_before_any_work(graze, small):
    graze.write("study.yaml", SMALL)
    (graze.folder / "folder").mkdir()
    shutil.copy(small, graze.folder)
    for output, cause in [(["missing/result.h5"], "folder does not exist"),
                          (["study.yaml/result.h5"], "cannot be written"),
                          (["folder", "--force"], "name of a file"),
                          (["result.h5"], "--force")]:
        assert cause in graze("run", "study.yaml", "-o", *output, status=2).stderr
    assert sorted(os.listdir(graze.folder)) == ["folder", "result.h5", "study.yaml"]
    graze(*RUN, "--force", "--set", "xi=0.04")
    assert graze.table("result.h5", "sections")[0]["xi"] == "0.04"


def test_status_lists_failed_curves_during_a_run_and_after_it(graze):
    graze.write("study.yaml", SMALL.replace("loci:", "#"))
    failing = [*RUN, "--set", "max_steps=10"]
    graze(*failing, "--max-time", "1e-6", status=75)
    assert re.search(r"small, section 0, step_limit: ", graze("status", "result.h5").stdout)
    assert "ended early" in graze(*failing, status=3).stderr
    assert "ended early" in graze("status", "result.h5").stdout


def test_a_terminal_gets_one_line_that_is_redrawn(graze):
    graze.write("study.yaml", STUDY)
    screen, terminal = pty.openpty()
    with subprocess.Popen(graze.command(*RUN), cwd=graze.folder, stderr=terminal) as run:
        os.close(terminal)
        shown = os.read(screen, 1000)
        run.terminate()
    os.close(screen)
    assert re.match(rb"\r\d+ of 140 sections[^\n]*\x1b\[K", shown)


def test_check_foresees_the_size_of_the_result(graze):
    graze.write("study.yaml", STUDY)
    graze(*RUN)
    size = re.search(r"core-hours.* a result of ([\d.]+) MB", graze("check", "study.yaml").stderr)
    assert float(size[1]) * 1e6 == pytest.approx(
        (graze.folder / "result.h5").stat().st_size, rel=0.3)
