"""Computes a study with the program graze, and loads its result.

    result = graze.run("study.yaml", ranks=2)
    special = result.frame("special")
    figure = result.studies["tongue"].figure("response")
"""
from graze_report import (BasinMap, Curve, Jump, Motion, Note, Orbit, ResultError, Section,
                          SpecialPoint, Window, __version__)

from .errors import GrazeError, GrazeWarning, IncompleteWarning, InputError, Stopped
from .result import Result, Study, load
from .running import run

__all__ = ["BasinMap", "Curve", "GrazeError", "GrazeWarning", "IncompleteWarning", "InputError",
           "Jump", "Motion", "Note", "Orbit", "Result", "ResultError", "Section", "SpecialPoint",
           "Stopped", "Study", "Window", "__version__", "load", "run"]
