"""Lays a sheet out at a journal's column widths, and writes it as PNG and PDF."""
from __future__ import annotations

import io
import math
from dataclasses import replace
from pathlib import Path
from string import ascii_lowercase

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from PIL import Image

from .axes import STEPS, draw_flat, ticks
from .perspective import draw_perspective
from .sheet import INK, RED, Marks, Panel, Sheet
from .strokes import STOP_LINE, STOP_PLANE, line_style, mark_style
from .style import MEASURED, MOTIONS, STABLE_MARK
from .zoom import with_details

_DPI = 300
_PREVIEW_DPI = 170
_SCREEN_DPI = 150
_STYLE = {
    "font.family": "STIXGeneral", "mathtext.fontset": "stix", "font.size": 9,
    "axes.titlesize": 9, "legend.fontsize": 8, "xtick.labelsize": 8, "ytick.labelsize": 8,
    "axes.linewidth": 0.6, "xtick.major.width": 0.6, "ytick.major.width": 0.6,
    "xtick.direction": "in", "ytick.direction": "in",
    "axes.formatter.limits": (-4, 5), "grid.color": "#e4e4e4", "grid.linewidth": 0.5,
    "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
}
# Lengths are in inches.
_COLUMN = 3.5
_ROW = 2.7
_LEGEND_ROW = 0.18
_DIGIT = 0.055
_MARGINS = {"left": 0.62, "right": 0.14, "bottom": 0.44, "top": 0.26}
_UNITS_MARGIN = 0.34


def _key(marks: Marks) -> Marks:
    """Where colour tells the curves apart, the legend explains a mark's shape only."""
    if not marks.colour or marks.kind == MEASURED:
        return marks
    return replace(marks, colour=None if marks.kind in (*MOTIONS, STABLE_MARK) else "white")


def _legend_entries(sheet: Sheet) -> dict[str, Artist]:
    entries: dict[str, Artist] = {}
    dashes: dict[str, str] = {}  # A label that stable and unstable parts share is shown solid.
    for line in (line for panel in sheet.panels for line in panel.lines if line.label):
        if line.label not in entries or line.dash == "solid" != dashes[line.label]:
            entries[line.label] = Line2D([], [], **line_style(line))
            dashes[line.label] = line.dash
    for marks in (marks for panel in sheet.panels for marks in panel.marks if len(marks.points)):
        entries.setdefault(marks.label, Line2D([], [], **mark_style(_key(marks))))
    for panel in sheet.panels:
        for label, colour in panel.regions.key.items() if panel.regions else ():
            entries[label] = Patch(facecolor=colour, edgecolor=INK, linewidth=0.5)
        if panel.stops_in_sight():
            entries[STOP_LINE.label] = (Patch(**STOP_PLANE) if len(panel.labels) == 3
                                        else Line2D([], [], **line_style(STOP_LINE)))
    return entries


def _legend_columns(labels: list[str], width: float) -> int:
    """As few rows as fit, evenly filled."""
    def inches(label: str) -> float:
        return 0.42 + _DIGIT * len(label.replace("$", "").replace("\\log_{10}\\,", "log10"))

    for rows in range(1, len(labels) + 1):
        columns = [labels[first:first + rows] for first in range(0, len(labels), rows)]
        if sum(max(map(inches, column)) for column in columns) < width:
            return len(columns)
    return 1


