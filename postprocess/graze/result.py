"""The classes of graze_report, with tables as DataFrames and with figures."""
from __future__ import annotations

import os
import shutil
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

import graze_report
from graze_report.curve import ORDINARY_ENDS
from graze_report.store import Store

from .errors import GrazeWarning, IncompleteWarning
from .frames import read_frame, table_names

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_MOST_LISTED = 5


class Study(graze_report.Study):
    def frame(self, name: str) -> DataFrame:
        """This study's rows of a table: see `Result.frame`."""
        return read_frame(self._store, name, self.index)

    def figure_kinds(self) -> list[str]:
        from graze_report.figures import figure_kinds  # matplotlib is slow to load.
        return figure_kinds(self)

    def figure(self, kind: str = "response", output: str | None = None) -> Figure:
        """One of `figure_kinds()`, as graze-report draws it, of the amplitude or of an output."""
        from graze_report.figures import draw_figure
        from .notebook import showable
        return showable(draw_figure(self, kind, output))


class Result(graze_report.Result):
    """`summary` is what the program said at the end of the run; it is empty after `load`."""

    def __init__(self, store: Store, summary: str = "") -> None:
        super().__init__(store)
        self.studies: dict[str, Study] = {  # type: ignore[assignment]
            name: Study(store, study.index) for name, study in self.studies.items()}
        self.tables = table_names(store)
        self.summary = summary
        self.problems = _problems(store)

    def frame(self, name: str) -> DataFrame:
        """One of `tables`, with the columns that `graze export` prints."""
        return read_frame(self._store, name, None)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Copies the result to a file, which must not exist yet."""
        self._store.members("/")  # A closed result says so.
        with open(self.path, "rb") as source, open(os.path.expanduser(path), "xb") as copy:
            shutil.copyfileobj(source, copy)


def _problems(store: Store) -> list[str]:
    """A line for each curve that ended early and for each doubt."""
    names = store.whole("studies", "name")
    early = {}
    for end in ("end", "start"):
        reasons = store.whole("curves", f"{end}_reason")
        rows = np.flatnonzero(~np.isin(reasons, ORDINARY_ENDS))
        causes = store.messages(store.whole("curves", f"{end}_message")[rows])
        for row, cause in zip(rows, causes):
            study = names[store.whole("curves", "study")[row]]
            early[row] = f"{study}: curve {row} ended early ({reasons[row]}): {cause}"
    doubts = zip(store.read("doubts", "study"), store.read("doubts", "message"))
    return [early[row] for row in sorted(early)] + [f"{names[k]}: {text}" for k, text in doubts]


def has_unfinished_run(path: str | os.PathLike[str]) -> bool:
    return os.path.isdir(os.path.realpath(path) + ".checkpoint")


def warn_if_incomplete(result: Result) -> None:
    lines = result.problems[:_MOST_LISTED]
    if len(result.problems) > _MOST_LISTED:
        lines.append(f"and {len(result.problems) - _MOST_LISTED} more in the result's `problems`")
    if lines:
        warnings.warn("\n  ".join(["this result may be incomplete:", *lines]), IncompleteWarning,
                      stacklevel=3)


def load(path: str | os.PathLike[str]) -> Result:
    """Raises ResultError as `graze_report.load` does. Early ends and doubts give an
    IncompleteWarning."""
    store = Store(Path(path).expanduser().absolute())
    try:
        result = Result(store)
        if has_unfinished_run(store.path):
            warnings.warn(f"{path} may be from an earlier run, since another has not finished",
                          GrazeWarning, stacklevel=2)
        warn_if_incomplete(result)
        return result
    except BaseException:
        store.close()
        raise
