"""The columns of a result file, decoded and read on demand. No other module knows HDF5."""
from __future__ import annotations

from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, BinaryIO, Dict, Iterator

import h5py
import numpy as np
import numpy.typing as npt

from .checksums import Damage, read_checksums

FORMAT = "graze result"
FORMAT_VERSION = 1
EVERY_ROW = slice(None)
# `parameters` and `derived` stand for several columns each.
TABLE_COLUMNS = {
    "special": "study kind section curve point parameters amplitude derived error periods stable",
    "curves": "study kind section curve parameters points closed periods symmetric depth "
              "start_reason end_reason start_message end_message",
    "sections": "study section parameters",
    "robustness": "study verdict section parameters amplitude derived limit distance "
                  "settled_log10_p reason",
    "doubts": "study message",
    "attractors": "study kind section parameters periods amplitude derived share lyapunov curve "
                  "starts key",
}
# A parameter of such a name gives way in `attractors` only, and keeps it in the other tables.
OWN_TO_ATTRACTORS = ("share", "lyapunov", "starts", "key")

Array = npt.NDArray[Any]
Table = Dict[str, Array]


class ResultError(Exception):
    """The file cannot be read as a result. The message is one line that names it and the cause."""


def rows_of(table: Table, rows: Array | slice) -> Table:
    return {name: column[rows] for name, column in table.items()}


def _plain(attribute: Any) -> Any:
    """An attribute as a Python number or string."""
    if isinstance(attribute, (np.ndarray, np.generic)) and attribute.size == 1:
        attribute = attribute.item()
    return attribute.decode(errors="replace") if isinstance(attribute, bytes) else attribute


def _as_typed(parameter: Array, divisor: Array) -> Array:
    """The quotient, rounded where that explains the parameter: 0.0475, not 0.04749999999999999."""
    quotient = parameter / divisor
    values, places = np.unique(quotient, return_inverse=True)
    rounded = np.array([float(f"{value:.15g}") for value in values.tolist()])[places]
    return np.where(rounded * divisor == parameter, rounded, quotient)


def _open_bytes(path: Path) -> BinaryIO:
    if not path.is_file():
        cause = "not a regular file" if path.exists() else "no such file"
        raise ResultError(f"{path}: {cause}; give the file that `graze run` wrote")
    try:
        return path.open("rb")
    except OSError as error:
        raise ResultError(f"{path}: {error.strerror}") from error


def _damaged(path: Path, damage: object) -> ResultError:
    return ResultError(f"{path}: the file is damaged: {damage}; copy or compute it again")


def _open(path: Path) -> h5py.File:
    if not h5py.is_hdf5(path):
        raise ResultError(f"{path}: not a graze result (not an HDF5 file)")
    try:
        return h5py.File(path, "r")
    except OSError:
        pass  # Some network file systems cannot lock. A result never changes, so none is needed.
    try:
        return h5py.File(path, "r", locking=False)
    except OSError as error:
        raise ResultError(f"{path}: the file is truncated or damaged; copy it again") from error


