"""A study that lasts long enough to be disturbed, and the means to disturb it."""
import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress

# It has every stage: the first section of each group has the isola, which only the loci reveal.
STUDY = """
model: impacting_beam
parameters: {xi: 0.03, beta: 0.885, nu: 1, log10_p: 2}
studies:
  tongue:
    vary: {Omega: [0.5, 3.0]}
    sections: {alpha: [5.9, 6.0], I: {from: 0.0597, to: 0.2, count: 70}}
    loci: {I: [0.04, 0.2]}
"""
RUN = ["run", "study.yaml", "-o", "result.h5"]


def wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.002)
    return value


def checkpoint_files(folder, pattern):
    with suppress(FileNotFoundError):
        return sorted(folder.glob(f"result.h5.checkpoint/series-*/{pattern}"))
    return []


def logs(folder):
    return checkpoint_files(folder, "rank-*.log")


def saved_bytes(folder):
    with suppress(FileNotFoundError):
        return sum(log.stat().st_size for log in logs(folder))
    return 0


def ranks_of(launcher):
    """The process of each rank that a started command has at this moment."""
    if launcher.args[0] != "mpirun":
        return [launcher.pid]
    children = subprocess.run(["pgrep", "-P", str(launcher.pid)], capture_output=True).stdout
    return [int(child) for child in children.split()]


def send(pid, number):
    with suppress(ProcessLookupError):
        os.kill(pid, number)


@contextmanager
def started(graze, *words, ranks=None):
    """The command, running. Its messages go to the file `messages`."""
    with open(graze.folder / "messages", "w") as messages:
        process = subprocess.Popen(graze.command(*words, ranks=ranks), cwd=graze.folder,
                                   stdin=subprocess.DEVNULL, stdout=messages, stderr=messages)
    try:
        yield process
    finally:
        if process.poll() is None:
            for pid in {*ranks_of(process), process.pid}:
                send(pid, signal.SIGKILL)
        process.wait()
