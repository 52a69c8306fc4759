"""On many ranks each completes whole groups of sections. The result is the same."""
import re
import signal

import pytest
from conftest import Graze
from interrupting import RUN, ranks_of, saved_bytes, send, started, wait_until

# Groups with a cusp locus in common, with further groups for their verdicts, and with attractors.
STUDY = """
model: impacting_beam
parameters: {xi: 0.03, beta: 0.885, nu: 0, log10_p: 2}
studies:
  cusps:
    vary: {Omega: [0.5, 3.0]}
    sections: {alpha: [5, 6, 7], I: [0.15]}
    loci: {I: [0.02, 0.2]}
    cusp_loci: {alpha: [4, 8]}
    attractors: none
  verdicts:
    vary: {Omega: [0.5, 3.0]}
    sections: {alpha: [5, 6], I: [0.1, 0.15]}
    loci: {I: [0.09, 0.16]}
    robustness: {tolerance: 0.001}
    attractors: none
  motions:
    vary: {Omega: [0.5, 3.0]}
    sections: {I: [0.1, 0.15]}
"""


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    graze = Graze(tmp_path_factory.mktemp("shared"))
    graze.write("study.yaml", STUDY)
    graze(*RUN)
    assert [row["kind"] for row in graze.table("result.h5", "curves")].count("cusp_locus") > 0
    assert graze.table("result.h5", "robustness") and graze.table("result.h5", "attractors")
    return (graze.folder / "result.h5").read_bytes()


@pytest.fixture(autouse=True)
def study(graze):
    graze.write("study.yaml", STUDY)


def test_whole_groups_give_the_same_result(graze, shared, monkeypatch):
    monkeypatch.setenv("GRAZE_WHOLE_GROUPS", "always")
    assert "completed alone: 6." in graze(*RUN, ranks=3).stderr
    same = (graze.folder / "result.h5").read_bytes() == shared
    assert same


def test_each_way_resumes_the_other(graze, shared, monkeypatch):
    for way in ("never", "always", "never", "always"):
        monkeypatch.setenv("GRAZE_WHOLE_GROUPS", way)
        before = saved_bytes(graze.folder)
        with started(graze, *RUN) as run:
            wait_until(lambda: saved_bytes(graze.folder) > before or run.poll() is not None)
            send(ranks_of(run)[0], signal.SIGUSR1)
            if run.wait(300) == 0:
                break
            assert run.returncode == 75
        assert re.search(r"\d+ of 9 sections", graze("status", "result.h5").stdout)
    else:
        graze(*RUN, ranks=2)
    same = (graze.folder / "result.h5").read_bytes() == shared
    assert same


def test_a_whole_group_is_answered_from_the_checkpoint(graze, shared, monkeypatch):
    # A folder in the way fails the assembly, and leaves every task in the checkpoint.
    graze(*RUN, "--max-time", "1e-6", status=75)
    blocker = graze.folder / "result.h5"
    with started(graze, *RUN) as run:
        before = saved_bytes(graze.folder)
        wait_until(lambda: saved_bytes(graze.folder) > before)
        run.send_signal(signal.SIGSTOP)
        (blocker / "full").mkdir(parents=True)
        run.send_signal(signal.SIGCONT)
        assert run.wait(300) == 1
    (blocker / "full").rmdir()
    blocker.rmdir()
    monkeypatch.setenv("GRAZE_WHOLE_GROUPS", "always")
    # With this budget, a run that had to compute a task would stop.
    assert "completed alone: 6." in graze(*RUN, "--max-time", "1e-6").stderr
    same = blocker.read_bytes() == shared
    assert same


def test_another_word_is_refused(graze, monkeypatch):
    monkeypatch.setenv("GRAZE_WHOLE_GROUPS", "yes")
    assert "auto, always or never" in graze(*RUN, status=2).stderr
