"""Which studies a report draws, and which part of each."""
from __future__ import annotations

import difflib
from typing import Mapping, Sequence

from .result import Result
from .view import View, plottable

MOST_STUDIES = 30
MOST_BESIDE = 6


class SelectionError(Exception):
    """The options name something that the result does not hold."""


def _choices(typed: str, known: Sequence[str]) -> str:
    close = difflib.get_close_matches(typed, known, 1)
    if close:
        return f"did you mean {close[0]!r}?"
    listed = ", ".join(map(repr, known[:MOST_STUDIES])) + (", ..." * (len(known) > MOST_STUDIES))
    return f"there are {listed}" if known else "there are none"


def select(result: Result, names: Sequence[str], at: Mapping[str, float],
           output: str | None = None) -> list[View]:
    """The studies of these names, or else the first ones. Those that have `output` show it."""
    for name in names:
        if name not in result.studies:
            raise SelectionError(f"--study: {result.path} has no study {name!r}; "
                                 + _choices(name, list(result.studies)))
    chosen = list(dict.fromkeys(names)) or list(result.studies)[:MOST_STUDIES]
    outputs = {name: plottable(result, result.studies[name]) for name in chosen}
    known = list(dict.fromkeys(each for own in outputs.values() for each in own))
    if output is not None and output not in known:
        cause = ("has no value in the studies that are drawn" if output in result.outputs
                 else "is not an output")
        raise SelectionError(f"--plot: {output!r} {cause}; " + _choices(output, known))
    views = [View(result, result.studies[name], at, output if output in outputs[name] else None)
             for name in chosen]
    for name in at:
        if not any(name in view.at for view in views):
            axes = list(dict.fromkeys(axis for view in views for axis in view.axes))
            raise SelectionError(f"--at: {name!r} is not a parameter of the sections; "
                                 + _choices(name, axes))
    return views


def put_beside(views: Sequence[View], others: Sequence[Result]) -> None:
    """Gives each view the study of its name in each other result, if that has the same axes."""
    if len(others) > MOST_BESIDE:
        raise SelectionError(f"--beside: at most {MOST_BESIDE} results can be told apart")
    names = [views[0].result.path.stem]
    for other in others:
        if other.path.stem in names:
            raise SelectionError(f"--beside: results are known by their files' names, and two are "
                                 f"named {other.path.stem!r}")
        names.append(other.path.stem)
        fitting = [view for view in views if _can_share_axes(view, other)]
        if not fitting:
            first = views[0]
            raise SelectionError(f"--beside: {other.path} has no study like those drawn, such as "
                                 f"{first.study.name!r} with {first.y} over {first.x}")
        for view in fitting:
            view.beside.append(View(other, other.studies[view.study.name], view.at, view.y))


def _can_share_axes(view: View, other: Result) -> bool:
    study = other.studies.get(view.study.name)
    return (study is not None and view.x in (study.vary.name, study.vary.parameter)
            and view.y in plottable(other, study))
