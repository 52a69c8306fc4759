"""Runs the built program, which the environment variable GRAZE names, in a scratch folder."""
import csv
import io
import os
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none",
          "--mca", "btl", "self,vader", "--mca", "pml", "ob1", "--mca", "mpi_yield_when_idle", "1",
          "--mca", "odls_base_sigkill_timeout", "0"]


class Graze:
    program = str(Path(os.environ.get("GRAZE", ROOT / "build" / "graze")).resolve())
    root = ROOT
    mpirun = MPIRUN

    def __init__(self, folder):
        self.folder = folder

    def command(self, *words, ranks=None):
        launcher = [*MPIRUN, "-n", str(ranks)] if ranks else []
        return [*launcher, self.program, *map(str, words)]

    def __call__(self, *words, ranks=None, status=0, timeout=600):
        """The finished process. Its exit status must be `status`, unless that is None."""
        return self.shell(self.command(*words, ranks=ranks), status=status, timeout=timeout)

    def with_second_rank(self, first, second, status):
        """Two ranks with different arguments. Open MPI 5.0.7 crashes on its own form of that."""
        commands = [shlex.join(self.command(*words)) for words in (first, second)]
        script = 'if [ "$OMPI_COMM_WORLD_RANK" = 0 ]; then exec {}; else exec {}; fi'
        return self.shell([*MPIRUN, "-n", "2", "sh", "-c", script.format(*commands)], status=status)

    def shell(self, command, status=0, timeout=600, **options):
        done = subprocess.run(command, cwd=self.folder, stdin=subprocess.DEVNULL, text=True,
                              capture_output=True, timeout=timeout, **options)
        assert status in (None, done.returncode), done.stdout[-2000:] + done.stderr
        return done

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def table(self, result, name, *words):
        """The rows of an export, each a dict."""
        return list(csv.DictReader(io.StringIO(self("export", result, name, *words).stdout)))


@pytest.fixture
def graze(tmp_path):
    return Graze(tmp_path)
