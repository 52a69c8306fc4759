"""Times whole processes."""

import os
import resource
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
    """Seconds of whole processes."""

    wall: float = 0
    cpu: float = 0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.wall + other.wall, self.cpu + other.cpu)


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

    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    start = time.perf_counter()
    done = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | {"OMP_NUM_THREADS": "1"} | (variables or {}),
        stdout=output or subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=None if cpu_limit is None else set_limit,
    )
    wall = time.perf_counter() - start
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode == -signal.SIGPROF:
        raise OutOfTime(f"{command[0]} ran out of time")
    if done.returncode:
        raise RuntimeError(f"{' '.join(command)} exited {done.returncode}:\n{done.stderr}")
    return Cost(wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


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
