"""Synthetic measurements by Runge-Kutta integration. It shares no code with the product."""
import cmath
import math
import random

STEPS = 48


def period(rate, state, frequency, steps):
    """The states through one period. `rate` takes the phase and the state."""
    h, turn, states = 2 * math.pi / frequency / steps, 2 * math.pi / steps, []
    for n in range(steps):
        states.append(state)
        a = rate(n * turn, *state)
        b = rate((n + 0.5) * turn, *[x + h / 2 * k for x, k in zip(state, a)])
        c = rate((n + 0.5) * turn, *[x + h / 2 * k for x, k in zip(state, b)])
        d = rate((n + 1) * turn, *[x + h * k for x, k in zip(state, c)])
        state = [x + h / 6 * (p + 2 * q + 2 * r + s) for x, p, q, r, s in zip(state, a, b, c, d)]
    return states, state


def sweep(system, values, state, steps=STEPS, periods=1):
    """For each value, the samples of each state once the motion repeats after `periods`.

    `system` gives the frequency and the rate at a value. The sweep creeps from one to the next.
    """
    for previous, value in zip(values[:1] + values, values):
        for part in range(1, 7):
            frequency, rate = system(previous + (value - previous) * part / 6)
            state = period(rate, state, frequency, steps)[1]
        for _ in range(400):
            start, samples = state, []
            for _ in range(periods):
                more, state = period(rate, state, frequency, steps)
                samples += more
            if math.dist(start, state) < 3e-5:
                break
        yield value, list(zip(*samples))


def harmonic(samples):
    """The amplitude and the lag of the first harmonic."""
    n = len(samples)
    return cmath.polar(2 / n * sum(x * cmath.exp(2j * math.pi * k / n)
                                   for k, x in enumerate(samples)))


def rms(samples):
    return math.sqrt(sum(x * x for x in samples) / len(samples))


def spaced(first, last, count):
    return [first + (last - first) * k / (count - 1) for k in range(count)]


def as_csv(header, rows, noise=()):
    """`noise` is the standard deviation of each column from the second on."""
    gauss = random.Random(1).gauss
    spoilt = [[x + gauss(0, s) for x, s in zip(row, [0, *noise, 0, 0, 0])] for row in rows]
    return "\n".join(["# synthetic", header, *(",".join(map(repr, row)) for row in spoilt)]) + "\n"
