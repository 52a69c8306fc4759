"""The paper's rig as cubic beam elements in SI units, and its folds by exact shooting.

It shares nothing with graze. A symmetric orbit meets a stop at time 0, leaves it after a share of
the half period, and flies to the other stop. Both parts are linear, so matrix exponentials give it.
"""
import numpy as np

LENGTH, STOP, MASS_AT, MASS, RIGIDITY, PER_LENGTH = 0.161, 0.071, 0.1275, 0.2116, 0.416, 0.2


def expm(matrix):
    """Squares exp - 1, so that the slow modes keep their digits beside the fast ones."""
    halvings = int(np.log2(1 + np.abs(matrix).sum(axis=1).max())) + 12
    small, unit = matrix / 2.0 ** halvings, np.eye(len(matrix))
    change = small @ (unit + small @ (unit + small @ (unit + small / 4) / 3) / 2)
    for _ in range(halvings):
        change = 2 * change + change @ change
    return unit + change


def _assemble(z):
    stiffness, mass = np.zeros((2, 2 * len(z), 2 * len(z)))
    for k, h in enumerate(np.diff(z)):
        scale, rows = np.outer([1, h, 1, h], [1, h, 1, h]), slice(2 * k, 2 * k + 4)
        stiffness[rows, rows] += RIGIDITY / h ** 3 * scale * [
            [12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
        mass[rows, rows] += PER_LENGTH * h / 420 * scale * [
            [156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]
    return stiffness, mass


class ElementBeam:
    def __init__(self, counts, stop_stiffness, xi=0.03):
        """`counts` are the elements up to the stop, the mass and the tip."""
        ends = 0, STOP, MASS_AT, LENGTH
        z = np.unique(np.hstack([np.linspace(*ends[k:k + 2], counts[k] + 1) for k in range(3)]))
        stiffness, mass = _assemble(z)
        stop, at_mass = 2 * counts[0], 2 * (counts[0] + counts[1])
        mass[at_mass, at_mass] += MASS
        load = mass[2:, ::2].sum(axis=1)
        stiffness, mass, stop, at_mass = stiffness[2:, 2:], mass[2:, 2:], stop - 2, at_mass - 2
        static = np.linalg.inv(stiffness)[at_mass]
        k, free = 1 / static[at_mass], static / static[at_mass]
        # In the paper's units, and in modes, which keep the exponentials accurate.
        root = np.linalg.inv(np.linalg.cholesky(stiffness / k))
        inertias, turn = np.linalg.eigh(root @ mass @ root.T / (free @ mass @ free))
        modes = root.T @ turn
        self.rates, self.modes, self.xi = inertias ** -0.5, modes, xi
        self.load, self.stop = modes.T @ load / (free @ load), modes[stop]
        self.gap, self.stop_stiffness = free[stop], stop_stiffness

    def _field(self, omega, forcing, contact):
        """Of (a, a' / rates, cos, sin, 1)."""
        n, w = len(self.rates), self.rates
        push = contact * self.stop_stiffness * w * self.stop
        field = np.zeros((2 * n + 3, 2 * n + 3))
        field[:n, n:2 * n] = np.diag(w)
        field[n:2 * n] = np.column_stack([
            -np.diag(w) - np.outer(push, self.stop), -2 * self.xi * np.diag(w * w),
            forcing * omega ** 2 * w * self.load, np.zeros(n), push * self.gap])
        field[-3, -2], field[-2, -3] = -omega, omega
        return field

    def _orbit(self, omega, share):
        """The forcing and the first state of the orbit with this share of contact.

        The orbit is linear in the forcing's two components, and so are the two conditions that the
        beam is at the stop where the contact begins and ends."""
        n, half = len(self.rates), np.pi / omega
        contact = expm(self._field(omega, 1, 1) * share * half)
        whole = expm(self._field(omega, 1, 0) * (1 - share) * half) @ contact
        starts = np.vstack([-np.linalg.solve(whole[:-3, :-3] + np.eye(2 * n), whole[:-3, -3:]),
                            np.eye(3)])
        at_stop = np.array([self.stop @ each[:n] for each in (starts, contact @ starts)])
        components = np.linalg.solve(at_stop[:, :2], self.gap - at_stop[:, 2])
        return np.hypot(*components), starts @ [*components, 1]

    def fold(self, forcing, omega, share):
        """Omega and the share, by Newton's method from these. At a fold the forcing that an orbit
        needs does not change with its share."""
        def residual(omega, share, step=1e-4):
            less, own, more = (self._orbit(omega, share + k * step)[0] for k in (-1, 0, 1))
            return np.array([own - forcing, (more - less) / (2 * step)])
        guess = np.array([omega, share])
        for _ in range(6):
            value = residual(*guess)
            slopes = [(residual(*(guess + step)) - value) / 1e-5 for step in 1e-5 * np.eye(2)]
            guess -= np.linalg.solve(np.transpose(slopes), value)
        assert np.abs(value).max() < 1e-6
        return guess

    def deflections(self, omega, share, steps=200):
        """At the nodes but the clamp, in contact and then in flight, over half a period."""
        state, rows = self._orbit(omega, share)[1], []
        for contact, time in ((1, share), (0, 1 - share)):
            step = expm(self._field(omega, 1, contact) * time * np.pi / omega / steps)
            for _ in range(steps):
                state = step @ state
                rows.append(self.modes[::2] @ state[:len(self.rates)])
        return np.reshape(rows, (2, steps, -1))
