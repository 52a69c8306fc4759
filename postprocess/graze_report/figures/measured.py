"""The measured points that `graze compare` put into a result."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Sequence

import numpy as np

from ..result import Result
from ..sampling import spread
from ..store import Array, Table
from ..view import View, plottable
from .sheet import Marks
from .style import MEASURED

_MOST_POINTS = 5000  # In one panel.
_MOST_SECTIONS = 12
# A parameter or an output of such a name has a prefix in the table.
_OWN_COLUMNS = ("study", "line", "section", "branch", "distance", "file")


def is_synthetic(result: Result) -> bool:
    return ("measurements" in result.extra_tables
            and bool(result.table("measurements")["synthetic"].any()))


@dataclass(frozen=True)
class Measured:
    label: str
    section: Array
    branch: Array
    distance: Array
    parameters: Table  # Those that were measured, under the result's names.
    outputs: Table

    def marks(self, columns: Sequence[str], chosen: Array) -> list[Marks]:
        """Nothing if one of the columns was not measured."""
        values = {"distance": self.distance} | self.parameters | self.outputs
        if not set(columns) <= set(values):
            return []
        points = np.column_stack([values[column][chosen] for column in columns])
        return [Marks(points[spread(len(points), _MOST_POINTS)], MEASURED, label=self.label)]


def _column(table: Table, prefix: str, name: str) -> Array | None:
    name = name.removeprefix(prefix)
    return table.get(prefix + name, None if name in _OWN_COLUMNS else table.get(name))


def _middle(view: View, output: str, sections: Array) -> float:
    """Of the output's range on the curves of some of these sections."""
    curves = (curve for index in sections[spread(len(sections), _MOST_SECTIONS)]
              for curve in view.study.section(index).curves)
    values = np.concatenate([[], *(curve[output] for curve in curves)])
    values = values[np.isfinite(values)]
    return float(values.min() + values.max()) / 2 if len(values) else 0.0


def measurements(view: View) -> Measured | None:
    """A phase is moved by whole turns to where the model's is."""
    result = view.result
    table = view.study.table("comparison") if "comparison" in result.extra_tables else {}
    if not len(table.get("section", ())):
        return None
    parameters = {name: values for name in (*result.parameters, *result.aliases)
                  if (values := _column(table, "parameter.", name)) is not None}
    outputs = {name: values for name in plottable(result, view.study)
               if (values := _column(table, "output.", name)) is not None
               and f"model_{name}" in table}
    for name, values in outputs.items():
        if wrap := result.wraps.get(name):
            middle = _middle(view, name, np.unique(table["section"]))
            outputs[name] = values - wrap * np.round((values - middle) / wrap)
    return Measured("synthetic measurements" if is_synthetic(result) else "measurements",
                    table["section"], table["branch"], table["distance"], parameters, outputs)
