"""The families of random models, dimensionless. judge/field.hpp has their equations again."""
import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field

FORCE = "A*cos(Omega*t)"


class Dice(random.Random):
    """Draws numbers of three digits, as someone would type them."""

    def between(self, low, high):
        return float(f"{self.uniform(low, high):.3g}")

    def spread(self, low, high):
        """Uniform in the logarithm."""
        return float(f"{low * (high / low) ** self.random():.3g}")

    def chance(self, probability):
        return self.random() < probability


def origin(values):
    return 0.0


def on_spring(values):
    return values["g"] + values["F"] / values["ks"]


def on_sphere(values):
    return values["g"] * (1 + (values["F"] / values["ks"] / values["g"]) ** (2 / 3))


def in_well(values):
    return math.sqrt(-values["k"] / values["k3"])


@dataclass
class Model:
    equations: str  # the judge's name for them
    accelerations: list  # typed, one for each mass; none for the built-in beam
    parameters: dict  # all but Omega and log10_p
    frequencies: tuple  # the window of Omega
    variable: list  # the other parameters that a study may vary
    constants: dict = field(default_factory=dict)  # typed as numbers, but named for the judge
    rest: Callable | None = origin  # x at rest, given the parameters; None if it is not isolated
    start: bool = False  # whether the study names that equilibrium
    contacts: list = field(default_factory=list)  # further lines of the study file's model

    @property
    def switched(self):
        return "g" in self.parameters or self.equations == "beam"

    @property
    def states(self):
        masses = len(self.accelerations)
        return ["x", "v"] if masses < 2 else [f"{s}{i + 1}" for i in range(masses) for s in "xv"]


def stop(x="x"):
    return f"ks*g*max(({x} - g)/g, 0)"


def lower_stop(gap="g"):
    return f"ks*g*min((x + {gap})/g, 0)"


def sprung_mass(dice):
    return {"k": 1.0, "c": dice.spread(0.01, 0.2), "A": dice.spread(0.1, 1), "g": 1.0}


def one_stop(dice):
    values = sprung_mass(dice) | {"ks": dice.spread(1, 100)}
    text = f"{FORCE} - c*v - k*x - {stop()}"
    if dice.chance(0.4):  # The dashpot's force jumps, but not at v = 0, so nothing sticks.
        values["cs"] = dice.spread(0.02, 0.5)
        text += " - cs*v*step((x - g)/g)"
    window = dice.between(0.4, 0.8), dice.between(1.6, 3.2)
    return Model("one_stop", [text], values, window, ["A", "c", "g", "ks"])


def two_stops(dice):
    values = sprung_mass(dice) | {"ks": dice.spread(1, 50)}
    ratio = 1.0 if dice.chance(0.6) else dice.between(1.05, 2)
    text = f"{FORCE} - c*v - k*x - {stop()} - {lower_stop('g' if ratio == 1 else f'{ratio}*g')}"
    window = dice.between(0.4, 0.8), dice.between(1.6, 4)
    return Model("two_stops", [text], values, window, ["A", "c", "g", "ks"], {"ratio": ratio})


def backlash(dice):
    """A gear pair under a mean load, or a joint with a weak spring across its play, or neither."""
    values = {"ks": 1.0, "g": 1.0, "c": dice.spread(0.02, 0.2), "A": dice.spread(0.1, 1)}
    text = f"{FORCE} - c*v - {stop()} - {lower_stop()}"
    rest, kind = None, dice.random()
    if kind < 0.5:
        values["F"] = dice.spread(0.1, 1)
        values["A"] = round(values["F"] * dice.spread(0.2, 1.5), 4)
        text, rest = f"F + {text}", on_spring
    elif kind < 0.9:
        values["k"] = dice.spread(0.02, 0.3)
        text, rest = f"{text} - k*x", origin
    window = dice.between(0.3, 0.6), dice.between(1.2, 2)
    return Model("two_stops", [text], values, window, ["A", "c", "g", "ks"], rest=rest,
                 start=kind < 0.35)


def hertz(dice):
    """A sprung mass that strikes a sphere, or a mass that a load presses on one."""
    contact = "ks*g*max((x - g)/g, 0)^1.5"
    if dice.chance(0.6):
        values = sprung_mass(dice) | {"ks": dice.spread(1, 100)}
        window = dice.between(0.4, 0.8), dice.between(1.6, 3)
        return Model("hertz", [f"{FORCE} - c*v - k*x - {contact}"], values, window,
                     ["A", "c", "g", "ks"])
    values = {"F": 0.667, "ks": 0.667, "g": 1.0, "c": dice.spread(0.01, 0.1),
              "A": dice.spread(0.02, 0.3)}
    window = dice.between(0.4, 0.7), dice.between(1.2, 2.3)
    return Model("hertz", [f"F + {FORCE} - c*v - {contact}"], values, window, ["A", "c", "ks"],
                 rest=on_sphere, start=True)


