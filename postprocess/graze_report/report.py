"""Writes the figures and the page of a result into a folder."""
from __future__ import annotations

import re
import unicodedata
from pathlib import Path
from typing import Callable, Iterable

from .figures import report_sheets
from .figures.beam import beam_sheets
from .figures.render import render
from .figures.sheet import Sheet
from .figures.zoom import with_details
from .notation import counted
from .page import Picture, page
from .page.alerts import find_alerts
from .result import Result
from .view import BEAM, View, plottable

_LONGEST_STEM = 50  # In characters, of up to four bytes each.


def file_stem(name: str, taken: set[str]) -> str:
    """Letters, digits and underscores from a name; unlike those taken, even ignoring case."""
    letters = re.sub(r"\W+", "_", unicodedata.normalize("NFC", name))
    stem = candidate = letters.strip("_")[:_LONGEST_STEM] or "study"
    copies = 1
    while candidate.casefold() in taken:
        copies += 1
        candidate = f"{stem}_{copies}"
    taken.add(candidate.casefold())
    return candidate


def _draw(sheets: Iterable[Sheet], folder: Path, stem: str, subject: str,
          outputs: Iterable[str] = ()) -> list[Picture]:
    taken: set[str] = set()
    endings = {"": ""} | {output: "-" + file_stem(output, taken) for output in outputs}
    pictures = []
    for sheet in sheets:
        name = f"{stem}-{sheet.name}{endings[sheet.output]}"
        preview = render(sheet, folder, name, f"{subject}: {sheet.name}")
        pictures.append(Picture(name, sheet.caption, preview, with_details(sheet).wide))
    return pictures


def write_report(result: Result, views: list[View], folder: Path,
                 say: Callable[[str], None]) -> None:
    alerts = find_alerts(result)
    folder.mkdir(parents=True, exist_ok=True)
    taken = {"model"}
    studies = []
    for view in views:
        name = view.study.name
        pictures = _draw(report_sheets(view), folder, file_stem(name, taken),
                         f"{view.study.title or name} ({view.settings()})",
                         plottable(result, view.study))
        say(f"{name}: {counted(len(pictures), 'figure')}")
        studies.append((view, pictures))
    of_model = _draw(beam_sheets(result) if result.model == BEAM else [], folder, "model", BEAM)
    text, left_out = page(result, alerts, studies, of_model)
    (folder / "index.html").write_text(text, encoding="utf-8", errors="replace")
    for line in left_out:
        say(f"left out: {line}")
    for warning in filter(None, (alerts.unchecked, alerts.mismatch)):
        say(f"warning: {warning}")
    for view in views:
        if sentence := alerts.unfollowed.get(view.study.name):
            say(f"{view.study.name}: {sentence}")
    if alerts.headline:
        say(f"warning: {alerts.headline} The page lists them first.")
    say(f"wrote {folder / 'index.html'}")
