"""The choice of vector instructions, and that the results do not depend on it.

tests/emulate runs the paths that the machine lacks, on the same studies.
"""
import platform
import shlex
import shutil
import sys
from pathlib import Path

import h5py
import pytest
from conftest import MPIRUN, ROOT

sys.path.append(str(ROOT / "tests/emulation"))
import compare  # noqa: E402

PATHS = ["baseline", "avx2", "avx512"]
STUDIES = {name: [ROOT / file, *words] for name, file, *words in
           map(str.split, (ROOT / "tests/emulation/studies.txt").read_text().splitlines())}
FLAGS = set(Path("/proc/cpuinfo").read_text().split())
AVAILABLE = PATHS[:1 if not {"avx2", "fma"} <= FLAGS else 3 if "avx512f" in FLAGS else 2]

on_x86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86-64 has wider paths")
with_avx2 = pytest.mark.skipif("avx2" not in AVAILABLE, reason="this processor has no AVX2")


@pytest.fixture(autouse=True)
def no_cap(monkeypatch):
    monkeypatch.delenv("GRAZE_SIMD", raising=False)


def capped(graze, cap, *words, status=0):
    return graze.shell(["env", f"GRAZE_SIMD={cap}", *graze.command(*words)], status=status)


def run(graze, study, path):
    result = graze.folder / f"{path}.h5"
    capped(graze, path, "run", *STUDIES[study], "-o", result)
    assert compare.vector_paths(result) == path
    return result


def run_two_ranks(graze, first, second, status=0):
    command = shlex.join(graze.command("run", *STUDIES["fold"], "-o", "two.h5", "--force"))
    script = (f'cap={second}; [ "$OMPI_COMM_WORLD_RANK" = 0 ] && cap={first}; '
              f"GRAZE_SIMD=$cap exec {command}")
    return graze.shell([*MPIRUN, "-n", "2", "sh", "-c", script], status=status, timeout=60)


def test_the_version_names_the_widest_path_that_the_cap_allows(graze):
    assert graze("--version").stdout.endswith(f"vector instructions: {AVAILABLE[-1]}\n")
    for cap in ["", *PATHS]:
        expected = cap if cap in AVAILABLE else AVAILABLE[-1]
        assert capped(graze, cap, "--version").stdout.endswith(f"instructions: {expected}\n")


@pytest.mark.parametrize("words", [["--version"], ["check", *STUDIES["fold"]],
                                   ["run", *STUDIES["fold"], "-o", "result.h5"]],
                         ids=lambda words: words[0])
def test_a_cap_that_names_no_path_is_refused(graze, words):
    done = capped(graze, "sse9", *words, status=2)
    assert "GRAZE_SIMD is 'sse9'; it may be avx512, avx2 or baseline" in done.stderr
    assert done.stdout == "" and not list(graze.folder.iterdir())


def test_a_wrong_cap_on_one_rank_ends_the_job(graze):
    said = run_two_ranks(graze, "baseline", "sse9", status=2).stderr
    assert "on rank 1: the environment variable GRAZE_SIMD is 'sse9'" in said


@with_avx2
def test_a_result_names_the_paths_of_all_ranks(graze):
    for first, second, expected in [("avx2", "baseline", "baseline, avx2"),
                                    ("avx2", "avx2", "avx2")]:
        run_two_ranks(graze, first, second)
        assert compare.vector_paths(graze.folder / "two.h5") == expected


@with_avx2
@pytest.mark.parametrize("study", STUDIES)
def test_every_path_finds_the_same_special_points(graze, study):
    baseline = run(graze, study, "baseline")
    for path in AVAILABLE[1:]:
        result = run(graze, study, path)
        assert compare.points(baseline, result) == []
        assert compare.bits(baseline, result), "only the wider paths fuse, so the cap did nothing"


@pytest.mark.skipif("avx512" not in AVAILABLE,
                    reason="this processor has no AVX-512; `make test-avx512` emulates one")
@pytest.mark.parametrize("study", STUDIES)
def test_avx2_and_avx512_give_the_same_bits(graze, study):
    assert compare.bits(run(graze, study, "avx2"), run(graze, study, "avx512")) == []


def test_the_comparisons_notice_a_point_that_has_moved(graze):
    result = run(graze, "fold", "baseline")
    moved = shutil.copy(result, graze.folder / "moved.h5")
    for shift, beyond_tolerance in [(1e-15, []), (1e-6, ["special/parameters"])]:
        with h5py.File(moved, "r+") as file:
            file["special/parameters"][0, 0] += shift
        assert compare.bits(result, moved) == ["special/parameters"]
        assert compare.points(result, moved) == beyond_tolerance


@on_x86
def test_wide_kernels_define_no_function_that_the_linker_could_give_to_other_code(graze):
    build = Path(graze.program).parent
    if not (build / "CMakeCache.txt").exists():
        pytest.skip("the program is not in its build folder")
    for path in PATHS[1:]:
        objects = list(build.glob(f"*/CMakeFiles/graze_*_{path}.dir/**/*.o"))
        assert objects
        listing = graze.shell(["nm", "--defined-only", "--demangle", *objects]).stdout
        symbols = [line.split(maxsplit=2)[1:] for line in listing.splitlines()]
        assert [symbol[1] for symbol in symbols if symbol[:1] in (["W"], ["C"])] == []


@on_x86
@pytest.mark.skipif(not shutil.which("qemu-x86_64"), reason="needs qemu-user")
def test_a_processor_without_avx_takes_the_baseline_path(graze):
    if b"__asan_init" in Path(graze.program).read_bytes():
        pytest.skip("QEMU cannot map the memory that AddressSanitizer reserves")
    graze.shell(["qemu-x86_64", "-cpu", "Nehalem",
                 *graze.command("run", *STUDIES["fold"], "-o", "old.h5")])
    assert compare.vector_paths(graze.folder / "old.h5") == "baseline"
    assert compare.points(graze.folder / "old.h5", run(graze, "fold", "baseline")) == []
