"""What a figure shows, as plain data. `render` turns a sheet into files."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Tuple

import numpy as np

from ..store import Array

Range = Tuple[float, float]
Box = Tuple[Range, Range]

INK = "#1a1a1a"
GREY = "#8a8a8a"
BLUE = "#0b5fa5"
RED = "#c8371e"
# Told apart with any common colour blindness (after Okabe and Ito).
SERIES = ("#e69f00", "#009e73", "#0072b2", "#cc79a7", "#56b4e9", "#d55e00")


@dataclass(frozen=True)
class Line:
    points: Array  # A row for each point, with two or three coordinates.
    colour: str = INK
    dash: str = "solid"
    width: float = 1.1
    label: str = ""


@dataclass(frozen=True)
class Marks:
    points: Array  # One that is infinitely high is drawn on the top edge.
    kind: str  # A kind of special point, or another key of style.SYMBOLS.
    colour: str | None = None  # In place of the kind's own.
    label: str = ""


@dataclass(frozen=True)
class Tag:
    """A short text, written once, beside whichever of its points has room."""

    points: Array
    text: str
    colour: str


@dataclass(frozen=True)
class Regions:
    """Cells that fill a panel, from its lower left: each has `colours[values[row, column]]`."""

    values: Array
    colours: list[str]
    key: dict[str, str]  # For the legend: a label, and its colour.


@dataclass(frozen=True)
class Counts:
    """A whole number at each node of a grid: `values[row, column]` lies at `x[column], y[row]`."""

    x: Array
    y: Array
    values: Array
    label: str


@dataclass
class Panel:
    labels: tuple[str, ...]  # Of the axes, in mathtext. With three, the panel is in perspective.
    title: str = ""
    lines: list[Line] = field(default_factory=list)
    marks: list[Marks] = field(default_factory=list)
    x_range: Range | None = None
    y_range: Range | None = None  # Of the upright axis, in perspective too.
    zooms: list[Box] = field(default_factory=list)  # Each is worth enlarging.
    frames: list[Box] = field(default_factory=list)  # Each is enlarged in another panel.
    is_detail: bool = False  # Whether it is such a panel.
    stops: list[float] = field(default_factory=list)  # Their levels, on the last axis.
    units: dict[str, tuple[str, float]] = field(default_factory=dict)  # Side: label and factor.
    veils: list[Array] = field(default_factory=list)  # Polygons that dim what is behind them.
    counts: Counts | None = None
    regions: Regions | None = None
    tags: list[Tag] = field(default_factory=list)
    remark: str = ""  # Written inside the panel.

    def points(self) -> Array:
        """All finite points of the lines and marks."""
        parts = [line.points for line in self.lines] + [marks.points for marks in self.marks]
        points: Array = np.concatenate([np.empty((0, len(self.labels))), *parts])
        finite: Array = points[np.isfinite(points).all(axis=1)]
        return finite

    def stops_in_sight(self) -> list[float]:
        top = self.y_range[1] if self.y_range else 0
        return [level for level in self.stops if level < top]

    def box(self) -> Box:
        """The ranges that are shown: as set, or around the points."""
        points = self.points()
        return self.x_range or around(points[:, 0]), self.y_range or around(points[:, 1])


@dataclass(frozen=True)
class Sheet:
    name: str  # The last part of the file's name.
    caption: str
    panels: list[Panel]
    crowded: bool = False  # Then each panel has the width of two.
    output: str = ""  # What it shows in place of the usual amplitude.

    @property
    def wide(self) -> bool:
        return self.crowded or len(self.panels) > 1


def around(values: Array, margin: float = 0.05) -> Range:
    """A range, never empty, that holds the values with a margin in units of their extent."""
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    size = max(abs(low), abs(high))
    pad = margin * (high - low) if high - low > 1e-12 * size else margin * (size or 1)
    return low - pad, high + pad


def in_units_of(box: Box, points: Array) -> Array:
    """Coordinates in which the box is the unit square."""
    low, high = np.transpose(box)
    scaled: Array = (points - low) / (high - low)
    return scaled
