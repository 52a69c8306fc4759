"""How names and numbers are written: as plain text for the page, and as mathtext for figures."""
from __future__ import annotations

import math
import re
from typing import Mapping

SMOOTHING = "log10_p"

_GREEK = dict(zip(
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi "
    "omega Gamma Delta Theta Lambda Sigma Phi Psi Omega".split(), "αβγδεζηθκλμνξρστφχψωΓΔΘΛΣΦΨΩ"))
_LETTERS = "A-Za-zΑ-ΡΣ-Ωα-ω"
_SYMBOL = re.compile(rf"({'|'.join(_GREEK)}|[{_LETTERS}])(?:_([{_LETTERS}0-9]+)|([0-9]+))?('*)")


def words(name: str) -> str:
    """A kind or a reason, such as `period_doubling`, in a sentence."""
    return "backbone" if name == "peak_locus" else name.replace("_", " ")


def plain(name: str) -> str:
    stem = name.rstrip("'")
    return "log₁₀ p" if name == SMOOTHING else _GREEK.get(stem, stem) + "′" * len(name[len(stem):])


def literal(text: str) -> str:
    """A user's text on one line, so that no part of it is taken for mathtext."""
    return " ".join(text.split()).replace("$", r"\$")


def tex(name: str) -> str:
    """A name that does not look like a symbol is set as it was typed."""
    if name == SMOOTHING:
        return r"$\log_{10}\,p$"
    symbol = _SYMBOL.fullmatch(name)
    if not symbol:
        return literal(name).replace("'", "′")
    letter = "\\" + symbol[1] if symbol[1] in _GREEK else symbol[1]
    subscript = symbol[2] or symbol[3]
    return (f"${letter}_{{{subscript}}}$" if subscript else f"${letter}$") + "′" * len(symbol[4])


def number(value: float, digits: int = 6) -> str:
    return "∞" if value == math.inf else f"{value:.{digits}g}"


def plain_values(values: Mapping[str, float]) -> str:
    return ", ".join(f"{plain(name)} = {number(value)}" for name, value in values.items())


def tex_values(values: Mapping[str, float]) -> str:
    return ", ".join(f"{tex(name)} = {number(value)}" for name, value in values.items())


def counted(count: int, noun: str) -> str:
    plural = noun[:-2] + "i" if noun.endswith("locus") else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"
