"""The shipped batch scripts on a SLURM of three nodes, one of which may be lost."""
import filecmp
import re
import subprocess
import time
from contextlib import ExitStack

import pytest
from conftest import ROOT
from interrupting import STUDY, logs, wait_until
from private_slurm import ENDED, private_cluster

JOBS = ROOT / "jobs"


@pytest.fixture
def cluster(tmp_path_factory):
    with private_cluster(tmp_path_factory.mktemp("cluster"), ["n1", "n2", "n3"]) as made:
        yield made


@pytest.fixture
def alone(graze):
    """Starts a study on one rank, to pass the time that SLURM spends waiting."""
    with ExitStack() as stack:
        def start(study):
            process = stack.enter_context(subprocess.Popen(
                graze.command("run", study, "-o", "alone.h5"), cwd=graze.folder))
            stack.callback(process.kill)
            return process

        yield start


class Job:
    """It starts on three nodes, and makes do with two."""

    def __init__(self, cluster, graze, name, *words, options=(), **site):
        (self.slurm, self.nodes), self.graze, self.name = cluster, graze, name
        self.number = self.slurm(
            JOBS / "submit", "--parsable", "--nodes=2-3", *options, JOBS / f"{name}.sbatch", *words,
            cwd=graze.folder, GRAZE_PROGRAM=graze.program, GRAZE_REPORT="true", **site)

    def log(self):
        path = self.graze.folder / f"graze-{self.name}-{self.number}.log"
        return path.read_text(errors="replace")

    def wait_for(self, condition):
        def over():
            time.sleep(0.1)
            return condition() or self.slurm.job(self.number)["JobState"] in ENDED

        wait_until(over)
        assert condition(), self.log()

    def lose(self, node):
        # The loss may tear one record.
        self.wait_for(lambda: sum(log.stat().st_size > 0 for log in logs(self.graze.folder)) > 1)
        self.nodes[node].kill()

    def notice(self, node):
        """What SLURM does by itself after SlurmdTimeout. A short one would fail a busy machine."""
        self.slurm("scontrol", "update", f"NodeName={node}", "State=DOWN", "Reason=lost")

    def assert_completed(self, nodes, restarts):
        record = self.slurm.finish(self.number)
        assert (record["JobState"], record["NodeList"], record["Restarts"]) == (
            "COMPLETED", nodes, str(restarts)), self.log()

    def assert_as_on_one_rank(self, reference, result, ranks):
        assert re.search(f"Wrote .* on {ranks} ranks", self.log()), self.log()
        assert reference.wait(timeout=600) == 0
        assert filecmp.cmp(self.graze.folder / result, self.graze.folder / "alone.h5", False)


def test_a_job_that_loses_the_node_of_rank_0_resumes_on_the_others(cluster, graze, alone):
    graze.write("study.yaml", STUDY)
    job = Job(cluster, graze, "large", "study.yaml", "result.h5", options=["--ntasks=3"])
    job.lose("n1")
    job.notice("n1")
    reference = alone("study.yaml")
    job.assert_completed("n[2-3]", restarts=1)
    assert "Resuming from" in job.log()
    job.assert_as_on_one_rank(reference, "result.h5", ranks=3)


def test_a_step_that_fails_before_slurm_notices_the_lost_node_is_requeued(cluster, graze, alone):
    study = ROOT / "configs" / "paper.yaml"
    # mpirun gives up as soon as it loses a node.
    job = Job(cluster, graze, "paper", study, "result.h5",
              GRAZE_LAUNCHER="mpirun --allow-run-as-root --bind-to none")
    job.lose("n3")
    reference = alone(study)
    job.wait_for(lambda: job.slurm.job(job.number)["Restarts"] == "1")
    job.notice("n3")
    job.assert_completed("n[1-2]", restarts=1)
    assert "a node does not answer" in job.log() and "Resuming from" in job.log()
    job.assert_as_on_one_rank(reference, "result.h5", ranks=4)


def test_the_smoothing_job_runs_as_shipped(cluster, graze, alone):
    reference = alone(ROOT / "configs" / "smoothing.yaml")
    job = Job(cluster, graze, "smoothing")
    job.assert_completed("n[1-3]", restarts=0)
    job.assert_as_on_one_rank(reference, "results/smoothing.h5", ranks=8)


@pytest.mark.parametrize("program", ["false", "true"])
def test_no_result_with_every_node_alive_is_a_failure(cluster, graze, program):
    graze.program = program
    job = Job(cluster, graze, "paper")
    record = job.slurm.finish(job.number)
    assert (record["ExitCode"], record["Restarts"]) == ("1:0", "0"), job.log()
