"""Void ratios that were rounded, and the decimals that a laboratory's mv restores."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Array

_MV_ERROR = 0.02  # as a share: mv is reported to two figures


def resolution_of(voids: ArrayLike) -> float:
    """The unit of the last decimal, if all have two decimals or three; else zero."""
    for unit in (0.01, 0.001):
        counts = np.divide(voids, unit)
        if np.allclose(counts, np.round(counts), rtol=0, atol=1e-6):
            return unit
    return 0.0


def reported_falls(
    stress: Array, voids: Array, e0: float | None, mv: Sequence[float | None]
) -> Array:
    """The fall of void ratio in each step by its mv (1/kPa); NaN where it has none."""
    rise = np.diff(stress, prepend=0)
    values = np.array([value or np.nan for value in mv])
    # Laboratories write the mv of an unloading with either sign.
    values = np.where(rise < 0, np.abs(values), values)
    return np.asarray(values * rise * (1 + np.append(e0 or np.nan, voids[:-1])))


def hides_a_step(voids: Array, resolution: Array, falls: Array) -> bool:
    """Whether a step that has an mv moves by one unit of the last decimal, or less."""
    unit = np.maximum(resolution[1:], resolution[:-1])
    hidden = np.abs(np.diff(voids)) < 1.5 * unit
    return bool(np.any(hidden & np.isfinite(falls[1:])))


def refined(
    voids: Array, resolution: Array, e0: float | None, falls: Array
) -> Array | None:
    """The void ratios that best fit both, or None if the two contradict each other."""
    size, known = voids.size, np.isfinite(falls)
    changes = np.eye(size, k=-1) - np.eye(size)
    wanted = falls - np.append(e0 or 0, np.zeros(size - 1))
    error = _MV_ERROR * np.abs(falls) + 1e-5
    error[0] *= 5  # the first step may start from a seating load, and e0 is rounded
    spread = np.append(resolution / np.sqrt(12) + 1e-6, error[known])
    matrix = np.vstack([np.eye(size), changes[known]]) / spread[:, None]
    found = np.linalg.lstsq(matrix, np.append(voids, wanted[known]) / spread)[0]
    misses = np.abs(changes @ found - wanted)[known]
    agree = np.all(np.abs(found - voids) <= resolution + 1e-5)
    return found if agree and np.all(misses <= 4 * error[known]) else None
