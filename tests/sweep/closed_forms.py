"""Cases whose orbits are known without graze, as listings for the judge."""
import math

import numpy as np

from cases import Case
from families import Model
from listing import Curve, Listing, Point, Special

PHASES = np.linspace(0, 2 * np.pi, 33)


def case_of(equations, vary, **parameters):
    return Case(0, equations, Model(equations, ["unused"], parameters, (), []), parameters, vary)


def listing_of(orbits, kinds=None):
    """One branch. An orbit is (value, stable, states at PHASES); `kinds` maps places to kinds."""
    samples = np.vstack([np.column_stack([PHASES, states]) for _, _, states in orbits])
    points = [Point(value, 0, int(stable), i * len(PHASES), len(PHASES))
              for i, (value, stable, _) in enumerate(orbits)]
    specials = [Special(kind, 0, place, points[place]) for place, kind in (kinds or {}).items()]
    return Listing(samples, [Curve("branch", 1, 0, points)], specials)


def harmonic(A, Omega, c, k, phases=PHASES):
    """The periodic solution of x'' + c x' + k x = A cos(Omega t)."""
    x = A / (k - Omega**2 + 1j * c * Omega) * np.exp(1j * np.asarray(phases))
    return np.stack([x.real, (1j * Omega * x).real], axis=-1)


def bouncing(shaking, r):
    """A ball's orbit of one bounce a period, in its table's frame, and its multipliers."""
    strike = math.asin(math.pi * (r - 1) / (1 + r) / shaking)
    s = (PHASES - strike) % (2 * np.pi)
    x = shaking * (math.cos(strike) - np.cos(PHASES)) + s * (np.pi - s / 2)
    v = shaking * np.sin(PHASES) + np.pi - s
    trace = 1 + r**2 - (1 + r)**2 * shaking * math.cos(strike)
    return np.column_stack([x, v]), np.roots([1, -trace, r**2])


def linear_flow(state, phase, span, A, Omega, c, k, centre):
    """The state a phase `span` later, under x'' + c x' + k (x - centre) = A cos(Omega t)."""
    rates, modes = np.linalg.eig([[0, 1], [-k, -c]])
    first, last = harmonic(A, Omega, c, k, [phase, phase + span]) + [centre, 0]
    weights = np.linalg.solve(modes, state - first) * np.exp(rates * span / Omega)
    return last + (modes @ weights).real


def stop_motion(state, A, Omega, c, ks, cs):
    """The states at PHASES of a unit oscillator with a spring and a dashpot at x = 1.

    Linear solutions are pieced together. Each visit must last longer than a step of PHASES.
    """
    pieces = {False: (A, Omega, c, 1, 0), True: (A, Omega, c + cs, 1 + ks, ks / (1 + ks))}
    states = [state]
    for phase, span in zip(PHASES, np.diff(PHASES)):
        state = states[-1]
        contact = bool(state[0] > 1)
        end = linear_flow(state, phase, span, *pieces[contact])
        if (end[0] > 1) != contact:
            before, after = 0, span
            for _ in range(52):
                middle = (before + after) / 2
                crossing = linear_flow(state, phase, middle, *pieces[contact])
                crossed = (crossing[0] > 1) != contact
                before, after = (before, middle) if crossed else (middle, after)
            end = linear_flow(crossing, phase + middle, span - middle, *pieces[not contact])
        states.append(end)
    return np.array(states)


def stop_orbit(**values):
    """The attracting orbit of `stop_motion`, and its multipliers by central differences."""
    state = np.zeros(2)
    for _ in range(200):
        state, previous = stop_motion(state, **values)[-1], state
        if math.dist(state, previous) < 1e-13:
            break
    slopes = [(stop_motion(state + h, **values)[-1] - stop_motion(state - h, **values)[-1]) / 2e-6
              for h in 1e-6 * np.eye(2)]
    return stop_motion(state, **values), np.linalg.eigvals(slopes)
