"""How a study is shown: under which names, along which axis, and which of its sections."""
from __future__ import annotations

import copy
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Callable, Mapping, Sequence

import numpy as np

from .curve import CHATTER, ORDINARY_ENDS, Curve
from .notation import SMOOTHING, literal, plain, plain_values, tex, tex_values
from .result import Result
from .sampling import coarse_grid, group_numbers, representatives, spread
from .store import Array, Table, rows_of
from .study import NO_SECTION, Section, Study
from .tables import TURNS

BEAM = "impacting_beam"
PEAK, BACKBONE = "peak", "peak_locus"
_MOST_IN_TITLE = 4
_LONGEST_LABEL = 32  # An output's expression is left to the caption if its label would be longer.
_IF_TURNING = ", or half swing if turning"


@dataclass(frozen=True)
class Family:
    """The sections that differ in the parameter `along` only, in its order."""

    along: str | None
    fixed: dict[str, float]  # The other axes of the grid.
    sections: Array


def ended_early(curves: Table) -> Array:
    early: Array = ~(np.isin(curves["start_reason"], ORDINARY_ENDS)
                     & np.isin(curves["end_reason"], ORDINARY_ENDS))
    return early


def ran_into_chatter(curves: Table) -> Array:
    chatter: Array = (curves["start_reason"] == CHATTER) | (curves["end_reason"] == CHATTER)
    return chatter


def agreeing(table: Table, values: Mapping[str, float]) -> Table:
    """The rows in which each of these parameters has this value, or either is free (NaN)."""
    keep = np.ones(len(table["study"]), dtype=bool)
    for name, value in values.items():
        if not math.isnan(value):
            keep &= np.isnan(table[name]) | np.isclose(table[name], value, rtol=1e-13, atol=0)
    return table if keep.all() else rows_of(table, keep)


def plottable(result: Result, study: Study) -> list[str]:
    """What a response can show: the amplitude, the beam's at its sensor, and the outputs."""
    at_sensor = "a_l" in result.derived and "a_l" not in result.outputs
    return ["amplitude", *["a_l"] * at_sensor, *study.outputs]


