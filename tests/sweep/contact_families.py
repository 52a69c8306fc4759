"""The families with impacts, sticking and limits. judge/contacts.cpp has their equations again."""
from dataclasses import dataclass

from families import FORCE, Model


@dataclass
class ContactModel(Model):
    sliders: tuple = ()  # the states that follow the masses'

    @property
    def switched(self):
        return False  # Nothing here is smoothed.

    @property
    def states(self):
        return [*super().states, *self.sliders]


def restitution(dice):
    return 0.0 if dice.chance(0.2) else dice.between(0.3, 0.95)


def variable(values, *names):
    """Those that the model has. A restitution of 0 stays 0."""
    return [name for name in names if values.get(name)]


def impacts(*gaps, then="v: -r*v"):
    return ["  impacts:", *(f"    - {{gap: {gap}, then: {{{then}}}}}" for gap in gaps)]


def oscillator(dice, values, loads=None):
    """Adds a spring and a dashpot to the values, and at times a cubic spring or a static load."""
    values |= {"k": 1.0, "c": dice.spread(0.02, 0.2)}
    text = f"{FORCE} - c*v - k*x"
    if dice.chance(0.3):
        values["k3"] = dice.spread(0.05, 1)
        text += " - k3*x^3"
    if loads and dice.chance(0.25):
        values["F"] = dice.between(*loads)
        text = f"F + {text}"
    return text


def one_wall(dice):
    """A load above 1 presses the mass on the wall."""
    values = {"A": dice.spread(0.15, 1.2), "g": 1.0, "r": restitution(dice)}
    text = oscillator(dice, values, loads=(0.3, 1.5))
    window = dice.between(0.4, 0.8), dice.between(1.6, 3)
    return ContactModel("one_wall", [text], values, window, variable(values, "A", "c", "g", "r"),
                        contacts=impacts("g - x"))


def two_walls(dice):
    values = {"A": dice.spread(0.15, 1.2), "g": 1.0, "r": restitution(dice)}
    text = oscillator(dice, values)
    ratio = 1.0 if dice.chance(0.6) else dice.between(1.05, 2)
    window = dice.between(0.4, 0.8), dice.between(1.6, 3.5)
    return ContactModel("two_walls", [text], values, window, variable(values, "A", "c", "g", "r"),
                        {"ratio": ratio},
                        contacts=impacts("g - x", "g + x" if ratio == 1 else f"{ratio}*g + x"))


def ball(dice):
    """In the frame of the table, whose amplitude is I."""
    values = {"G": 1.0, "I": dice.spread(0.7, 1.4), "r": restitution(dice)}
    window = dice.between(0.6, 0.9), dice.between(1.2, 1.8)
    return ContactModel("ball", ["I*Omega^2*cos(Omega*t) - G"], values, window,
                        variable(values, "I", "r"), contacts=impacts("x"))


def friction(dice):
    """Den Hartog's oscillator. Well below resonance it stops several times in a period."""
    values = {"A": 1.0, "Fs": dice.between(0.1, 0.8), "log10_p": float("inf")}
    text = oscillator(dice, values, loads=(0.1, 1)) + " - Fs*sign(v)"
    window = dice.spread(0.12, 0.4), dice.between(1.3, 2.5)
    return ContactModel("friction", [text], values, window, ["A", "c", "Fs"])


def joint(dice):
    """Jenkins's element, or Iwan's with two sliders."""
    values = {"A": dice.spread(0.2, 3), "k": 1.0, "c": dice.spread(0.02, 0.2),
              "kt": dice.spread(0.5, 8), "Fs": 1.0}
    text, rates, limits = f"{FORCE} - c*v - k*x - z", {"z": "kt*v"}, "z: [-Fs, Fs]"
    if dice.chance(0.4):
        values |= {"kt2": dice.spread(0.3, 3), "Fs2": dice.spread(0.5, 3)}
        text, limits = f"{text} - z2", f"{limits}, z2: [-Fs2, Fs2]"
        rates["z2"] = "kt2*v"
    if dice.chance(0.3):
        values["F"] = dice.spread(0.2, 2)
        text = f"F + {text}"
    stuck = (1 + values["kt"] + values.get("kt2", 0)) ** 0.5
    window = dice.between(0.4, 0.8), round(stuck * dice.between(1.2, 1.8), 2)
    lines = [f"    {name}: {rate}" for name, rate in rates.items()] + [f"  limits: {{{limits}}}"]
    return ContactModel("joint", [text], values, window, ["A", "c", "kt", "Fs"], contacts=lines,
                        sliders=tuple(rates))


def damper(dice):
    """A small mass in a slot of the forced one: held by a weak spring and dashpot, or loose."""
    values = {"A": dice.spread(0.05, 0.4), "k": 1.0, "c": dice.spread(0.02, 0.1), "g": 1.0,
              "m2": dice.spread(0.03, 0.3), "r": dice.between(0.3, 0.95)}
    texts = [f"{FORCE} - c*v1 - k*x1", "0"]
    if dice.chance(0.8):
        values |= {"kc": dice.spread(0.001, 0.01), "cs": dice.spread(0.001, 0.01)}
        link = "(kc*(x2 - x1) + cs*(v2 - v1))"
        texts = [f"{texts[0]} + {link}", f"-{link}/m2"]
    kick = "(1 + r)/(1 + m2)*(v2 - v1)"
    window = dice.between(0.6, 0.85), dice.between(1.15, 1.5)
    return ContactModel("damper", texts, values, window, ["A", "g", "m2", "r"],
                        contacts=impacts("g - (x2 - x1)", "g + (x2 - x1)",
                                         then=f"v1: v1 + m2*{kick}, v2: v2 - {kick}"))


CONTACT_FAMILIES = [one_wall, two_walls, ball, friction, joint, damper]
