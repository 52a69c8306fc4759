"""What graze listed for a case, made dimensionless, and written for judge/listing.cpp."""
from dataclasses import dataclass, field

import h5py
import numpy as np

GOOD_ENDS = ("window", "closed", "junction", "chatter")


@dataclass
class Point:
    varied: float  # the parameter of `vary`
    second: float  # that of `loci`
    stable: int
    first_sample: int
    samples: int

    def __str__(self):
        return (f"{self.varied:.17g} {self.second:.17g} {self.stable:d} {self.first_sample} "
                f"{self.samples}")


@dataclass
class Curve:
    kind: str
    periods: int
    symmetric: int
    points: list
    junctions: tuple = (0, 0)  # whether its first and its last point lie on another curve
    closed: int = 0


@dataclass
class Special:
    kind: str
    curve: int
    place: int
    point: Point


@dataclass
class Listing:
    samples: np.ndarray  # a phase and the states in each row
    curves: list
    specials: list
    doubts: list = field(default_factory=list)  # graze's own, and its early ends


def names(column):
    meanings = column.attrs["flag_meanings"]
    meanings = (meanings.decode() if isinstance(meanings, bytes) else meanings).split()
    return [meanings[value] for value in column[:]]


def columns(group, *wanted):
    """An empty table may lack the columns that refer to orbits."""
    return {name: group[name][:] if name in group else np.empty(0, int) for name in wanted}


class Reader:
    def __init__(self, case, file):
        self.case, self.file = case, file
        self.parameters = list(file["special/parameter"].asstr()[:])
        self.units = np.array([case.unit(name) for name in self.parameters])

    def points(self, parameters, stable, first_samples, samples):
        """`parameters` has a row for each point, in the study file's units."""
        values = parameters / self.units
        varied = values[:, self.parameters.index(self.case.vary[0])]
        second = values[:, self.parameters.index(self.case.loci[0])] if self.case.loci else None
        fields = varied, 0 * varied if second is None else second, stable, first_samples, samples
        return [Point(*row) for row in zip(*(column.tolist() for column in fields))]

    def curves(self):
        group = self.file["curves"]
        curves = columns(group, "first_point", "points", "free", "parameters", "periods",
                         "symmetric")
        tables = {name: columns(self.file[name], "coordinates", "stable", "first_sample", "samples")
                  for name in ("branches", "loci")}
        ends = list(zip(names(group["start_reason"]), names(group["end_reason"])))
        for i, kind in enumerate(names(group["kind"])):
            table = tables["branches" if kind == "branch" else "loci"]
            rows = curves["first_point"][i] + np.arange(curves["points"][i])
            parameters = np.tile(curves["parameters"][i], (len(rows), 1))
            free = curves["free"][i][curves["free"][i] >= 0]
            parameters[:, free] = table["coordinates"][rows, :len(free)]
            points = self.points(parameters, table["stable"][rows], table["first_sample"][rows],
                                 table["samples"][rows])
            yield Curve(kind, int(curves["periods"][i]), int(curves["symmetric"][i]), points,
                        tuple(int(end == "junction") for end in ends[i]),
                        int(ends[i][0] == "closed"))

    def specials(self):
        group = self.file["special"]
        table = columns(group, "curve", "point", "parameters", "first_sample", "samples")
        points = self.points(table["parameters"], 0 * table["curve"], table["first_sample"],
                             table["samples"])
        return map(Special, names(group["kind"]), table["curve"], table["point"], points)

    def samples(self):
        orbits = self.file["orbits"]
        units = [self.case.unit(state) for state in self.case.model.states]
        return np.column_stack([orbits["phase"][:], orbits["states"][:] / units])

    def doubts(self):
        curves, messages = self.file["curves"], self.file["messages/text"].asstr()[:]
        for end in ("start", "end"):
            for reason, row in zip(names(curves[f"{end}_reason"]), curves[f"{end}_message"][:]):
                if reason not in GOOD_ENDS:
                    yield f"{reason}: {messages[row]}" if row >= 0 else reason
        yield from self.file["doubts/message"].asstr()[:]


def read_result(case, path):
    with h5py.File(path, "r") as file:
        reader = Reader(case, file)
        return Listing(reader.samples(), list(reader.curves()), list(reader.specials()),
                       list(reader.doubts()))


def judge_input(case, listing):
    """Words, but for the samples, which are raw doubles."""
    model = case.model
    values = case.parameters | model.constants
    varied, *ends = case.vary
    rest = [1, *(model.rest(values | {varied: end}) for end in ends)] if model.rest else [0]
    head = [model.equations, len(model.states), len(values),
            *(f"{name} {value}" for name, value in values.items()),
            *case.vary, case.loci[0] if case.loci else "none", *rest, case.switch_depth,
            len(listing.samples)]
    tail = [len(listing.curves)]
    for curve in listing.curves:
        tail += [curve.kind, curve.periods, curve.symmetric, curve.closed, *curve.junctions,
                 len(curve.points), *curve.points]
    tail.append(len(listing.specials))
    for special in listing.specials:
        tail += [special.kind, special.curve, special.place, special.point]
    head, tail = ("".join(f"{word}\n" for word in words).encode() for words in (head, tail))
    return head + np.ascontiguousarray(listing.samples, float).tobytes() + tail
