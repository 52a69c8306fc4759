"""Python's values as the YAML that the program reads, and its complaints in terms of their keys."""
from __future__ import annotations

import json
import numbers
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Set
from decimal import Decimal
from typing import Any

import numpy as np

from .errors import InputError

_DEEPEST = 32  # Beyond the program's limit. It ends a dict that holds itself.
_MATRIX_KEYS = ("mass", "stiffness", "damping", "loads")  # Of a structure.
_FILE_KEYS = ("file", "vector", "base")  # Within those.


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _entries(mapping: Mapping[Any, Any], place: str) -> Iterator[tuple[str, Any, str]]:
    """Each key as YAML, its value, and the place of that value."""
    for key, value in mapping.items():
        if not isinstance(key, (str, numbers.Real)):
            raise InputError(f"{place}: a key must be text or a number, not {key!r}")
        yield _quoted(str(key)), value, f"{place}[{str(key) if isinstance(key, str) else key!r}]"


def _inline(value: Any, place: str, depth: int = 0) -> str:
    """The value on one line. `place` is how Python would refer to it."""
    if depth > _DEEPEST:
        raise InputError(f"{place}: this is nested too deeply, or holds itself")
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if value is None:
        return "none"
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, str):
        return _quoted(value)
    if isinstance(value, os.PathLike):
        return _quoted(os.fsdecode(os.path.abspath(os.path.expanduser(value))))
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, np.floating):  # The fewest digits of its own precision: 0.1 stays 0.1.
        return repr(float(np.format_float_scientific(value)))
    if isinstance(value, (numbers.Real, Decimal)):
        return repr(float(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_inline(each, inner, depth + 1)}"
                               for key, each, inner in _entries(value, place)) + "}"
    if isinstance(value, Iterable) and not isinstance(value, (Set, bytes)):
        return "[" + ", ".join(_inline(each, f"{place}[{k}]", depth + 1)
                               for k, each in enumerate(value)) + "]"
    hint = ("write a list or a dict" if isinstance(value, Set) else
            "write a real number, text, a list or a dict; an expression is text")
    raise InputError(f"{place}: a study cannot hold a {type(value).__name__}; {hint}")


def _lines(mapping: Mapping[Any, Any], place: str, depth: int) -> Iterator[tuple[str, str]]:
    """A line for each key, with its place."""
    for key, value, inner in _entries(mapping, place):
        if isinstance(value, Mapping) and value and depth < _DEEPEST:
            yield f"{'  ' * depth}{key}:", inner
            yield from _lines(value, inner, depth + 1)
        else:
            yield f"{'  ' * depth}{key}: {_inline(value, inner, depth + 1)}", inner


def _with_whole_paths(value: Any, key: str, depth: int = 0) -> Any:
    """What a structure has under this key, with its files' names leading from the root."""
    if depth > _DEEPEST:
        return value
    if isinstance(value, str):
        is_word = value == "none" or (key == "base" and len(value) == 1)  # Or a direction.
        return value if is_word else os.path.abspath(value)
    if isinstance(value, Mapping):
        return {inner: _with_whole_paths(each, inner, depth + 1)
                if inner in (_MATRIX_KEYS if key == "structure" else _FILE_KEYS) else each
                for inner, each in value.items()}
    if isinstance(value, (list, tuple)) and key in _MATRIX_KEYS:
        return [_with_whole_paths(each, key, depth + 1) if isinstance(each, (str, Mapping))
                else each for each in value]
    return value


class StudyText:
    """A dict as a study file, with its keys in their order."""

    def __init__(self, study: Mapping[str, Any]) -> None:
        rig = study.get("rig")
        if isinstance(rig, str) and rig != "none":  # The program would look beside the file.
            study = {**study, "rig": os.path.abspath(rig)}
        model = study.get("model")
        if isinstance(model, Mapping) and isinstance(model.get("structure"), Mapping):
            structure = _with_whole_paths(model["structure"], "structure")
            study = {**study, "model": {**model, "structure": structure}}
        lines = list(_lines(study, "study", 0))
        self.text = "".join(f"{line}\n" for line, _ in lines) or "{}\n"
        self._places = {str(k): place for k, (_, place) in enumerate(lines, 1)}

    def in_own_terms(self, message: str, file: str) -> str:
        """The program's message, with keys in place of the file that held the text."""
        return re.sub(re.escape(file) + r"(?::(\d+)(?::\d+)?)?",
                      lambda found: self._places.get(found[1], "study"), message)


def assignments(overrides: Mapping[str, Any]) -> list[str]:
    """As the program's --set takes them."""
    if not isinstance(overrides, Mapping):
        raise InputError(f"overrides must be a dict such as {{'xi': 0.05}}, not {overrides!r}")
    return [f"{key}={_inline(value, f'overrides[{key!r}]')}" for key, value in overrides.items()]
