"""Stresses in an elastic half-space under a unit load (Boussinesq, 1885).

Each function returns the vertical stress, which holds for any Poisson's ratio, and
the mean of the three normal stresses for ν = 1/2. Coordinates are measured from the
centre of the load, and z must be positive.
"""

from typing import NamedTuple

import numpy as np
import scipy

from consolnb._checks import Array


class Influence(NamedTuple):
    vertical: Array
    mean: Array


def point(z: Array, r: Array) -> Influence:
    distance = np.hypot(r, z)
    cosine = z / distance
    mean = cosine / (2 * np.pi * distance**2)
    return Influence(3 * cosine**2 * mean, mean)


def line(z: Array, x: Array) -> Influence:
    distance = np.hypot(x, z)
    cosine = z / distance
    mean = cosine / (np.pi * distance)
    return Influence(2 * cosine**2 * mean, mean)


def strip(z: Array, x: Array, width: float) -> Influence:
    left, right = np.arctan2(x + width / 2, z), np.arctan2(x - width / 2, z)
    angle = left - right
    vertical = angle + np.sin(angle) * np.cos(left + right)
    return Influence(vertical / np.pi, angle / np.pi)


def embankment(z: Array, x: Array, crest: float, slope: float) -> Influence:
    """A symmetric trapezoid: Osterberg's (1957) chart, at any offset."""
    if slope <= 1e-9 * crest:
        return strip(z, x, crest)
    vertical, shear = np.zeros_like(z), np.zeros_like(z)
    for shoulder in (crest / 2 + x, crest / 2 - x):
        toe = shoulder + slope
        slope_angle = np.arctan2(slope * z, z**2 + shoulder * toe)
        vertical += np.arctan2(toe, z) + shoulder / slope * slope_angle
        shear += z / slope * np.log(np.hypot(toe, z) / np.hypot(shoulder, z))
    return Influence(vertical / np.pi, (vertical - shear) / np.pi)


def ramp(z: Array, x: Array, start: Array, end: Array) -> Array:
    """The vertical stress from a load that rises from 0 at `start` to 1 at `end`.

    It stays 1 beyond. The two ends may coincide. Sums of these make any outline.
    """
    width, middle = np.maximum(end - start, 1e-12), x - (start + end) / 2
    toe, shoulder = middle + width / 2, middle - width / 2
    slope_angle = np.arctan2(width * z, z**2 + shoulder * toe)
    return np.asarray(
        0.5 + (np.arctan2(toe, z) + shoulder / width * slope_angle) / np.pi
    )


def ramp_deviator(z: Array, x: Array, start: Array, end: Array) -> Array:
    """The vertical stress of `ramp`, less the mean stress."""
    width, middle = np.maximum(end - start, 1e-12), x - (start + end) / 2
    nearer = z**2 + (np.abs(middle) - width / 2) ** 2
    logarithm = np.sign(middle) * np.log1p(2 * np.abs(middle) * width / nearer) / 2
    return np.asarray(z / width * logarithm / np.pi)


def rectangle(z: Array, x: Array, y: Array, width: float, length: float) -> Influence:
    """Four signed rectangles with a corner above the point (Newmark, 1935)."""
    angle, extra = np.zeros_like(z), np.zeros_like(z)
    for a in (width / 2 + x, width / 2 - x):
        for b in (length / 2 + y, length / 2 - y):
            area_over_diagonal = a * b / np.sqrt(a**2 + b**2 + z**2)
            angle += np.arctan2(area_over_diagonal, z)
            extra += area_over_diagonal * (z / (a**2 + z**2) + z / (b**2 + z**2))
    return Influence((angle + extra) / (2 * np.pi), angle / (2 * np.pi))


def circle(z: Array, r: Array, radius: float) -> Influence:
    """Love's (1929) solution, in complete elliptic integrals."""
    far, near = z**2 + (radius + r) ** 2, z**2 + (radius - r) ** 2
    complement = near / far
    side = (radius - r) / (radius + r)
    first = scipy.special.elliprf(0, complement, 1)
    second = scipy.special.ellipe(1 - complement)
    # Under the rim the third kind is infinite, but `side` multiplies it by zero.
    pole = np.where(side == 0, 1, side**2)
    third = first + (1 - pole) / 3 * scipy.special.elliprj(0, complement, 1, pole)
    scale = z / (np.pi * np.sqrt(far))
    shared = np.heaviside(side, 0.5) - scale * side * third
    lean = (z**2 + (r - radius) * (r + radius)) / near
    return Influence(shared - scale * lean * second, shared - scale * first)