class View:
    def __init__(self, result: Result, study: Study, at: Mapping[str, float] | None = None,
                 output: str | None = None) -> None:
        """`at` narrows the grid of sections to the values nearest to these. `output` is shown in
        place of the amplitude."""
        self.result = result
        self.study = study
        self.grid = study.table("sections")
        self.x = study.vary.name
        self.axes = study.axes
        windows = study.vary, study.loci, study.cusp_loci
        self.changing = {*self.axes, *(each.name for each in windows if each)}
        self._aliases = {self.parameter(name): name for name in self.changing & {*result.aliases}}
        # The sensor's amplitude belongs with the sensor's forcing, and with a rig's millimetres.
        at_sensor = "a_l" in {*result.derived} - {*result.outputs} and (
            self._aliases or "response_mm" in result.derived)
        self.usual = "a_l" if at_sensor else "amplitude"
        self.y = output or self.usual
        if self.y not in plottable(result, study):
            raise ValueError(f"study {study.name!r} has no output {output!r}; there are "
                             + ", ".join(plottable(result, study)))
        self.at = {name: self._nearest(name, value) for name, value in (at or {}).items()
                   if self.name(self.parameter(name)) in self.axes}
        self.sections = agreeing(self.grid, self.at)["section"]
        self.beside: list[View] = []  # The same study in other results, to be drawn with it.

    def showing(self, output: str) -> View:
        """The same in another output. Nothing that is cached depends on it."""
        other = copy.copy(self)
        other.y = output
        return other

    @property
    def outputs(self) -> list[str]:
        """Those of the report: the one shown, the usual amplitude, and the study's own. The
        sensor's amplitude is among them if it may have been measured."""
        compared = "comparison" in self.result.extra_tables and self.usual == "amplitude"
        others = plottable(self.result, self.study) if compared else self.study.outputs
        return list(dict.fromkeys([self.y, self.usual, *others]))

    @property
    def shows_amplitude(self) -> bool:
        return self.y not in self.result.outputs

    @property
    def shows_peaks(self) -> bool:
        """A peak is a maximum of one output only. The sensor's amplitude rises with the other."""
        return self.study.peaks == self.y or (
            self.shows_amplitude and self.study.peaks in ("amplitude", self.usual))

    def _nearest(self, name: str, value: float) -> float:
        values = self.grid[name]
        return float(values.max() if value == math.inf else values[np.abs(values - value).argmin()])

    def name(self, parameter: str) -> str:
        return self._aliases.get(parameter, parameter)

    def parameter(self, name: str) -> str:
        return self.result.aliases[name][0] if name in self.result.aliases else name

    def scale(self, name: str) -> float:
        """The parameter over its shown value."""
        aliases = self.result.aliases
        return float(self.grid[aliases[name][1]][0]) if name in aliases else 1.0

    @property
    def x_range(self) -> tuple[float, float]:
        return self.study.vary.low / self.scale(self.x), self.study.vary.high / self.scale(self.x)

    def stops(self, section: Section) -> tuple[float, ...]:
        """The first state's values at the stops. Older results of the beam do not list them."""
        return (-1.0, 1.0) if self.result.model == BEAM else section.stops

    def stop_levels(self, sections: Sequence[Section]) -> list[float]:
        """The amplitudes at the distance of a stop from 0, which all these sections share."""
        if not (self.shows_amplitude and sections):
            return []
        levels = ({abs(stop) for stop in self.stops(section) if stop} for section in sections)
        return sorted(set.intersection(*levels))

    @cached_property
    def turning(self) -> bool:
        """Whether the first state turns in some motion, whose amplitude is then another measure."""
        heading = TURNS + self.result.states[0]
        return any(np.any(table.get(heading, 0)) for table in (self.curves, self.off_curves))

    @cached_property
    def expressions(self) -> dict[str, str]:
        """Of the study's outputs, as they were typed."""
        texts = dict(zip(self.result.derived, self.study._store.whole("derived", "description")))
        return {name: " ".join(texts[name].split()) for name in self.study.outputs}

    def _label(self, symbol: Callable[[str], str], text: Callable[[str], str]) -> str:
        if self.shows_amplitude:
            state = "a_l" if self.y == "a_l" else str(self.result.states[0])
            gap = " " * (len(state) > 1 and tex(state) == state)  # Or a bar reads as a letter l.
            return f"max |{gap}{symbol(state)}{gap}|" + _IF_TURNING * self.turning
        expression = self.expressions[self.y].replace("'", "′")
        fits = len(self.y) + len(expression) <= _LONGEST_LABEL
        return symbol(self.y) + f" = {text(expression)}" * fits

    @property
    def plain_y(self) -> str:
        return self._label(plain, str)

    @property
    def tex_y(self) -> str:
        return self._label(tex, literal)

    def table(self, name: str) -> Table:
        return agreeing(self.study.table(name), self.at)

    @cached_property
    def curves(self) -> Table:
        return self.table("curves")

    @cached_property
    def attractors(self) -> Table:
        table = self.study.table("attractors")
        return rows_of(table, np.isin(table["section"], self.sections))

    @cached_property
    def off_curves(self) -> Table:
        """The motions that lie on no curve."""
        return rows_of(self.attractors, self.attractors["curve"] < 0)

    @cached_property
    def searched(self) -> int:
        """The number of sections in which time integration settled on some motion."""
        return len(np.unique(self.attractors["section"]))

    def per_section(self, sections: Array) -> Array:
        """How often each section of the grid occurs."""
        return np.bincount(sections[sections != NO_SECTION], minlength=self.study.section_count)

    @cached_property
    def isolas(self) -> Array:
        """For each section, its closed curves that no branch switch led to."""
        is_isola = (self.curves["closed"] == 1) & (self.curves["depth"] == 0)
        return self.per_section(self.curves["section"][is_isola])

    @cached_property
    def special_counts(self) -> Table:
        """For each kind that occurs, the number in each section."""
        special = self.study.table("special")
        return {kind: self.per_section(special["section"][special["kind"] == kind])
                for kind in sorted(set(special["kind"][special["section"] != NO_SECTION]))}

    @cached_property
    def _classes(self) -> Array:
        """Sections of a class have equally many isolas, early ends, ends in chatter and special
        points of a kind, and all or none of them have motions off the curves."""
        ends = [self.per_section(self.curves["section"][which(self.curves)])
                for which in (ended_early, ran_into_chatter)]
        off = self.per_section(self.off_curves["section"]) > 0
        return group_numbers([self.isolas, *ends, off, *self.special_counts.values()], len(off))

    def pick(self, sections: Array, most: int) -> list[Section]:
        chosen = sections[representatives(self._classes[sections], most)]
        return [self.study.section(index) for index in chosen]

    def values(self, axis: str) -> Array:
        values: Array = np.unique(self.grid[axis][self.sections])
        return values

    @cached_property
    def swept(self) -> list[str]:
        """The axes with more than one value."""
        return [axis for axis in self.axes if len(self.values(axis)) > 1]

    @cached_property
    def along(self) -> str | None:
        """The second parameter of the diagram: that of the loci, or else the longest axis."""
        second = self.name(self.study.loci.parameter) if self.study.loci else None
        if second in self.swept or not self.swept:
            return second
        return max(reversed(self.swept), key=lambda axis: len(self.values(axis)))

    @property
    def depth_axis(self) -> str | None:
        """`along`, if the sections differ in it and it changes the system, not its smoothing."""
        return self.along if self.along in self.swept and self.along != SMOOTHING else None

    def families(self, along: str | None, most: int) -> list[Family]:
        """At most `most`, on a coarser grid of the other axes."""
        others = {axis: self.values(axis) for axis in self.swept if axis != along}
        counts = coarse_grid([len(values) for values in others.values()], most)
        families = [Family(along, {}, self.sections)]
        if along:
            order = np.argsort(self.grid[along][self.sections], kind="stable")
            families = [Family(along, {}, self.sections[order])]
        for (axis, values), count in zip(others.items(), counts):
            families = [Family(along, {**each.fixed, axis: float(value)},
                               each.sections[self.grid[axis][each.sections] == value])
                        for each in families for value in values[spread(len(values), count)]]
        return families

    @cached_property
    def locus_table(self) -> Table:
        return rows_of(self.curves, (self.curves["kind"] != "branch") & (self.curves["points"] > 0))

    def loci(self, family: Family, most: int) -> list[Curve]:
        """The loci that go with a family, those that run along it first."""
        table = agreeing(self.locus_table, family.fixed)
        rows = table["curve"]
        if family.along:
            rows = rows[np.argsort(~np.isnan(table[family.along]), kind="stable")]
        return [self.study.curve(row) for row in rows[:most]]

    def shows(self, locus: Curve) -> bool:
        """Whether it belongs over the responses."""
        return locus.kind != BACKBONE or self.shows_peaks

    def backbones(self, sections: Sequence[Section], most: int) -> list[Curve]:
        """The loci of peaks whose fixed parameters are those of one of these sections."""
        if not self.shows_peaks:
            return []
        table = rows_of(self.locus_table, self.locus_table["kind"] == BACKBONE)
        rows = {row for each in sections for row in agreeing(table, each.parameters)["curve"]}
        return [self.study.curve(row) for row in sorted(rows)[:most]]

    def runs_along(self, locus: Curve, family: Family) -> bool:
        return {self.name(each) for each in locus.free} == {self.x, family.along}

    def title(self, values: Mapping[str, float]) -> str:
        """The values that set a panel apart from the others of this study."""
        return tex_values({axis: values[axis] for axis in self.axes[-_MOST_IN_TITLE:]
                           if not math.isnan(values.get(axis, math.nan))})

    def settings(self) -> str:
        """The parameters that all sections share, for a caption."""
        names = (self.name(parameter) for parameter in self.result.parameters)
        return plain_values({name: self.grid[name][self.sections[0]] for name in names
                             if name not in (self.x, *self.swept)})
