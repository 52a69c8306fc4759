"""Tables as the page prints them: text cells, and no more rows than a reader can use."""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Collection

import numpy as np

from ..notation import number, plain, words
from ..store import Table

MOST_ROWS = 200
_WORDED = ("kind", "verdict")
_ROUGH = ("error", "distance")


@dataclass(frozen=True)
class Listing:
    title: str
    headings: list[str]
    numeric: list[bool]
    rows: list[list[str]]
    total: int


def _cell(column: str, value: Any, digits: int) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else number(value, 3 if column in _ROUGH else digits)
    if column in ("section", "periods") and value == -1:
        return ""
    return words(value) if column in _WORDED or column.endswith("_reason") else str(value)


def listing(title: str, table: Table, without: Collection[str] = (),
            most: int = MOST_ROWS, digits: int = 9) -> Listing:
    columns = {name: values for name, values in table.items() if name not in without}
    cells = ([_cell(name, value, digits) for value in values[:most].tolist()]
             for name, values in columns.items())
    return Listing(title, [plain(name) for name in columns],
                   [np.issubdtype(values.dtype, np.number) for values in columns.values()],
                   [list(row) for row in zip(*cells)], len(next(iter(table.values()))))
