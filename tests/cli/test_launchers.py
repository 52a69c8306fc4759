"""Under every way of starting it on SLURM, graze has all its ranks, or runs alone, or refuses."""
import os
import pty
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT
from private_slurm import private_slurm

STUDY = """
model: {frequency: Omega, equations: {x: v, v: -0.04*v - x - x^3 + 0.05*cos(Omega*t)}}
studies: {s: {vary: {Omega: [0.7, 1.6]}, attractors: none}}
"""
CURE = "srun --mpi=pmix"


@pytest.fixture(scope="module")
def slurm(tmp_path_factory):
    with private_slurm(tmp_path_factory.mktemp("slurm")) as cluster:
        yield cluster


@pytest.fixture
def shell(slurm, graze):
    """Runs a line of bash, in which ./run is `graze run` up to the name of its output."""
    graze.write("study.yaml", STUDY)
    graze.write("run", f'#!/bin/sh\nexec {shlex.quote(graze.program)} run study.yaml -o "$@"\n')
    (graze.folder / "run").chmod(0o755)

    def run(line, status=0):
        done = slurm.run("bash", "-c", line, cwd=graze.folder, GRAZE=graze.program,
                         mpirun=" ".join(graze.mpirun), JOBS=str(ROOT / "jobs"))
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    return run


@pytest.fixture
def job(slurm, shell, graze):
    """Runs a line that submits a job, and gives the log once that has ended, unrequeued."""
    def run(line, status=0):
        record = slurm.finish(re.search(r"Submitted batch job (\d+)", shell(line))[1])
        log = next(graze.folder.glob("*.log")).read_text()
        assert (record["ExitCode"], record["Restarts"]) == (f"{status}:0", "0"), log
        return log

    return run


def ranks_by_result(messages):
    found = re.findall(r"Wrote (\w+)\.h5 .*?(?: on (\d+) ranks?)?\.$", messages, re.M)
    return {name: int(ranks or 1) for name, ranks in found}


def assert_refused(graze, messages):
    assert messages.count("started 2 tasks") == 1, messages
    assert CURE in messages and "GRAZE_ALONE=1" in messages and "MPI_Init" not in messages
    assert not list(graze.folder.glob("*.h5*"))


@pytest.mark.parametrize("launcher", [
    "srun -n 2 --mpi=none",
    "srun -n 2 --mpi=none timeout 600",
    "srun -n 2 --mpi=pmi2",
])
def test_srun_without_pmix_is_refused(shell, graze, launcher):
    assert_refused(graze, shell(f"{launcher} ./run r.h5", status=2))


def test_the_mpiexec_of_another_mpi_is_refused(graze):
    """The variables are those of MPICH's."""
    graze.write("study.yaml", STUDY)
    messages = "".join(
        graze.shell(graze.command("run", "study.yaml", "-o", "r.h5"), status=2, env={
            **os.environ, "PMI_SIZE": "2", "PMI_RANK": rank, "MPI_LOCALNRANKS": "2"}).stderr
        for rank in "01")
    assert_refused(graze, messages)


def test_a_job_with_the_wrong_launcher_fails_once(job, graze):
    assert_refused(graze, job("GRAZE_PROGRAM=$GRAZE GRAZE_LAUNCHER='srun --mpi=none' $JOBS/submit"
                              " -n 2 $JOBS/large.sbatch study.yaml r.h5", status=2))


def test_an_abort_within_mpi_init_names_the_cure(shell):
    # The tasks never reach SLURM's PMIx, which would kill them, and the pipe waits for every word.
    messages = shell("srun -n 2 --mpi=pmix sh -c "
                     "'PMIX_MCA_bfrops=absent OMPI_MCA_pml=absent ./run r.h5 2>&1 | cat'")
    assert messages.count("MPI did not start") == 1 and CURE in messages, messages


@pytest.mark.parametrize("launcher, task", [("srun -n 2 --mpi=none", "SLURM_PROCID"),
                                            ("srun -n 2 --mpi=pmix", "SLURM_PROCID"),
                                            ("$mpirun -n 2", "OMPI_COMM_WORLD_RANK")])
def test_tasks_can_be_separate_runs(shell, launcher, task):
    messages = shell(f"GRAZE_ALONE=1 {launcher} sh -c './run r${task}.h5'")
    assert ranks_by_result(messages) == {"r0": 1, "r1": 1}, messages


