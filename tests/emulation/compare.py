"""Compares two results of one study.

usage: compare.py bits|points FIRST.h5 SECOND.h5 PATH
The second must have been computed on that vector path.
"""
import sys

import h5py
import numpy as np

TOLERANCE = 1e-7


def datasets(path):
    found = {}
    with h5py.File(path) as result:
        result.visititems(lambda name, item: found.update({name: item[()]})
                          if isinstance(item, h5py.Dataset) else None)
    assert len(found["special/kind"]) > 0, f"{path} has no special point to compare"
    return found


def vector_paths(path):
    with h5py.File(path) as result:
        return result.attrs["vector_instructions"]


def bits(first, second):
    """The names of the datasets that differ in any bit."""
    def contents(path):
        return {name: (data.shape, data.tolist() if data.dtype == object else data.tobytes())
                for name, data in datasets(path).items()}
    a, b = contents(first), contents(second)
    return sorted(name for name in a.keys() | b.keys() if a.get(name) != b.get(name))


def points(first, second):
    """The names of the special points' columns that differ by more than the tolerance."""
    a, b = datasets(first), datasets(second)
    names = [f"special/{column}" for column in ("kind", "curve", "periods", "parameters")]
    return [name for name in names if a[name].shape != b[name].shape
            or not np.allclose(a[name], b[name], rtol=0, atol=TOLERANCE, equal_nan=True)]


if __name__ == "__main__":
    measure, *results, expected = sys.argv[1:]
    if vector_paths(results[1]) != expected:
        sys.exit(f"{results[1]} was computed with {vector_paths(results[1])}, not {expected}")
    different = {"bits": bits, "points": points}[measure](*results)
    if different:
        sys.exit(f"{' and '.join(results)} differ in {', '.join(different)}")
    print(f"{' and '.join(results)} have the same {measure}")
