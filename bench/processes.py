"""Times whole processes."""

import os
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

ENOUGH_SECONDS = 30


class OutOfTime(RuntimeError):
    pass


@dataclass(frozen=True)
class Cost:
    """Seconds of whole processes, and the peak memory of the largest."""

    wall: float = 0
    cpu: float = 0
    megabytes: float = 0

    def __add__(self, other: "Cost") -> "Cost":
        megabytes = max(self.megabytes, other.megabytes)
        return Cost(self.wall + other.wall, self.cpu + other.cpu, megabytes)


def timed(
    command: list[str],
    folder: Path,
    output: IO[str] | None = None,
    variables: dict[str, str] | None = None,
    cpu_limit: float | None = None,
) -> Cost:
    """Runs a command on one thread, and fails if it does."""

    def set_limit() -> None:
        # This timer outlives exec, and unlike RLIMIT_CPU it counts fractions of a second.
        signal.setitimer(signal.ITIMER_PROF, max(cpu_limit or 0, 1e-3))

    start = time.perf_counter()
    with subprocess.Popen(
        command,
        cwd=folder,
        env=os.environ | {"OMP_NUM_THREADS": "1"} | (variables or {}),
        stdout=output or subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=None if cpu_limit is None else set_limit,
    ) as process:
        errors = process.stderr.read() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)  # Unlike `wait`, this gives its own peak.
        process.returncode = os.waitstatus_to_exitcode(status)
    wall = time.perf_counter() - start
    if process.returncode == -signal.SIGPROF:
        raise OutOfTime(f"{command[0]} ran out of time")
    if process.returncode:
        raise RuntimeError(f"{' '.join(command)} exited {process.returncode}:\n{errors}")
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


@dataclass(frozen=True)
class Timer:
    repeats: int
    clock: str

    def least(self, runs: Sequence[Callable[[], Cost]]) -> list[float]:
        """Each run's least seconds of `repeats`, or of fewer once it has taken ENOUGH_SECONDS.

        The runs take turns, since a shared machine's speed drifts within minutes.
        """
        times: list[list[float]] = [[] for _ in runs]
        for _ in range(self.repeats):
            for run, so_far in zip(runs, times):
                if sum(so_far) < ENOUGH_SECONDS:
                    so_far.append(getattr(run(), self.clock))
        return [min(so_far) for so_far in times]
