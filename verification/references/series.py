"""One uniform layer, by Fourier's series with far more terms than it needs.

Depth Z is 0 at the drained face and 1 at the sealed one. T is over 1e-4.
"""

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

M = np.pi * (np.arange(400) + 0.5)


def _decay(T):
    return np.exp(-np.multiply.outer(T, M**2))


def pressure(Z, T):
    """Terzaghi's excess pressure, over the load."""
    return _decay(T) @ (2 / M * np.sin(M * Z))


def degree(T):
    return 1 - _decay(T) @ (2 / M**2)


def time_factor(U):
    return brentq(lambda T: degree(T) - U, 1e-4, 10, xtol=1e-15)


def stepped_degree(T, steps):
    """The degree after equal backward-Euler steps, with no error in space."""
    return 1 - (1 + M**2 * T / steps) ** -steps @ (2 / M**2)


def ramp_degree(T, end):
    """Olson's load, which rises until `end`, as the sum of many small sudden loads."""

    def by_root_of_age(root):
        # The series is slow at first, where the parabola is exact.
        early = 2 * root / np.sqrt(np.pi)
        return 2 * root * (early if root < 0.1 else degree(root**2))

    return quad(by_root_of_age, np.sqrt(max(T - end, 0)), np.sqrt(T))[0] / end
