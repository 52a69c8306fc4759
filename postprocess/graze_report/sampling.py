"""Chooses a few of many things, so that a report's size does not grow with the result's."""
from __future__ import annotations

import math
from typing import Sequence

import numpy as np

from .store import Array


def spread(count: int, most: int) -> Array:
    """At most `most` of the indices below `count`, evenly: both ends, or the middle if only one."""
    if count <= most:
        return np.arange(count)
    if most == 1:
        return np.array([count // 2])
    return np.linspace(0, count - 1, most).round().astype(int)


def representatives(classes: Array, most: int) -> Array:
    """At most `most` indices, in order: the middle member of each class, rarest class first, and
    then an even spread. A narrow range of sections with an isola is not stepped over."""
    if len(classes) <= most:
        return np.arange(len(classes))
    labels, sizes = np.unique(classes, return_counts=True)
    rarest = labels[np.argsort(sizes, kind="stable")[:most]]
    members = (np.flatnonzero(classes == label) for label in rarest)
    chosen = np.array([each[len(each) // 2] for each in members])
    others = np.setdiff1d(np.arange(len(classes)), chosen)
    return np.union1d(chosen, others[spread(len(others), most - len(chosen))])


def coarse_grid(shape: Sequence[int], most: int) -> list[int]:
    """How many values to keep along each axis for a grid of at most `most` nodes."""
    kept = [min(size, most) for size in shape]
    while math.prod(kept) > most:
        kept[kept.index(max(kept))] -= 1
    return kept


def group_numbers(columns: Sequence[Array], rows: int) -> Array:
    """The same number for rows that agree in every column, NaN included, counting from 0."""
    groups = np.zeros(rows, dtype=int)
    for column in columns:
        values, ranks = np.unique(column, return_inverse=True)
        groups = np.unique(groups * len(values) + ranks, return_inverse=True)[1]
    return groups