class Store:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._datasets: dict[str, h5py.Dataset] = {}
        self._whole: dict[tuple[str, str], Array] = {}
        with ExitStack() as opened:
            self._bytes = opened.enter_context(_open_bytes(path))
            try:
                self._checksums = read_checksums(self._bytes)
                if self._checksums:
                    self._checksums.check_structure()
            except (Damage, OSError) as damage:
                raise _damaged(path, damage) from None
            self._file = opened.enter_context(_open(path))
            with self._reading("its attributes"):
                self.attributes = {name: _plain(value) for name, value in self._file.attrs.items()}
            self._check_format()
            opened.pop_all()
        self.checksummed = self._checksums is not None

    def close(self) -> None:
        self._file.close()
        self._bytes.close()

    def __del__(self) -> None:
        if hasattr(self, "_bytes"):
            self._bytes.close()

    def _check_format(self) -> None:
        version = self.attributes.get("format_version")
        if str(self.attributes.get("format")) != FORMAT or not isinstance(version, int):
            raise ResultError(f"{self.path}: an HDF5 file, but not a graze result")
        if version > FORMAT_VERSION:
            raise ResultError(f"{self.path}: result format {version} is newer than this "
                              f"graze-report reads ({FORMAT_VERSION}); update graze-report")

    @contextmanager
    def _reading(self, what: str) -> Iterator[None]:
        if not self._file:
            raise ResultError(f"{self.path}: the result has been closed")
        try:
            yield
        except Damage as damage:
            raise _damaged(self.path, f"in {what}, {damage}") from None
        except (OSError, LookupError, RuntimeError, TypeError, ValueError) as error:
            raise ResultError(f"{self.path}: the file is damaged: cannot read {what}") from error

    def members(self, group: str) -> list[str]:
        with self._reading(group):
            return list(self._file[group])

    def has(self, name: str) -> bool:
        """Older files lack some groups and columns."""
        with self._reading(name):
            return name in self._file

    def attribute(self, group: str, name: str) -> Any:
        with self._reading(group):
            return _plain(self._file[group].attrs[name])

    def read(self, group: str, column: str, rows: slice = EVERY_ROW) -> Array:
        """Part of a column. Text and enums come as strings."""
        name = f"{group}/{column}"
        with self._reading(name):
            if name not in self._datasets:  # An open dataset keeps its chunk cache.
                self._datasets[name] = self._file[name]
            dataset = self._datasets[name]
            if rows.stop is not None and not 0 <= rows.start <= rows.stop <= len(dataset):
                raise IndexError(rows)
            if dataset.dtype == object:
                return np.array(dataset.asstr("utf-8", "replace")[rows], dtype=object)
            self._check(dataset, rows)
            values: Array = dataset[rows]
            if dataset.dtype.itemsize == 1 and "flag_meanings" in dataset.attrs:
                values = np.array(_plain(dataset.attrs["flag_meanings"]).split(), object)[values]
            return values

    def _check(self, dataset: h5py.Dataset, rows: slice) -> None:
        first, end, _ = rows.indices(len(dataset))
        offset = dataset.id.get_offset()
        if self._checksums and first < end and offset is not None:
            row = dataset.id.get_storage_size() // len(dataset)
            self._checksums.check(offset + first * row, offset + end * row)

    def whole(self, group: str, column: str) -> Array:
        """A column that is kept for the next call: not for the tables with a row a point."""
        if (group, column) not in self._whole:
            self._whole[group, column] = self.read(group, column)
            self._whole[group, column].flags.writeable = False
        return self._whole[group, column]

    def messages(self, rows: Array) -> Array:
        """The texts at these rows of `messages`; -1 gives an empty one."""
        with self._reading("messages"):
            texts: Array = np.append(self.whole("messages", "text"), "")[rows]
            return texts

    @cached_property
    def derived(self) -> list[str]:
        return list(self.read("derived", "name"))

    @cached_property
    def wraps(self) -> dict[str, float]:
        """Each of the derived columns that is an output, with the step by which it jumps, or 0."""
        if not self.has("derived/output"):
            return {}
        columns = (self.read("derived", column).tolist() for column in ("name", "output", "wrap"))
        return {name: wrap for name, output, wrap in zip(*columns) if output}

    @cached_property
    def taken_headings(self) -> set[str]:
        return {*self.derived, *" ".join(TABLE_COLUMNS.values()).split()} - {*OWN_TO_ATTRACTORS}

    @cached_property
    def parameters(self) -> list[str]:
        """The model's parameters. As in exports, one named like a column is `parameter.NAME`."""
        return [f"parameter.{name}" if name in self.taken_headings else name
                for name in self.read("studies", "parameter")]

    @cached_property
    def aliases(self) -> dict[str, tuple[str, str]]:
        """Each alias, with the parameter and the divisor whose quotient it is."""
        columns = (self.read("aliases", column) for column in ("name", "parameter", "divisor"))
        with self._reading("aliases"):
            return {name: (self.parameters[parameter], self.parameters[divisor])
                    for name, parameter, divisor in zip(*columns)}

    @cached_property
    def angles(self) -> list[str]:
        return list(self.read("curves", "angle")) if self.has("curves/turns") else []

    def turns(self, group: str, rows: slice) -> Table:
        """A column for each angle."""
        return dict(zip(self.angles, self.read(group, "turns", rows).T)) if self.angles else {}

    def named(self, parameters: Array) -> Table:
        """A column for each parameter and alias, from rows of parameter values."""
        table = dict(zip(self.parameters, parameters.T))
        for alias, (parameter, divisor) in self.aliases.items():
            table[alias] = _as_typed(table[parameter], table[divisor])
        return table


class RowIndex:
    """Finds the rows that hold a key, in logarithmic time."""

    def __init__(self, keys: Array) -> None:
        self._order = np.argsort(keys, kind="stable")
        self._keys = keys[self._order]

    def __getitem__(self, key: int) -> Array:
        first, last = np.searchsorted(self._keys, np.array([key, key + 1], self._keys.dtype))
        return self._order[first:last]
