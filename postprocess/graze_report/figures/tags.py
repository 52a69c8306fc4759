"""Finds room for the numbers beside marks and lines."""
from __future__ import annotations

from typing import Iterator, Sequence

import numpy as np

from ..sampling import spread
from ..store import Array
from .sheet import Box, Tag, in_units_of

# Lengths are in points.
TAG_SIZE = 7
_APART = 30  # A number serves the marks of its colour within this distance.
_GAP = 2.4
_SIDES = np.array([[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]])
_MOST_TAGS = 300


def by_priority(tags: Sequence[Tag]) -> list[Tag]:
    """One of each number first, so that a common one does not crowd out a rare one."""
    groups: dict[tuple[str, str], list[Tag]] = {}
    for tag in tags:
        groups.setdefault((tag.text, tag.colour), []).append(tag)
    firsts = [group.pop(len(group) // 2) for group in sorted(groups.values(), key=len)]
    rest = [tag for group in groups.values() for tag in group]
    return firsts + [rest[k] for k in spread(len(rest), _MOST_TAGS)]


def place_tags(tags: Sequence[Tag], box: Box, size: Array,
               ink: Array) -> Iterator[tuple[Tag, Array]]:
    """The tags that fit in a panel of this size, with their centres. These and `ink`, which they
    keep off, are in the unit square."""
    placed: list[tuple[Tag, Array, Array]] = []
    ink = ink * size
    for tag in by_priority(tags):
        anchors = in_units_of(box, tag.points)
        anchors = anchors[np.all(np.abs(anchors - 0.5) <= 0.5 + 1e-9, axis=1)] * size
        half = TAG_SIZE * np.array([0.28 * len(tag.text) + 0.2 * ("↻" in tag.text), 0.4])
        centres = (anchors[:, None] + _SIDES * (half + _GAP)).reshape(-1, 2)
        free = np.all((half < centres) & (centres < size - half), axis=1)
        repeats = False
        for other, centre, reach in placed:
            free &= np.any(np.abs(centres - centre) > half + reach + 1, axis=1)
            if (other.text, other.colour) == (tag.text, tag.colour):
                repeats = True
                free &= np.all(np.hypot(*(anchors - centre).T) > _APART)
        if not free.any():
            continue
        centres = centres[free]
        hidden = np.all(np.abs(centres[:, None] - ink) < half + 1.2, axis=2).sum(axis=1)
        if not (repeats and hidden.min()):
            placed.append((tag, centres[hidden.argmin()], half))
            yield tag, centres[hidden.argmin()] / size
