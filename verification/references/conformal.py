"""Steady flow under a thin wall, by conformal maps."""

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import ellipk


def sheet_pile(embedment, thickness):
    """Discharge over k H, and the exit gradient for H = 1, in a level layer."""
    modulus = np.sin(np.pi * embedment / (2 * thickness))
    K, complement = ellipk(modulus**2), ellipk(1 - modulus**2)
    return complement / (2 * K), np.pi / (4 * thickness * modulus * K)


def stepped(head, embedment):
    """The share of the head at the toe, and the mean and exit gradients in front.

    Along the wall, the map of Schwarz and Christoffel is dz = C (cos πh − cos πa) dh,
    where h is the share of the head and a its value at the toe. The lengths of the two
    faces fix a and C. The package solves Mandel's closed equation instead.
    """

    def face(end, toe):
        return quad(lambda h: np.cos(np.pi * h) - np.cos(np.pi * toe), end, toe)[0]

    ratio = 1 + head / embedment
    toe = brentq(lambda a: face(1, a) - ratio * face(0, a), 0.01, 0.5, xtol=1e-15)
    C = embedment / face(0, toe)
    return toe, toe * head / embedment, head / (C * (1 - np.cos(np.pi * toe)))
