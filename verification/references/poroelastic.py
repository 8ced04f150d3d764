"""Biot's theory, with incompressible water and grains.

The package inverts Laplace transforms for Mandel and Cryer, and meshes a strip.
"""

import numpy as np
from scipy.optimize import brentq


def _roots(equation, start, end):
    """One in each span from (n + start) π to (n + end) π."""
    spans = np.pi * np.add.outer(np.arange(40), [start, end])
    return np.array([brentq(equation, *span, xtol=1e-15) for span in spans])


def mandel(T):
    """Pressure at the centre of the slab over its first value, for ν = 0."""
    a = _roots(lambda a: np.sin(a) - 2 * a * np.cos(a), 0.1, 0.5)
    sizes = 2 * np.sin(a) * (1 - np.cos(a)) / (a - np.sin(a) * np.cos(a))
    return np.exp(-np.multiply.outer(T, a**2)) @ sizes


def cryer(T):
    """Pressure at the centre of the sphere over the load, for ν = 0."""
    a = _roots(lambda a: (2 - a**2) * np.sin(a) - 2 * a * np.cos(a), 0.5, 1)
    sizes = 2 * (np.sin(a) - a) / (a * np.cos(a))
    return np.exp(-np.multiply.outer(T, a**2)) @ sizes


def _inverse(transform, time, points=12):
    """Invert a Laplace transform on Talbot's contour, with fixed parameters."""
    angle, radius = np.pi * np.arange(1, points) / points, 0.4 * points / time
    cot = 1 / np.tan(angle)
    nodes = radius * np.append(1, angle * (cot + 1j))
    weights = np.append(0.5, 1 + 1j * (angle * (1 + cot**2) - cot))
    values = np.array([transform(s) for s in nodes])
    return radius / points * (weights * np.exp(nodes * time) @ values).real


def _compliance(k, s, H, M, G, cv):
    """Transformed settlement under a pressure cos kx, for each wavenumber k."""
    r = np.sqrt(k**2 + s / cv)

    def solutions(z):
        """ux, uz; then σz (tension), τ, p and dp/dz, each over 2 G."""
        found, one, p = [], np.ones_like(k), M * s / cv / (2 * G)
        # Each solution decays away from one face, so that none overflows.
        for m, n, distance in ((-k, -r, z), (k, r, z - H)):
            diffusing = [-k, n, k**2, -k * n, p * one, p * n]
            harmonic = [-k, m, k**2, -k * m, 0 * k, 0 * k]
            d = distance
            undrained = [-k * d, m * d - 1, k**2 * d - m, -k * m * d, m, k**2]
            found += [
                np.exp(n * d) * diffusing,
                np.exp(m * d) * harmonic,
                np.exp(m * d) * undrained,
            ]
        return np.transpose(found)

    top, base = solutions(0), solutions(H)
    conditions = np.concatenate([top[:, [2, 3, 4]], base[:, [0, 1, 5]]], axis=1)
    sizes = np.linalg.inv(conditions)[:, :, 0] / (-2 * G)
    return (top[:, 1] * sizes).sum(axis=1)


def strip(q, width, H, side, M, nu, cv, time, terms=600):
    """Settlement at the centre of a strip, by a Fourier series across the layer.

    The layer has a thickness H and a constrained modulus M. Its top is drained, its
    base is fixed and sealed, and it slides on a sealed wall at x = ±`side`.
    """
    G, k = M * (1 - 2 * nu) / (2 - 2 * nu), np.pi / side * np.arange(1, terms)
    shares = 2 * np.sin(k * width / 2) / (k * side)

    def transform(s):
        r = np.sqrt(s / cv)
        mean = width / (2 * side) * np.tanh(r * H) / (r * M)
        return q / s * (mean + shares @ _compliance(k, s, H, M, G, cv))

    return _inverse(transform, time)
