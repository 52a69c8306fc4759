"""Loads a result of graze.

    with graze_report.load("result.h5") as result:
        for curve in result.studies["tongue"].section(0).curves:
            print(curve["Omega"], curve["amplitude"], curve.stable)
"""
from .basins import BasinMap, Motion
from .curve import Curve, SpecialPoint
from .notes import Note
from .orbit import Jump, Orbit
from .result import Result, load
from .shapes import Shapes
from .store import ResultError
from .study import Section, Study, Window

__version__ = "0.1.0"
__all__ = ["BasinMap", "Curve", "Jump", "Motion", "Note", "Orbit", "Result", "ResultError",
           "Section", "Shapes", "SpecialPoint", "Study", "Window", "load"]
