"""A model's equations for the page, from the study as graze resolved it.

graze writes that in a small part of YAML: plain or double-quoted scalars, `[...]`, `{...}`, and
maps with a line for each entry. So no YAML library is needed to read it back.
"""
from __future__ import annotations

import re
from typing import Any, Iterator

from ..result import Result
from ..view import BEAM

Rows = list[tuple[str, str]]  # What stands left of an equals sign, and right of it.

_MOST_NUMBERS = 16
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[][{},:]|[^][{},:" ][^][{},:"]*')
_OF_THE_BEAM = {
    "equations": [("x''", "H*free + (1 - H)*contact")],
    "where": [("free", "F - 2*xi*x' - x"),
              ("contact", "(1 + nu)*F - 2*xi*(1 + beta)*x' - (1 + alpha)*x + alpha*tanh(K*x)"),
              ("F", "I*Omega^2*cos(Omega*t)"),
              ("H", "1/(1 + (x^2)^p)")],
    "unsmoothed": [("H", "1 where |x| < 1, and otherwise 0"), ("tanh(K*x)", "sign(x)")]}


def _scalar(token: str) -> str:
    if not token.startswith('"'):
        return token
    return re.sub(r"\\(.)", lambda escape: " " if escape[1] == "n" else escape[1], token[1:-1])


def _value(token: str, rest: Iterator[str]) -> Any:
    if token not in ("[", "{"):
        return _scalar(token)
    items = []
    for each in rest:
        if each in ("]", "}"):
            break
        if each not in (",", ":"):
            items.append(_value(each, rest))
    return items if token == "[" else dict(zip(map(str, items[::2]), items[1::2]))


def _model(resolved: str) -> Any:
    """The value of the first key, which is `model`."""
    root: dict[str, Any] = {}
    maps = [root]  # Those that are open, by depth.
    for line in resolved.split("\n"):
        depth = (len(line) - len(line.lstrip(" "))) // 2
        tokens = _TOKEN.findall(line)
        if (root and not depth) or depth >= len(maps) or tokens[1:2] != [":"]:
            break
        value = _value(tokens[2], iter(tokens[3:])) if tokens[2:] else {}
        maps[depth][_scalar(tokens[0])] = value
        maps[depth + 1:] = [] if tokens[2:] else [value]
    return root.get("model")


def _size(value: Any) -> str | None:
    """In place of a matrix or a vector that is too large to be read on a line."""
    if not isinstance(value, list) or any(isinstance(each, dict) for each in value):
        return None
    if value and all(isinstance(row, list) and row and isinstance(row[0], str) for row in value):
        large = sum(map(len, value)) > _MOST_NUMBERS
        return f"a matrix of {len(value)} × {len(value[0])}" if large else None
    return f"{len(value)} numbers" if len(value) > _MOST_NUMBERS else None


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_inner(each)}" for key, each in value.items()) + "}"
    return ", ".join(map(_inner, value)) if isinstance(value, list) else str(value)


def _inner(value: Any) -> str:
    return _size(value) or (f"[{_text(value)}]" if isinstance(value, list) else _text(value))


def _rate(key: str) -> str:
    """A key that is a bare state stands for its rate."""
    return key if re.search("['/′″]", key) else f"d{key}/dt"


def equations(result: Result) -> dict[str, Rows]:
    """Groups of lines, by heading. A model that was written in C++ has none."""
    model = _model(str(result.attributes.get("input_resolved", "")))
    if not isinstance(model, dict):
        return _OF_THE_BEAM if result.model == BEAM else {}
    rates, definitions, structure = (model.pop(key, None)
                                     for key in ("equations", "define", "structure"))
    groups = {}
    if isinstance(structure, dict):
        forces = structure.pop("forces", {})
        groups["structure"] = [(key, _inner(value)) for key, value in structure.items()]
        groups["forces at"] = [(key, _text(value)) for key, value in (forces or {}).items()]
    if isinstance(rates, dict):
        groups["equations"] = [(_rate(key), _text(value)) for key, value in rates.items()]
    if isinstance(definitions, dict):
        groups["where"] = [(key, _text(value)) for key, value in definitions.items()]
    groups["with"] = [(key, _text(value)) for key, value in model.items()]
    return {heading: rows for heading, rows in groups.items() if rows}