def _add_panel(figure: Figure, panel: Panel, cell: tuple[float, float, float, float],
               title: str) -> None:
    """`cell` is the left, bottom, width and height that the panel has with its labels."""
    left, bottom, width, height = cell
    inches = figure.dpi_scale_trans + figure.transFigure.inverted()
    flat = len(panel.labels) == 2
    margins = {side: size + _UNITS_MARGIN * (side in panel.units) if flat else 0
               for side, size in _MARGINS.items()}
    if not flat:  # Axes in perspective keep to a square, with much room above the box.
        margins.update(top=0.25 - 0.13 * height, bottom=0.2 - 0.025 * height, right=0.25)
    elif panel.counts:
        margins["right"] += _UNITS_MARGIN / 2
    else:
        margins["left"] += _DIGIT * max(0, *(len(y) - 5 for y in ticks(panel.box()[1], STEPS)[1]))
    low = inches.transform((left + margins["left"], bottom + margins["bottom"]))
    high = inches.transform((left + width - margins["right"], bottom + height - margins["top"]))
    axes = figure.add_axes([*low, *(high - low)], projection=None if flat else "3d")
    (draw_flat if flat else draw_perspective)(axes, panel)
    figure.text(*inches.transform((left + _MARGINS["left"], bottom + height - 0.19)), title)
    figure.text(*inches.transform((left + width / 2, bottom + 0.7 * height)), panel.remark,
                color=RED, ha="center")


def _layout(sheet: Sheet) -> Figure:
    sheet = with_details(sheet)
    columns = 1 if sheet.crowded else min(len(sheet.panels), 2)
    rows = math.ceil(len(sheet.panels) / columns)
    width, height = _COLUMN, _ROW + _UNITS_MARGIN * any("top" in p.units for p in sheet.panels)
    if len(sheet.panels[0].labels) == 3:
        width, height = (5.6, 4.2) if columns == 1 else (_COLUMN, 2.8)
    elif sheet.crowded:
        width, height = 2 * width, height + 1.5
    elif sheet.panels[0].regions:
        height = _COLUMN - 0.06  # The map is square.
    entries = _legend_entries(sheet)
    legend_columns = _legend_columns(list(entries), columns * width)
    foot = _LEGEND_ROW * math.ceil(len(entries) / legend_columns) + 0.08
    figure = Figure(figsize=(columns * width, rows * height + foot), dpi=_DPI)
    for k, panel in enumerate(sheet.panels):
        cell = k % columns * width, foot + (rows - 1 - k // columns) * height, width, height
        letter = f"({ascii_lowercase[k]})  " if len(sheet.panels) > 1 else ""
        _add_panel(figure, panel, cell, letter + panel.title)
    if entries:
        figure.legend(entries.values(), entries.keys(), loc="lower center", ncol=legend_columns,
                      frameon=False, borderaxespad=0.2, columnspacing=1.3, handletextpad=0.5)
    return figure


def figure_of(sheet: Sheet) -> Figure:
    """For a caller to show, change or save, whatever matplotlibrc says."""
    with matplotlib.style.context(["default", _STYLE]):
        figure = _layout(sheet)
        figure.set_dpi(_SCREEN_DPI)
        figure.draw_without_rendering()  # Ticks are made on demand, in the style of that moment.
    return figure


def _preview(png: Path) -> bytes:
    """A small copy for the page."""
    with Image.open(png) as image:
        size = [length * _PREVIEW_DPI // _DPI for length in image.size]
        small = image.convert("RGB").resize(size, Image.LANCZOS)
    few = small.quantize(256, Image.MAXCOVERAGE, dither=Image.NONE)
    # Each colour becomes the mean of its pixels, or a grey shade would get a tint.
    entries = np.asarray(few).ravel()
    counts = np.bincount(entries, minlength=256).clip(1)
    means = [np.bincount(entries, np.asarray(band).ravel(), 256) / counts for band in small.split()]
    few.putpalette(np.transpose(means).round().astype(np.uint8).tobytes())
    stream = io.BytesIO()
    few.save(stream, "PNG")
    return stream.getvalue()


def render(sheet: Sheet, folder: Path, stem: str, title: str) -> bytes:
    """Writes `stem`.png and `stem`.pdf, whatever matplotlibrc says, and returns a preview."""
    png = folder / f"{stem}.png"
    with matplotlib.style.context(["default", _STYLE]):
        figure = _layout(sheet)
        figure.savefig(png, dpi=_DPI, metadata={"Title": title, "Description": sheet.caption})
        figure.savefig(folder / f"{stem}.pdf",
                       metadata={"Title": title, "Subject": sheet.caption, "CreationDate": None})
    return _preview(png)
