"""Finds the program, and the words and the environment that start it on some ranks."""
from __future__ import annotations

import numbers
import os
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

from .errors import GrazeError, InputError

_SRUN = "srun --mpi=pmix"
# Open MPI would refuse root, and would count hardware threads as too many ranks.
_MPIRUN = "mpirun --allow-run-as-root --oversubscribe --bind-to none"


@dataclass(frozen=True)
class Launch:
    words: list[str]  # Up to and including the program.
    environment: dict[str, str]
    remote: bool  # Whether ranks may run on other nodes, which do not see this one's /tmp.


def _own_program() -> Path | None:
    """Where the program would be that was built or installed with this package."""
    above = Path(__file__).resolve().parents
    if len(above) > 2 and above[1].name == "postprocess" and (above[2] / "apps").is_dir():
        return above[2] / "build" / "graze"
    # PREFIX/share/graze/postprocess/graze from CMake, or PREFIX/lib/python3/site-packages/graze.
    if len(above) > 4 and above[3].name in ("share", "lib", "lib64"):
        return above[4] / "bin" / "graze"
    return None


def find_program() -> str:
    named = os.environ.get("GRAZE_PROGRAM")
    for candidate in [named] if named else [str(_own_program() or ""), "graze"]:
        if found := shutil.which(candidate):
            return os.path.abspath(found)
    if named:
        raise GrazeError(f"GRAZE_PROGRAM is {named!r}, which is not a program")
    raise GrazeError("cannot find the program graze; build it with `make`, and put it on PATH or "
                     "name it in the environment variable GRAZE_PROGRAM")


def launch_on(ranks: int) -> Launch:
    if isinstance(ranks, bool) or not isinstance(ranks, numbers.Integral) or ranks < 1:
        raise InputError(f"ranks must be a whole number from 1, not {ranks!r}")
    program = find_program()
    if ranks == 1:  # Whatever launcher started Python is not the program's.
        return Launch([program], {**os.environ, "GRAZE_ALONE": "1"}, False)

    in_job = "SLURM_JOB_ID" in os.environ
    chosen = os.environ.get("GRAZE_LAUNCHER", "").strip()
    launcher = shlex.split(chosen or (_SRUN if in_job else _MPIRUN))
    if not shutil.which(launcher[0]):
        raise GrazeError(f"cannot find {launcher[0]}, which is to start {ranks} ranks; put it on "
                         "PATH, or name a launcher in the environment variable GRAZE_LAUNCHER")
    environment = {name: value for name, value in os.environ.items() if name != "GRAZE_ALONE"}
    if in_job:  # srun would apply the job's --export once more, and drop the modules.
        environment.update(SLURM_EXPORT_ENV="ALL", SRUN_EXPORT_ENV="ALL")
    if "SLURM_STEP_ID" in environment:  # Python's own step holds processors, and has its own mask.
        environment = {name: value for name, value in environment.items()
                       if not name.startswith("SLURM_CPU_BIND")}
        environment.setdefault("SLURM_OVERLAP", "1")
    return Launch([*launcher, "-n", str(ranks), program], environment, in_job or bool(chosen))
