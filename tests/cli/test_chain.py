"""A chain of unit masses and springs, fixed at one end, and forced against a stop at the other."""
import json

import numpy as np
import pytest

from typed import near, special

# From AUTO-07p, by bench/chain_reference, with NTST=80, NCOL=6, DSMAX=0.04, EPSL=EPSU=1e-9 and
# EPSS=1e-7. Shooting gives the same nine decimals.
AUTO = {4: [("fold", 0.394615534), ("fold", 0.374528238)],
        8: [("fold", 0.205429228), ("fold", 0.198135608)]}


def end_force(n):
    return f"F*cos(Omega*t) - k*max(x{n} - 1, 0)"


def typed(n):
    ends = ["0", *(f"(x{i} + c*x{i}')" for i in range(1, n + 1))]
    tensions = [f"({right} - {left})" for left, right in zip(ends, ends[1:])] + [end_force(n)]
    return {"equations": {f"x{i}''": f"{tensions[i]} - {tensions[i - 1]}" for i in range(n, 0, -1)}}


def structure(n):
    stretch = np.eye(n) - np.eye(n, k=-1)
    return {"structure": {"mass": np.eye(n).tolist(), "stiffness": (stretch.T @ stretch).tolist(),
                          "damping": {"stiffness": "c"}, "points": {f"x{n}": n},
                          "forces": {f"x{n}": end_force(n)}}}


def special_points(graze, form, n):
    study = {"parameters": {"c": 0.04 * n, "k": 4 / n, "F": 0.2 / n, "log10_p": 2},
             "vary": {"Omega": [0.9 / n, 3 / n]}, "attractors": "none"}
    text = json.dumps({"model": {"frequency": "Omega"} | form(n), "studies": {"chain": study}})
    graze("run", graze.write("study.yaml", text), "-o", "result.h5", "--force")
    return special(graze, "Omega")


@pytest.mark.parametrize("n", AUTO)
def test_typed_equations_and_a_structure_agree_with_each_other_and_with_auto(graze, n):
    of_equations, of_structure = (special_points(graze, form, n) for form in (typed, structure))
    assert of_equations == near(AUTO[n], 1e-6)
    assert of_structure == near(AUTO[n], 1e-6)
    assert of_structure == near(of_equations, 1e-8)
