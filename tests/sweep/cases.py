"""Case N: a family's model, what is asked about it, its units, and its study file."""
import math
from dataclasses import dataclass, replace

from contact_families import CONTACT_FAMILIES
from families import FAMILIES, Dice, Model

# The powers of length and of time in each quantity. Masses are 1, and other quantities are numbers.
DIMENSIONS = {
    "x": (1, 0), "v": (1, -1), "g": (1, 0), "A": (1, -2), "F": (1, -2),
    "Omega": (0, -1), "c": (0, -1), "cs": (0, -1), "mu": (0, -1),
    "k": (0, -2), "ks": (0, -2), "kc": (0, -2), "e": (0, -2),
    "k3": (-2, -2), "a": (-2, 0), "b": (-2, 2),
    "z": (1, -2), "Fs": (1, -2), "Fs2": (1, -2), "G": (1, -2), "I": (1, 0),
    "kt": (0, -2), "kt2": (0, -2),
}
FORCINGS = ("A", "e", "I")


@dataclass
class Case:
    """Every number here is dimensionless. A window is (name, low, high)."""
    number: int
    family: str
    model: Model
    parameters: dict
    vary: tuple
    loci: tuple | None = None
    switch_depth: int = 0
    log10_length: int = 0
    log10_time: int = 0
    all_periods: bool = False

    def unit(self, name):
        """What the dimensionless value 1 of a parameter or a state is in the study file."""
        length, time = DIMENSIONS.get(name[0] if name in self.model.states else name, (0, 0))
        return 10.0 ** (length * self.log10_length + time * self.log10_time)

    def features(self):
        words = [f"vary={self.vary[0]}"]
        if self.model.switched:
            sharpness = self.parameters["log10_p"]
            words.append("exact" if math.isinf(sharpness) else f"log10_p={sharpness}")
        words += [f"length=1e{self.log10_length}"] * bool(self.log10_length)
        words += [f"time=1e{self.log10_time}"] * bool(self.log10_time)
        words += [f"loci={self.loci[0]}"] if self.loci else []
        return ",".join(words + ["switch_depth=1"] * self.switch_depth)

    def typed(self, name, value):
        return f"{value * self.unit(name):.15g}"

    def typed_window(self, window):
        name, low, high = window
        return f"{{{name}: [{self.typed(name, low)}, {self.typed(name, high)}]}}"

    def study_file(self):
        states = self.model.states
        lines = [f"# Case {self.number} of the sweep: {self.family}"]
        if self.model.accelerations:
            lines += ["model:", "  frequency: Omega", "  equations:"]
            for x, v, text in zip(states[::2], states[1::2], self.model.accelerations):
                lines += [f"    {x}: {v}", f"    {v}: {text}"]
            lines += self.model.contacts
        else:
            lines.append("model: impacting_beam")
        values = [f"{name}: {self.typed(name, value)}" for name, value in self.parameters.items()]
        lines += [f"parameters: {{{', '.join(values)}}}", "studies:", "  case:",
                  f"    vary: {self.typed_window(self.vary)}", "    orbits: all"]
        if self.model.start:
            lines.append(f"    start: {{x: {self.typed('x', self.model.rest(self.parameters))}}}")
        if self.loci:
            lines.append(f"    loci: {self.typed_window(self.loci)}")
        if self.switch_depth:
            lines.append(f"    switch_depth: {self.switch_depth}")
        if self.all_periods:
            lines.append("    period_multiple: all")
        return "\n".join(lines) + "\n"


def family_of(number, families=FAMILIES):
    return families[number % len(families)]


def draw_frequencies(dice, model, value):
    """The family's usual window, a survey far beyond it, or a close-up round the value."""
    (low, high), kind = model.frequencies, dice.random()
    if kind < 0.2:
        low, high = max(low / 2, 0.15), high * dice.between(1.5, 3)
    elif kind < 0.4:
        low, high = value * dice.between(0.75, 0.97), value * dice.between(1.03, 1.3)
    return float(f"{low:.3g}"), float(f"{high:.3g}")


def draw_window(dice, model, parameters, name):
    """A window that holds the parameter's value."""
    if name == "Omega":
        return (name, *draw_frequencies(dice, model, parameters[name]))
    if name == "r":
        return name, min(parameters[name], dice.between(0.3, 0.5)), 0.95
    low, high = (0.5, 2) if name in ("g", "k") else (dice.between(0.1, 0.5), dice.between(1.5, 3))
    if name in FORCINGS and dice.chance(0.2):
        low = 0
    return (name, *sorted(float(f"{parameters[name] * f:.3g}") for f in (low, high)))


def draw_case(number):
    return draw_study(number, Dice(number), family_of(number))


def draw_contact_case(number):
    return draw_study(number, Dice(f"contacts {number}"), family_of(number, CONTACT_FAMILIES))


def draw_study(number, dice, family):
    model = family(dice)
    parameters = model.parameters | {"Omega": dice.spread(*model.frequencies)}
    if model.switched:
        exact = dice.chance(0.5)
        parameters["log10_p"] = math.inf if exact else dice.between(2, 4)
        if exact and "nu" in parameters:
            parameters["nu"] = 0.0  # A jump in the forcing could make the beam stick.
    varied = "Omega" if dice.chance(0.5) else dice.choice(model.variable)
    vary = draw_window(dice, model, parameters, varied)
    case = Case(number, family.__name__, model, parameters, vary)
    if dice.chance(0.2):
        others = [name for name in ("Omega", *model.variable) if name != varied]
        second = others[0] if dice.chance(0.5) else dice.choice(others)
        case.loci = draw_window(dice, model, parameters, second)
    case.switch_depth = int(dice.chance(0.2))
    if model.accelerations and dice.chance(0.5):
        case.log10_length = dice.randint(-9, 9)
        case.log10_time = dice.randint(-9, 9) if dice.chance(0.5) else 0
    return case


def draw_attractor_case(number):
    """The same models, more often above their resonances, where the subharmonics are."""
    dice = Dice(f"attractors {number}")
    case = replace(draw_case(number), loci=None, switch_depth=0, all_periods=True)
    if case.family == "beam":
        case.parameters |= {"xi": dice.spread(0.01, 0.1), "alpha": dice.spread(1, 30),
                            "I": dice.between(0.05, 0.6), "nu": dice.between(0, 1.5)}
        case.vary = ("Omega", 0.5, dice.between(3, 6))
    elif case.vary[0] == "Omega":
        case.vary = (*case.vary[:2], float(f"{case.vary[2] * dice.between(1, 2):.3g}"))
    return case