def duffing(dice):
    values = {"k": 1.0, "c": dice.spread(0.01, 0.3), "k3": dice.spread(0.05, 2),
              "A": dice.spread(0.03, 3)}
    if dice.chance(0.25):
        values |= {"k3": -dice.spread(0.02, 0.2), "A": dice.spread(0.02, 0.3)}
    window = dice.between(0.25, 0.8), dice.between(1.5, 4)
    return Model("duffing", [f"{FORCE} - c*v - k*x - k3*x^3"], values, window, ["A", "c", "k3"])


def two_wells(dice):
    """Without `start`, rest is the hilltop between the wells."""
    values = {"k": -dice.choice([0.5, 1.0]), "k3": dice.choice([0.5, 1.0]),
              "c": dice.spread(0.05, 0.3), "A": dice.spread(0.03, 0.4)}
    start = dice.chance(0.7)
    window = dice.between(0.4, 0.9), dice.between(1.5, 3)
    return Model("duffing", [f"{FORCE} - c*v - k*x - k3*x^3"], values, window, ["A", "c"],
                 rest=in_well if start else origin, start=start)


def parametric(dice):
    """Mathieu-Duffing. Without direct forcing, x = 0 is an orbit."""
    values = {"k": 1.0, "c": dice.spread(0.005, 0.1), "k3": dice.spread(0.1, 1),
              "e": dice.spread(0.1, 0.8)}
    text = "-c*v - (k + e*cos(Omega*t))*x - k3*x^3"
    if dice.chance(0.35):
        values["A"] = dice.spread(0.01, 0.3)
        text += f" + {FORCE}"
    window = dice.spread(0.5, 1.5), dice.between(2.2, 3)
    return Model("duffing", [text], values, window, ["e", "c", "k"])


def self_excited(dice):
    values = {"k": 1.0, "mu": dice.spread(0.05, 2), "A": dice.spread(0.05, 2)}
    if dice.chance(0.6):
        values["a"], limit = 1.0, "a*x^2"
    else:
        values["b"], limit = 0.333, "b*v^2"
    window = dice.between(0.4, 0.8), dice.between(1.3, 2.5)
    return Model("self_excited", [f"{FORCE} + mu*(1 - {limit})*v - k*x"], values, window,
                 ["A", "mu", "k"])


def stop_or_cubic(dice):
    """The parameters of a nonlinear spring, and its force as a function of a position's name."""
    if dice.chance(0.5):
        return {"ks": dice.spread(1, 30), "g": 1.0}, stop
    return {"k3": dice.spread(0.1, 1)}, lambda x: f"k3*{x}^3"


def twins(dice):
    spring, force = stop_or_cubic(dice)
    values = {"k": 1.0, "c": dice.spread(0.02, 0.2), "A": dice.spread(0.1, 0.6)} | spring
    texts = [f"{FORCE} - c*v{i} - k*x{i} - {force(f'x{i}')}" for i in (1, 2)]
    if dice.chance(0.75):
        values["kc"] = dice.spread(1e-5, 0.1)
        texts = [texts[0] + " - kc*(x1 - x2)", texts[1] + " - kc*(x2 - x1)"]
    window = dice.between(0.5, 0.8), dice.between(1.6, 3)
    return Model("twins", texts, values, window, ["A", "c", *spring])


def chain(dice):
    """Masses in a row, from the ground to a free end. The first is forced."""
    count = dice.choice([2, 2, 3, 4])
    spring, force = stop_or_cubic(dice)
    values = {"k": 1.0, "c": dice.spread(0.02, 0.15), "A": dice.spread(0.05, 0.5)} | spring
    constants = {f"m{i}": dice.spread(0.3, 1.5) for i in range(2, count + 1)}
    constants["site"] = dice.randrange(count)
    texts = []
    for i in range(1, count + 1):
        text = (f"{FORCE} - k*x1" if i == 1 else f"k*(x{i - 1} - x{i})") + f" - c*v{i}"
        if i < count:
            text += f" + k*(x{i + 1} - x{i})"
        if i == constants["site"] + 1:
            text += f" - {force(f'x{i}')}"
        texts.append(text if i == 1 else f"({text})/{constants[f'm{i}']}")
    window = dice.between(0.3, 0.6), dice.between(1.2, 2.5)
    return Model("chain", texts, values, window, ["A", "c", *spring], constants)


def beam(dice):
    """At low frequency and light damping, where superharmonic resonances crowd together."""
    values = {"xi": dice.spread(0.005, 0.03), "alpha": dice.spread(1, 20),
              "beta": dice.between(0, 2), "nu": dice.between(0, 1), "I": dice.spread(0.2, 5),
              "K": 100.0}
    window = dice.between(0.2, 0.5), dice.between(0.8, 1.5)
    return Model("beam", [], values, window, ["I", "xi", "alpha"])


FAMILIES = [one_stop, two_stops, backlash, hertz, duffing, two_wells, parametric, self_excited,
            twins, chain, beam]
