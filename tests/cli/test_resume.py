"""However a run is shared out or disturbed, its result is the same, byte for byte.

GRAZE_KILLS=50 turns the few kills here into a campaign, and GRAZE_SEED picks other moments.
"""
import cmath
import fcntl
import os
import random
import re
import resource
import shutil
import signal
import subprocess
import time

import pytest
from conftest import Graze
from interrupting import (RUN, STUDY, checkpoint_files, logs, ranks_of, saved_bytes, send, started,
                          wait_until)

STOPPED = 75
ONE_TASK = [*RUN, "--max-time", "1e-6"]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    graze = Graze(tmp_path_factory.mktemp("undisturbed"))
    graze.write("study.yaml", STUDY)
    start = time.monotonic()
    graze(*RUN)
    graze.seconds = time.monotonic() - start
    graze.result = graze.folder / "result.h5"
    return graze


@pytest.fixture(autouse=True)
def study(graze):
    graze.write("study.yaml", STUDY)


def assert_same_result(graze, undisturbed):
    same = (graze.folder / "result.h5").read_bytes() == undisturbed.result.read_bytes()
    assert same
    assert not (graze.folder / "result.h5.checkpoint").exists()


def recalled(done):
    return int(re.search(r"Resuming from (\d+) finished task", done.stderr)[1])


@pytest.mark.parametrize("ranks", [2, 5])
def test_any_number_of_ranks_gives_the_same(graze, undisturbed, ranks):
    assert graze(*RUN, ranks=ranks).stderr.count("tongue: 140 sections") == 1
    assert_same_result(graze, undisturbed)
    assert any(row["closed"] == "1" for row in graze.table("result.h5", "curves"))


def test_the_smallest_budget_gets_there_one_task_at_a_time(graze, undisturbed):
    assert "--max-time" in graze(*ONE_TASK, status=STOPPED).stderr
    status = graze("status", "result.h5").stdout
    assert re.search(r"stopped .* resumes it\n.*\n +\d+ of 140 sections", status)
    for tasks in range(1, 100):
        done = graze(*ONE_TASK, status=None)
        assert recalled(done) == tasks
        if done.returncode != STOPPED:
            break
        assert len(logs(graze.folder)) == 1
    assert done.returncode == 0
    assert_same_result(graze, undisturbed)
    assert "finished\ntongue: 140 sections" in graze("status", "result.h5").stdout


def test_signals_stop_a_run_cleanly_and_other_ranks_resume_it(graze, undisturbed):
    for number, ranks in [(signal.SIGUSR1, 2), (signal.SIGINT, None), (signal.SIGTERM, None)]:
        before = saved_bytes(graze.folder)
        with started(graze, *RUN, ranks=ranks) as run:
            wait_until(lambda: saved_bytes(graze.folder) > before)
            send(ranks_of(run)[-1], number)
            assert run.wait(300) == STOPPED
        assert "Stopped by a signal" in (graze.folder / "messages").read_text()
    assert recalled(graze(*RUN, ranks=3)) >= 3
    assert_same_result(graze, undisturbed)


def test_a_second_run_is_turned_away_while_status_reports_on_the_first(graze, undisturbed):
    with started(graze, *RUN) as first:
        wait_until(lambda: saved_bytes(graze.folder))
        first.send_signal(signal.SIGSTOP)
        assert "running" in graze("status", "result.h5").stdout
        assert "another run is writing" in graze(*RUN, "--force", status=1).stderr
        first.send_signal(signal.SIGCONT)
        assert first.wait(300) == 0
    assert_same_result(graze, undisturbed)


def test_a_lock_that_outlives_its_holder_is_taken_over(graze, undisturbed):
    with started(graze, *RUN):
        wait_until(lambda: saved_bytes(graze.folder))
    # As a file server keeps the lock of a lost node.
    with open(graze.folder / "result.h5.checkpoint" / "lock", "r+") as lock:
        fcntl.lockf(lock, fcntl.LOCK_EX)
        assert "running" not in graze("status", "result.h5").stdout
        assert "is dead; taking over" in graze(*RUN, ranks=2).stderr
    assert_same_result(graze, undisturbed)


def test_damage_is_recomputed_and_another_study_refused(graze, undisturbed):
    for _ in range(3):
        graze(*ONE_TASK, status=STOPPED)
    refusal = graze(*RUN, "--set", "xi=0.04", ranks=2, status=2).stderr
    assert refusal.count("a different study or version of graze: study.yaml (tongue)") == 1
    with open(logs(graze.folder)[0], "r+b") as log:
        log.seek(1000)
        log.write(b"damage")
    done = graze(*RUN, ranks=2)
    assert "warning" in done.stderr and "recomputed" in done.stderr
    assert recalled(done) == 2
    assert_same_result(graze, undisturbed)


