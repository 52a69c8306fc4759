"""The shipped batch scripts, on a real SLURM.

GRAZE_SLOW=1 adds the test that waits for SLURM's own warning of a time limit.
"""
import os

import pytest
from conftest import ROOT
from interrupting import RUN, STUDY, saved_bytes, wait_until
from private_slurm import private_slurm

JOBS = ROOT / "jobs"
LONGER = ["--set", "step_scale=0.5"]


@pytest.fixture(scope="module")
def slurm(tmp_path_factory):
    with private_slurm(tmp_path_factory.mktemp("slurm")) as cluster:
        yield cluster


class Job:
    def __init__(self, slurm, graze, *options, submit=(JOBS / "submit",), **site):
        self.slurm, self.folder = slurm, graze.folder
        graze.write("study.yaml", STUDY)
        site = {"GRAZE_PROGRAM": graze.program, "GRAZE_PARTITION": "test", **site}
        self.number = slurm(*submit, "--parsable", "--ntasks=2", JOBS / "large.sbatch",
                            "study.yaml", "result.h5", *options, cwd=graze.folder, **site)

    def log(self):
        return (self.folder / f"graze-large-{self.number}.log").read_text()

    def finish(self):
        return self.slurm.finish(self.number)

    def assert_undisturbed(self, graze, *options):
        result = (self.folder / "result.h5").read_bytes()
        graze(*RUN, *options, "--force", ranks=2)
        same = result == (self.folder / "result.h5").read_bytes()
        assert same


def test_a_warned_job_requeues_itself_and_gives_the_undisturbed_result(slurm, graze):
    job = Job(slurm, graze, *LONGER, GRAZE_REPORT=str(ROOT / "postprocess" / "graze-report"))
    wait_until(lambda: saved_bytes(graze.folder))
    slurm("scancel", "--batch", "--signal=USR1", job.number)
    record = job.finish()
    assert (record["JobState"], record["Restarts"]) == ("COMPLETED", "1"), job.log()
    assert "Stopped by a signal" in job.log() and "Resuming from" in job.log()
    assert list(graze.folder.glob("result-report/*.html"))
    job.assert_undisturbed(graze, *LONGER)


def test_a_job_that_saves_no_work_gives_up(slurm, graze):
    graze.write("stuck", "#!/bin/sh\nexit 75\n")
    (graze.folder / "stuck").chmod(0o755)
    job = Job(slurm, graze, GRAZE_PROGRAM="./stuck", GRAZE_IDLE_ATTEMPTS="1")
    record = job.finish()
    assert (record["JobState"], record["Restarts"]) == ("FAILED", "1"), job.log()
    assert "saved no work" in job.log()


def test_plain_sbatch_and_mpirun_pass_on_bad_input_without_requeueing(slurm, graze):
    job = Job(slurm, graze, "--set", "xi=-1", submit=("sbatch", "--partition=test"),
              GRAZE_LAUNCHER=" ".join(graze.mpirun))
    record = job.finish()
    assert (record["ExitCode"], record["Restarts"]) == ("2:0", "0"), job.log()
    assert "--set xi=-1" in job.log()


@pytest.mark.skipif("GRAZE_SLOW" not in os.environ, reason="GRAZE_SLOW is not set")
def test_the_time_limit_warns_the_job(slurm, graze):
    longest = ["--set", "studies.tongue.sections.I.count=10000"]
    job = Job(slurm, graze, *longest, submit=(JOBS / "submit", "--time=2"),
              GRAZE_WARNING_SECONDS="45", GRAZE_REPORT="true",
              GRAZE_LAUNCHER=" ".join(graze.mpirun))
    record = job.finish()
    assert record["JobState"] == "COMPLETED" and int(record["Restarts"]) > 0, job.log()
    job.assert_undisturbed(graze, *longest)
