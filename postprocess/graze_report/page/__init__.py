"""The HTML page: one file that loads nothing. The template escapes every text from the result."""
from __future__ import annotations

import base64
import hashlib
from dataclasses import dataclass
from importlib import resources
from urllib.parse import quote

import jinja2

from ..figures.measured import is_synthetic
from ..figures.style import ARROW, MOTIONS, NESTING, SYMBOLS
from ..notation import counted
from ..result import Result
from ..view import View
from . import summary
from .alerts import Alerts
from .equations import equations
from .explorer import MOST_OUTPUTS, explorer

MOST_SECTIONS = 500  # Behind all the sliders of a page. Each output of a section counts as one.
_SCRIPTS = ("svg.js", "plot.js", "tongue.js", "page.js")
_LONGEST_INPUT = 50_000


@dataclass(frozen=True)
class Picture:
    stem: str
    caption: str
    preview: bytes
    wide: bool

    @property
    def link(self) -> str:
        return quote(self.stem)

    @property
    def source(self) -> str:
        return "data:image/png;base64," + base64.b64encode(self.preview).decode()


def _resource(name: str) -> str:
    return resources.files(__name__).joinpath(name).read_text(encoding="utf-8")


def fair_shares(wanted: list[int], total: int) -> list[int]:
    """Equal shares, of at least one; what one does not need goes to the others."""
    shares = [0] * len(wanted)
    for served, k in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        shares[k] = max(1, min(wanted[k], total // (len(wanted) - served)))
        total -= shares[k]
    return shares


def page(result: Result, alerts: Alerts, studies: list[tuple[View, list[Picture]]],
         of_model: list[Picture]) -> tuple[str, list[str]]:
    """The page, and what it leaves out."""
    left_out = []
    if len(studies) < len(result.studies):
        left_out.append(f"{len(result.studies) - len(studies):,} of the {len(result.studies):,} "
                        "studies. --study NAME draws another.")
    shares = fair_shares([len(view.sections) * len(view.outputs[:MOST_OUTPUTS])
                          for view, _ in studies], MOST_SECTIONS)
    parts, explorers = [], []
    for (view, pictures), share in zip(studies, shares):
        data, shown = explorer(view, share)
        explorers.append(data)
        count = view.study.section_count
        if shown < count:
            left_out.append(f"{count - shown:,} of the {count:,} sections of {view.study.name}. "
                            "--at NAME=VALUE draws those at one value of a parameter.")
        if (unlisted := len(view.outputs) - MOST_OUTPUTS) > 0:
            left_out.append(f"{counted(unlisted, 'output')} of {view.study.name}, from its menu. "
                            "--plot NAME puts one first.")
        parts.append({"name": view.study.name, "title": view.study.title,
                      "description": view.study.description, "outputs": summary.outputs(view),
                      "asked": summary.asked(view),
                      "found": summary.found(view), "settings": view.settings(),
                      "verdicts": summary.verdicts(view), "pictures": pictures,
                      "notes": view.study.notes, "off_curves": len(view.off_curves["kind"]) > 0,
                      "verdict_listing": summary.verdict_listing(view),
                      "listings": summary.listings(view), "shown": shown, "count": count})
    script = "\n".join(map(_resource, _SCRIPTS))
    template = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined,
                                  trim_blocks=True).from_string(_resource("page.html"))
    return template.render(
        result=result, alerts=alerts, left_out=left_out, studies=parts, of_model=of_model,
        sections=counted(sum(study.section_count for study in result.studies.values()), "section"),
        synthetic=is_synthetic(result), longest_input=_LONGEST_INPUT, equations=equations(result),
        extra=summary.extra_listings(result), code_spans=summary.code_spans,
        data={"studies": explorers, "symbols": SYMBOLS, "arrow": ARROW, "motions": MOTIONS,
              "nesting": NESTING},
        style=_resource("page.css"), script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    ), left_out