def test_a_checkpoint_of_format_4_resumes_from_orbits_that_strike_and_stick(graze):
    folder = graze.root / "tests" / "cli" / "format-4"
    shutil.copytree(folder / "unfinished.h5.checkpoint", graze.folder / "old.h5.checkpoint")
    done = graze("run", folder / "unfinished.yaml", "-o", "old.h5")
    assert recalled(done) == 1 and "damaged" not in done.stderr
    assert "1 grazing locus, 1 sticking locus" in done.stderr
    graze("run", folder / "unfinished.yaml", "-o", "new.h5")
    for table, exact, close in [("special", ["kind", "stable"], ["Omega", "amplitude"]),
                                ("curves", ["kind", "start_reason", "end_reason"], []),
                                ("orbits", ["curve", "phase"], ["x", "v"])]:
        old, new = graze.table("old.h5", table), graze.table("new.h5", table)
        assert old
        for column in exact:
            assert [row[column] for row in old] == [row[column] for row in new]
        for column in close:
            assert [float(row[column]) for row in old] == pytest.approx(
                [float(row[column]) for row in new], abs=1e-4)


def test_a_checkpoint_of_format_5_resumes_from_stiff_orbits(graze):
    folder = graze.root / "tests" / "cli" / "format-5"
    shutil.copytree(folder / "unfinished.h5.checkpoint", graze.folder / "old.h5.checkpoint")
    done = graze("run", folder / "unfinished.yaml", "-o", "old.h5")
    assert recalled(done) == 1 and "damaged" not in done.stderr
    rows = graze.table("old.h5", "orbits")
    assert rows
    for row in rows:
        omega = float(row["Omega"])
        response = cmath.exp(1j * float(row["phase"])) / (1 - omega**2 + 0.5j * omega)
        assert float(row["x"]) == pytest.approx(response.real, abs=1e-7)


def test_ranks_that_read_different_studies_refuse_to_run(graze):
    done = graze.with_second_rank(RUN, [*RUN, "--set", "xi=0.04"], status=2)
    assert "different studies" in done.stderr


def test_a_full_disk_loses_no_finished_work(graze, undisturbed):
    disk = graze.folder / "disk"
    disk.mkdir()
    size = undisturbed.result.stat().st_size
    if subprocess.call(["mount", "-t", "tmpfs", "-o", f"size={size // 2}", "tmpfs", disk]):
        pytest.skip("cannot mount a small file system")
    try:
        small = Graze(disk)
        small.write("study.yaml", STUDY)
        failure = small(*RUN, ranks=2, status=1).stderr
        assert failure.count("No space left on device. Finished work is kept") == 1
        # Now there is room for the checkpoint, but not for the result beside it.
        graze.shell(["mount", "-o", f"remount,size={8 * size // 5}", disk])
        done = small(*RUN, status=1)
        assert recalled(done) > 0 and "result.partial: No space left" in done.stderr
        graze.shell(["mount", "-o", f"remount,size={4 * size}", disk])
        small(*ONE_TASK)
        assert_same_result(small, undisturbed)
    finally:
        graze.shell(["umount", disk])


def test_a_limit_on_the_size_of_files_is_an_error_not_a_crash(graze):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    done = graze.shell(graze.command(*RUN), status=1, preexec_fn=limit)
    assert "rank-0.log: File too large" in done.stderr
    assert "Failed: " in graze("status", "result.h5").stdout


def test_a_kill_between_naming_the_result_and_tidying_up(graze, undisturbed):
    graze(*ONE_TASK, status=STOPPED)
    shutil.copy(undisturbed.result, graze.folder)
    assert "tongue: 140 sections" in graze(*ONE_TASK).stderr
    assert_same_result(graze, undisturbed)


def kill_once(graze, chance, seconds, in_assembly):
    """Returns whether the kill came before the run was over."""
    with started(graze, *RUN, ranks=chance.choice([None, 2, 3])) as run:
        def is_over():
            return run.poll() is not None

        victims = wait_until(lambda: ranks_of(run) or is_over())
        if in_assembly:
            wait_until(lambda: checkpoint_files(graze.folder, "result.partial") or is_over())
        time.sleep(chance.uniform(0, 0.02 if in_assembly else seconds))
        if not is_over():
            send(chance.choice(ranks_of(run) or victims), signal.SIGKILL)
        run.wait(300)
    tidied = not (graze.folder / "result.h5.checkpoint").exists()
    return not (tidied and (graze.folder / "result.h5").exists())


def test_kills_at_random_moments(graze, undisturbed):
    chance = random.Random(int(os.environ.get("GRAZE_SEED", 1)))
    wanted = int(os.environ.get("GRAZE_KILLS", 3))
    kills = {False: 0, True: 0}
    while sum(kills.values()) < wanted:
        for in_assembly in (False, False, True):
            if not kill_once(graze, chance, undisturbed.seconds / 2, in_assembly):
                break
            kills[in_assembly] += 1
        else:
            graze(*RUN, ranks=chance.choice([None, 2]))
        assert_same_result(graze, undisturbed)
        (graze.folder / "result.h5").unlink()
    print(f"{kills[False]} kills at any moment, and {kills[True]} during the assembly")
