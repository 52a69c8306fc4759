"""Studies of typed equations, and plain time integration to check them by."""
import json

import numpy as np
import pytest


def run(graze, frequency, equations, status=0, angles=(), **study):
    model = {"frequency": frequency, "equations": equations}
    text = json.dumps({"model": model | ({"angles": angles} if angles else {}),
                       "studies": {"case": study}})
    return graze("run", graze.write("study.yaml", text), "-o", "result.h5", "--force",
                 status=status)


def special(graze, parameter, **wanted):
    """(kind, parameter) of the special points that have the wanted values in other columns."""
    rows = [row for row in graze.table("result.h5", "special") if wanted.items() <= row.items()]
    return sorted((row["kind"], float(row[parameter])) for row in rows)


def near(points, tolerance):
    return [(kind, pytest.approx(value, rel=0, abs=tolerance)) for kind, value in sorted(points)]


def integrate(rate, state, duration, steps):
    """The state after each step of the classical Runge-Kutta method, from t = 0."""
    h, x, states = duration / steps, np.array(state, float), []
    for t in h * np.arange(steps):
        a = np.array(rate(t, *x))
        b = np.array(rate(t + h / 2, *(x + h / 2 * a)))
        c = np.array(rate(t + h / 2, *(x + h / 2 * b)))
        x = x + h / 6 * (a + 2 * b + 2 * c + np.array(rate(t + h, *(x + h * c))))
        states.append(x)
    return np.array(states)


def settled_amplitude(rate, state, period, periods, steps):
    """The first state's greatest size in the last of the periods."""
    return abs(integrate(rate, state, periods * period, periods * steps)[-steps:, 0]).max()
