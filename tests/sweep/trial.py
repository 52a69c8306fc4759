"""Runs graze on one case, and has the result judged."""
import os
import resource
import select
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

from cases import Case
from listing import judge_input, read_result

TIME_LIMIT = 30
JUDGE_TIME_LIMIT = 60
MEMORY_LIMIT = 2 << 30  # bytes of data, so that a runaway fails before the machine does
GRADES = RIGHT, WRONG, DOUBTED, FAILED, UNDECIDED = (
    "right, exit 0", "WRONG, exit 0", "exit 3", "timed out or crashed", "undecided")


@dataclass
class Run:
    status: int | None  # negative for a signal; None if it timed out
    seconds: float
    megabytes: float  # peak resident; Linux starts this count from the parent's own peak
    last_words: str


@dataclass
class Verdict:
    wrong: list = field(default_factory=list)
    undecided: list = field(default_factory=list)
    judged: int = 0  # `stable` flags, or attractors
    skipped: int = 0
    seconds: float = 0.0


@dataclass
class Trial:
    case: Case
    run: Run
    verdict: Verdict = field(default_factory=Verdict)
    doubts: list = field(default_factory=list)

    @property
    def grade(self):
        if self.run.status != 0:
            return DOUBTED if self.run.status == 3 else FAILED
        return WRONG if self.verdict.wrong else UNDECIDED if self.verdict.undecided else RIGHT

    def complaint(self):
        """graze's first doubt, and the first finding of each of the judge's checks."""
        if self.grade == FAILED:
            return self.run.last_words
        parts = [f"graze: {doubt}" for doubt in self.doubts[:1]]
        by_check = {}
        for finding in self.verdict.wrong or self.verdict.undecided:
            by_check.setdefault(finding.partition(":")[0], []).append(finding)
        for first, *more in by_check.values():
            parts.append(f"{first} (and {len(more)} more)" if more else first)
        return " | ".join(parts)


def run_graze(graze, case, folder, limit=TIME_LIMIT):
    """Leaves study.yaml, and if all goes well result.h5, in the folder."""
    (folder / "study.yaml").write_text(case.study_file())
    started = time.monotonic()
    with open(folder / "output", "w") as output:
        process = subprocess.Popen([graze, "run", "study.yaml", "-o", "result.h5"], cwd=folder,
                                   stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    resource.prlimit(process.pid, resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))
    # Popen.wait polls, and does not give the memory used.
    handle = os.pidfd_open(process.pid)
    finished = select.select([handle], [], [], limit)[0]
    os.close(handle)
    if not finished:
        os.kill(process.pid, signal.SIGKILL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    lines = (folder / "output").read_text(errors="replace").strip().splitlines()
    return Run(process.returncode if finished else None, time.monotonic() - started,
               usage.ru_maxrss / 1024, lines[-1] if lines else "")


def run_judge(judge, case, listing):
    started = time.monotonic()
    options = ["--attractors", str(case.number)] if case.all_periods else []
    try:
        done = subprocess.run([judge, *options], input=judge_input(case, listing),
                              capture_output=True, timeout=JUDGE_TIME_LIMIT)
    except subprocess.TimeoutExpired:
        return Verdict(undecided=["undecided judge: out of time"], seconds=JUDGE_TIME_LIMIT)
    if done.returncode:
        return Verdict(undecided=[f"undecided judge: status {done.returncode}, "
                                  f"{done.stderr.decode().strip()}"])
    *findings, flags = done.stdout.decode().splitlines()
    return Verdict([line for line in findings if line.startswith("wrong")],
                   [line for line in findings if line.startswith("undecided")],
                   *map(int, flags.split()[1:]), time.monotonic() - started)


def run_trial(graze, judge, case, limit=TIME_LIMIT):
    with tempfile.TemporaryDirectory(prefix="graze-sweep-") as name:
        run = run_graze(graze, case, Path(name), limit)
        if run.status not in (0, 3):
            return Trial(case, run)
        try:
            listing = read_result(case, Path(name) / "result.h5")
        except (OSError, KeyError, IndexError) as error:
            return Trial(case, run, Verdict([f"wrong result: cannot be read: {error}"]))
    return Trial(case, run, run_judge(judge, case, listing), listing.doubts)
