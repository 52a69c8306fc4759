"""Damage to a result is noticed, and the way it is written cannot cause any."""
import random
import re
import shutil
import subprocess
import sys
from collections import defaultdict

import h5py
import pytest
from conftest import ROOT, Graze
from interrupting import RUN, logs

sys.path.insert(0, str(ROOT / "postprocess"))
import graze_report  # noqa: E402
from graze_report.page.alerts import find_alerts  # noqa: E402

OLD = ROOT / "tests" / "cli" / "format-1" / "result.h5"
PAGE = 1 << 16
# Quick to compute, and some megabytes.
STUDY = """
model: impacting_beam
studies:
  tongue:
    vary: {Omega: [0.5, 3.0]}
    sections: {I_l: {from: 0.1, to: 0.16, count: 12}}
    loci: {I_l: [0.04, 0.16]}
    attractors: none
    orbits: all
"""


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    graze = Graze(tmp_path_factory.mktemp("sound"))
    graze.write("study.yaml", STUDY)
    graze(*RUN)
    return graze.folder / "result.h5"


def spoil(graze, source, offset, new):
    data = bytearray(source.read_bytes())
    data[offset:offset + len(new)] = new
    assert data != source.read_bytes()
    (graze.folder / "bad.h5").write_bytes(data)
    return graze.folder / "bad.h5"


def offset_of(path, column):
    with h5py.File(path) as file:
        return file[column].id.get_offset(), file[column].id.get_storage_size()


def in_python(path):
    with graze_report.load(path) as result:
        loci = result.studies["tongue"].locus_curves()
        return ({name: column.tolist() for name, column in result.table("special").items()},
                [curve["amplitude"].tolist() for curve in loci])


def test_verify_accepts_a_sound_result_and_says_what_an_old_one_lacks(graze, sound):
    assert "sound" in graze("verify", sound).stdout
    assert "no checksums" in graze("verify", OLD).stdout
    assert "not an HDF5 file" in graze("verify", graze.write("a.h5", "text"), status=2).stderr
    assert "cannot be read" in graze("verify", "missing.h5", status=2).stderr
    with graze_report.load(sound) as new, graze_report.load(OLD) as old:
        assert new.checksummed and not old.checksummed


def test_a_damaged_byte_anywhere_is_noticed_and_never_handed_out(graze, sound):
    data = sound.read_bytes()
    chance = random.Random(1)
    places = [0, 8, 28, data.index(b"GCOL") + 24, *(len(data) - k for k in (1, 20, 30, 40, 90))]
    places += [chance.randrange(len(data)) for _ in range(10)]
    for column in ["special/kind", "special/amplitude", "loci/amplitude", "curves/points"]:
        first, size = offset_of(sound, column)
        places.append(first + chance.randrange(size))
    commands = [["export", "bad.h5", "special"], ["export", "bad.h5", "loci"], ["status", "bad.h5"]]
    shutil.copy(sound, graze.folder / "bad.h5")
    right = [graze(*command).stdout for command in commands]
    for place in places:
        bad = spoil(graze, sound, place, bytes([data[place] ^ 0x10]))
        assert "damaged" in graze("verify", bad, status=2).stderr
        for command, text in zip(commands, right):
            done = graze(*command, status=None)
            assert (done.returncode, done.stdout) in [(0, text), (2, "")], place
        try:
            assert in_python(bad) == in_python(sound)
        except graze_report.ResultError as error:
            assert "damaged" in str(error)