def test_nothing_that_is_right_within_a_job_is_refused(job, graze):
    graze.write("script", """#!/bin/sh -e
        ./run plain.h5
        srun -n 1 --mpi=none ./run none.h5
        srun -n 1 --mpi=pmi2 ./run pmi2.h5
        srun -n 1 --mpi=pmix sh -c './run first.h5 && ./run second.h5'
        srun --mpi=pmix ./run srun.h5
        $mpirun -n 2 ./run mpirun.h5
        srun --mpi=none sh -c '[ $SLURM_PROCID != 0 ] || $mpirun -n 1 ./run inner.h5'
        """)
    assert ranks_by_result(job("sbatch -n 2 -o job.log script")) == {
        "plain": 1, "none": 1, "pmi2": 1, "first": 1, "second": 1, "srun": 2, "mpirun": 2,
        "inner": 1}


def test_the_shell_of_salloc_runs_it_alone(shell):
    assert ranks_by_result(shell("salloc -n 2 ./run r.h5")) == {"r": 1}


@pytest.mark.parametrize("prefix", ["", "exec"])
def test_a_job_submitted_from_a_step_is_not_taken_for_that_step(job, graze, prefix):
    graze.write("script", f"#!/bin/sh\n{prefix} ./run r.h5\n")
    messages = job("srun -n 2 --mpi=pmix sh -c "
                   "'[ $SLURM_PROCID != 0 ] || sbatch -n 2 -o job.log script'")
    assert ranks_by_result(messages) == {"r": 1}, messages


@pytest.mark.parametrize("options", ["-n 1 --mpi=none", "-n 2 --mpi=none", "-n 2 --mpi=pmix"])
def test_the_shell_of_srun_pty(slurm, shell, graze, options):
    tasks = options.split()[1]
    graze.write("typed", f"""
        $GRAZE check study.yaml >checked; ./run first.h5; ./run second.h5
        {" ".join(graze.mpirun)} -n 2 ./run mpirun.h5
        srun --overlap -n {tasks} --mpi=pmix ./run srun.h5
        srun --overlap -n {tasks} --mpi=none ./run none.h5; echo "status $?"
        """)
    screen, terminal = pty.openpty()
    try:
        # As if typed, but nothing depends on the moment of a key. Only task 0 has the terminal.
        subprocess.run(["srun", *options.split(), "--pty", "bash", "--norc", "-ic",
                        "[ $SLURM_PROCID = 0 ] && source typed >messages 2>&1 </dev/null; exit"],
                       env={**slurm.environment, "GRAZE": graze.program, "HISTFILE": os.devnull},
                       cwd=graze.folder, stdin=terminal, stdout=terminal, stderr=terminal,
                       start_new_session=True, timeout=600)
    finally:
        os.close(screen)
        os.close(terminal)
    messages = (graze.folder / "messages").read_text()
    assert "1 section in all" in (graze.folder / "checked").read_text(), messages
    assert ranks_by_result(messages) == {"first": 1, "second": 1, "mpirun": 2, "srun": int(tasks),
                                         **({"none": 1} if tasks == "1" else {})}, messages
    assert ("status 0" if tasks == "1" else "status 2") in messages


@pytest.fixture
def site(graze):
    """A site file whose module gives the ranks a variable that they cannot do without."""
    graze.write("needy", '#!/bin/sh\n[ "$FROM_MODULE" = yes ] || exit 9\n'
                         f'exec {shlex.quote(graze.program)} "$@"\n')
    (graze.folder / "needy").chmod(0o755)
    graze.write("library", "#%Module\nsetenv FROM_MODULE yes\n")
    has_modules = Path("/etc/profile.d/modules.sh").exists()
    return graze.write("my site.sh", f"""
        source {shlex.quote(str(ROOT / "jobs" / "site.sh"))}
        GRAZE_MODULES=library GRAZE_PROGRAM=./needy
        export MODULEPATH=$PWD OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1
        {"" if has_modules else "module() { export FROM_MODULE=yes; }"}
        """)


@pytest.mark.parametrize("submit", [
    "GRAZE_REPORT=echo $JOBS/submit --export=NONE",
    "GRAZE_REPORT=echo SBATCH_EXPORT=NONE $JOBS/submit",
    "GRAZE_REPORT=false $JOBS/submit --export=GRAZE_REPORT=echo"])
def test_settings_and_modules_reach_the_ranks_whatever_the_export(job, graze, site, submit):
    messages = job(f"GRAZE_SITE='{site}' {submit} -n 2 $JOBS/large.sbatch study.yaml r.h5")
    assert f"settings from {graze.folder / site}" in messages and "drops" not in messages
    assert ranks_by_result(messages) == {"r": 2} and "r.h5 -o r-report" in messages


def test_plain_sbatch_says_which_site_file_is_left_to_it(job, site):
    messages = job(f"GRAZE_SITE='{site}' sbatch --export=GRAZE_PROGRAM=false"
                   " -n 2 $JOBS/large.sbatch study.yaml r.h5", status=1)
    assert f"settings from {ROOT / 'jobs' / 'site.sh'}" in messages
    assert "drops GRAZE_SITE" in messages
