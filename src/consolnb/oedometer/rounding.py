"""Void ratios that were rounded, and the decimals that a laboratory's mv restores."""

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


def refined_by_mv(
    stress: Array, voids: Array, resolution: Array, e0: float | None,
    mv: list[float | None], notes: list[str], doubts: list[str],
) -> tuple[Array, Array]:  # fmt: skip
    """The void ratios and their resolution, checked and refined by mv (1/kPa)."""
    rise = np.diff(stress, prepend=0)
    values = np.array([value or np.nan for value in mv])
    # Laboratories write the mv of an unloading with either sign.
    values = np.where(rise < 0, np.abs(values), values)
    falls = values * rise * (1 + np.append(e0 or np.nan, voids[:-1]))
    known, unit = np.isfinite(falls[1:]), np.maximum(resolution[1:], resolution[:-1])
    off = np.abs(falls[1:] + np.diff(voids)) > 2 * unit + 0.3 * np.abs(falls[1:])
    hidden = np.abs(np.diff(voids)) < 1.5 * unit
    if 2 * off[known].sum() > known.sum():
        doubts.append(
            "The laboratory's mv does not agree with the stresses and void ratios, and "
            "is not used. Check the units, and that each stress is the whole load."
        )
    elif hidden[known].any():
        for used in (falls, np.append(np.nan, falls[1:])):
            if (found := _best_fit(voids, resolution, e0, used)) is not None:
                notes.append(
                    "The void ratios have too few decimals to show every step, so the "
                    "laboratory's mv has supplied the next ones."
                )
                return found, np.where(np.append(known[0], known), 0, resolution)
    return voids, resolution


def _best_fit(
    voids: Array, resolution: Array, e0: float | None, falls: Array
) -> Array | None:
    """The void ratios that also fit the `falls`, or None if the two disagree."""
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