def test_the_damage_is_named_and_spares_the_other_tables(graze, sound):
    first, size = offset_of(sound, "orbits/states")
    bad = spoil(graze, sound, (first + size // 2) // 4096 * 4096, bytes(4096))
    found = re.search(r"in 1 place.*\n  bytes (\d+) to (\d+), which hold orbits/states\n",
                      graze("verify", bad, status=2).stderr)
    assert int(found[2]) - int(found[1]) == 4095
    assert graze.table(bad, "special") == graze.table(sound, "special")
    assert in_python(bad) == in_python(sound)

    first, size = offset_of(sound, "loci/amplitude")
    bad = spoil(graze, sound, first + size // 2, b"wrong")
    assert "loci/amplitude" in graze("export", bad, "loci", status=2).stderr
    with pytest.raises(graze_report.ResultError, match="damaged"):
        in_python(bad)


@pytest.mark.parametrize("old", [False, True])
def test_a_zeroed_heap_of_texts_does_not_hang(graze, sound, old):
    source = OLD if old else sound
    bad = spoil(graze, source, source.read_bytes().index(b"GCOL") + 16, bytes(2000))
    assert re.search("damaged|not a graze result", graze("verify", bad, status=2).stderr)
    if not old:
        assert "damaged" in graze("status", bad, status=2).stderr


def test_a_result_that_another_program_has_changed_opens_with_a_warning(graze, sound):
    shutil.copy(sound, graze.folder / "mine.h5")
    with h5py.File(graze.folder / "mine.h5", "a") as file:
        file.attrs["remark"] = "my own"
    assert "lost its checksums" in graze("verify", "mine.h5", status=2).stderr
    assert "lost its checksums" in graze("status", "mine.h5").stdout
    done = graze("export", "mine.h5", "special")
    assert "lost its checksums" in done.stderr
    assert done.stdout == graze("export", sound, "special").stdout
    assert in_python(graze.folder / "mine.h5") == in_python(sound)
    with graze_report.load(graze.folder / "mine.h5") as mine, graze_report.load(sound) as other:
        assert "lost its checksums" in find_alerts(mine).unchecked
        assert not find_alerts(other).unchecked
    with h5py.File(graze.folder / "mine.h5", "a") as file:
        del file["special/error"]
    with pytest.raises(graze_report.ResultError, match="special/error"):
        in_python(graze.folder / "mine.h5")


def test_verify_goes_on_after_a_damaged_file(graze, sound):
    done = graze("verify", spoil(graze, sound, 5000, b"wrong"), sound, "absent.h5", status=2)
    assert "sound" in done.stdout and "damaged" in done.stderr and "absent.h5" in done.stderr


def test_readers_tell_of_a_run_that_has_not_finished(graze, sound):
    graze.write("study.yaml", STUDY)
    graze(*RUN, "--max-time", "1e-6", status=75)
    for command in (["verify", "result.h5"], ["export", "result.h5", "special"]):
        assert "until its run has finished" in graze(*command, status=2).stderr
        shutil.copy(OLD, graze.folder)
        assert "from an earlier run" in graze(*command).stderr
        (graze.folder / "result.h5").unlink()


def strace_options(graze, *options):
    """With which it leaves a file for each thread."""
    if not shutil.which("strace") or subprocess.call(["strace", "-o", "/dev/null", "true"]):
        pytest.skip("strace cannot run here")
    graze.write("study.yaml", STUDY)
    return ["-ff", "--seccomp-bpf", "-qq", "-y", "-s0", "-e", "signal=none", *options]


def test_no_page_of_any_file_is_written_by_two_ranks(graze, sound):
    calls = "write,writev,pwrite64,pwritev,pwritev2,mmap,sendfile,copy_file_range"
    options = strace_options(graze, "-e", f"trace={calls}")
    graze.shell([*graze.mpirun, "-n", "4", "sh", "-c",
                 'exec strace -o "trace.$OMPI_COMM_WORLD_RANK" "$@"', "sh", *options,
                 graze.program, *RUN])
    writers = defaultdict(set)
    for trace in graze.folder.glob("trace.*"):
        for line in trace.read_text().splitlines():
            if "result.h5" not in line:
                continue
            # Only a write that gives its place can be judged.
            write = re.match(r"pwrite64\(\d+<(.*?)>.*, \d+, (\d+)\) += (\d+)", line)
            assert write, line
            first, end = int(write[2]), int(write[2]) + int(write[3])
            for page in range(first // PAGE, -(-end // PAGE)):
                writers[write[1].rpartition("/")[2], page].add(trace.name.split(".")[1])
    assert [page for page, ranks in writers.items() if len(ranks) > 1] == []
    result = [ranks for (name, _), ranks in writers.items() if name == "result.partial"]
    assert len(result) == -(-sound.stat().st_size // PAGE) and len(set().union(*result)) == 4
    same = (graze.folder / "result.h5").read_bytes() == sound.read_bytes()
    assert same


def test_a_write_that_the_file_system_drops_is_noticed_before_the_logs_go(graze, sound):
    partial = graze.folder.resolve() / "result.h5.checkpoint" / "series-0" / "result.partial"
    tracer = ["strace", "-o", "trace",
              *strace_options(graze, "-e", "trace=pwrite64", "-P", partial)]
    graze.shell([*tracer, graze.program, *RUN])
    (graze.folder / "result.h5").unlink()
    writes = "".join(trace.read_text() for trace in graze.folder.glob("trace.*")).splitlines()
    largest = max(range(len(writes)), key=lambda k: int(writes[k].rpartition("=")[2]))

    lie = f"inject=pwrite64:retval=4096:when={largest + 1}"
    failure = graze.shell([*tracer, "-e", lie, graze.program, *RUN], status=1).stderr
    assert re.search(r"other bytes than were written .*which hold \w+/\w+", failure)
    assert logs(graze.folder) and not (graze.folder / "result.h5").exists()
    assert "Resuming from" in graze(*RUN).stderr
    same = (graze.folder / "result.h5").read_bytes() == sound.read_bytes()
    assert same
