"""Computes a study by driving the program."""
from __future__ import annotations

import os
import re
import shutil
import signal
import tempfile
import warnings
import weakref
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Callable, Mapping

from graze_report.store import Store

from .errors import GrazeError, GrazeWarning, InputError, Stopped
from .launch import launch_on
from .process import Process
from .progress import Progress
from .result import Result, has_unfinished_run, warn_if_incomplete
from .study_text import StudyText, assignments

_DONE, _BAD_INPUT, _DOUBTFUL, _STOPPED = 0, 2, 3, 75
# What launchers add to an exit status that is not 0, and to a signal.
_LAUNCHERS = re.compile(r"^-{60,}\n(?s:.*?)^-{60,}\n|^srun: (error: .* Exited with|launch/).*\n"
                        r"|^\w+: Forwarding signal.*\n", re.M)
_WARNING = re.compile(r"^(?:graze: )?warning: (.*)\n", re.M)
_KEPT = re.compile(r"Finished work is kept in .*, and the same command resumes\.")
_EARLIER_DICT = re.compile(r": /[^:\n]*\.graze-\w+/study\.yaml \(")  # As a checkpoint recalls it.
_ARGUMENTS = {"--force": "force=True", "--max-time": "max_time", "--set": "overrides",
              "the same command": "the same call"}
_ARGUMENT = re.compile("|".join([r"^  \| .*", *_ARGUMENTS]), re.M)  # Quoted input stays as it is.


def run(study: Mapping[str, Any] | str | os.PathLike[str],
        output: str | os.PathLike[str] | None = None, *, ranks: int = 1,
        overrides: Mapping[str, Any] | None = None, force: bool = False,
        max_time: float | str | None = None,
        progress: bool | Callable[[str], None] = True) -> Result:
    """Computes a study file, or a dict with the keys of one.

    output     Where to keep the result. A run that was stopped then resumes. Without it the result
               lasts as long as the object.
    ranks      More than 1 are started by mpirun, or by srun within a SLURM job.
    overrides  As the program's --set: {"xi": 0.05, "vary.Omega": [1, 2]}.
    force      Replace a finished result, or another study's checkpoint.
    max_time   Raise Stopped after so many seconds, or a time such as "30m".
    progress   False for silence, or a function that takes each line of progress.

    Raises InputError, Stopped or GrazeError. Early ends and doubts give an IncompleteWarning.
    """
    text = StudyText(study) if isinstance(study, Mapping) else None
    options = [f"--set={each}" for each in assignments({} if overrides is None else overrides)]
    options += ["--force"] * bool(force) + [f"--max-time={max_time}"] * (max_time is not None)
    named = None if output is None else _file_name(output, "output must be the name of a file")
    launch = launch_on(ranks)

    with ExitStack() as stack:
        scratch = ""
        if text or not named:  # Other nodes see the output's folder and the working folder.
            scratch = _new_folder(os.path.dirname(named or "") if launch.remote else None)
            stack.callback(shutil.rmtree, scratch, ignore_errors=True)
        target = named or os.path.join(scratch, "result.h5")
        if text:
            source = os.path.join(scratch, "study.yaml")
            Path(source).write_text(text.text, encoding="utf-8", errors="surrogateescape")
        else:
            source = _file_name(study, "the study must be a dict or the name of a file")

        display = Progress(progress)
        process = Process(display.show)

        def said() -> str:
            message = "".join(f"{line}\n" for line in process.lines)
            message = text.in_own_terms(message, source) if text else message
            message = _EARLIER_DICT.sub(": a dict (", message)
            if not named:
                message = _KEPT.sub("Its work is lost; name an output to keep it.", message)
                message = message.replace(target, "a temporary result")
            return _ARGUMENT.sub(lambda found: _ARGUMENTS.get(found[0], found[0]), message)

        try:
            status = process.run([*launch.words, "run", source, "-o", target, *options],
                                 launch.environment)
        except BaseException:
            display.end(_own_words(said()))
            raise
        display.end()
        summary = _summary(status, said(), target)
        display.end(summary)
        result = Result(Store(Path(target).absolute()) if named else _Temporary(Path(target)),
                        summary)
        if not named:
            stack.pop_all()
    if status == _DOUBTFUL and not result.problems:  # A newer program may have further causes.
        result.problems.append(summary)
    warn_if_incomplete(result)
    return result


class _Temporary(Store):
    """Takes its folder with it. Studies and curves hold the store, so they outlive their result."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._discard = weakref.finalize(self, self._remove, os.getpid(), path.parent,
                                         self._file, self._bytes)

    @staticmethod
    def _remove(owner: int, folder: Path, *files: Any) -> None:
        for file in files:  # NFS would keep an open one.
            file.close()
        if os.getpid() == owner:  # Not a fork.
            shutil.rmtree(folder, ignore_errors=True)

    def close(self) -> None:
        self._discard()


def _file_name(path: object, rule: str) -> str:
    if not isinstance(path, (str, os.PathLike)) or not os.fspath(path):
        raise InputError(f"{rule}, not {path!r}")
    name = os.fsdecode(os.path.expanduser(path))
    if "\n" in name or "\0" in name:
        raise InputError(f"{rule}, not the text {name[:40]!r}")
    return os.path.join(os.curdir, name) if name.startswith("-") else name


def _new_folder(within: str | None) -> str:
    """None is the system's place for temporary files."""
    parent = tempfile.gettempdir() if within is None else os.path.abspath(within)
    try:
        return tempfile.mkdtemp(prefix=".graze-", dir=parent)
    except OSError as error:
        raise InputError(f"{parent}: cannot write in this folder: {error.strerror}") from None


def _own_words(message: str) -> str:
    return re.sub(r"^graze: ", "", _LAUNCHERS.sub("", message), flags=re.M).strip()


def _summary(status: int, message: str, target: str) -> str:
    """What the program says of a finished result. Warns and raises for it."""
    for warning in _WARNING.findall(message):
        warnings.warn(warning, GrazeWarning, stacklevel=3)
    message = _WARNING.sub("", message)
    own = _own_words(message)
    if status == _BAD_INPUT and own:
        raise InputError(own)
    if status == _STOPPED and own:
        raise Stopped(own)
    if status not in (_DONE, _DOUBTFUL):
        cause = f"exit status {status}" if status > 0 else signal.strsignal(-status)
        raise GrazeError(f"the run failed ({cause})\n{message}".strip())
    # Open MPI 5's mpirun reports success when it has lost a node.
    if not os.path.isfile(target) or has_unfinished_run(target):
        raise GrazeError(f"the run ended without finishing its result\n{message}".strip())
    return own
