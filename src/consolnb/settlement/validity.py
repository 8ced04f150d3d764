"""Where a layer's law has been taken outside its range."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from consolnb._checks import LENGTH_NOISE, Array, depth_range
from consolnb._display import significant
from consolnb._numerics.grid import middles
from consolnb.ground.law import STRESS_NOISE, is_nonlinear
from consolnb.settlement.strain import Column

# A free surface always has a skin of negative void ratio. It is reported once it
# matters as much as the error of the integral.
_NEGLIGIBLE_SHARE = 1e-4


def refuse_divergence(column: Column) -> None:
    """Raise a ValueError where the integral over depth would be infinite."""
    for level in column.loading.levels:
        if column.top - LENGTH_NOISE <= level < column.bottom - LENGTH_NOISE:
            column.stresses(np.array([level]))  # raises under a point or line load
    if is_nonlinear(column.layer.law):
        z = middles(column.edges)
        column.refuse_stress_below(1e-12, z, *column.stresses(z))


def doubts(column: Column, z: Array, thickness: Array, creeps: bool) -> Iterator[str]:
    """Warnings about a layer whose strain is taken at depths z."""
    law = column.layer.law
    if law is None:
        return
    initial, final = column.stresses(z)
    strain = column.strain(z, initial, final)

    def where(affected: NDArray[np.bool_]) -> str:
        rows = affected.any(axis=1)
        top = np.min(z[rows] - thickness[rows] / 2)
        bottom = np.max(z[rows] + thickness[rows] / 2)
        if top - column.top < 1e-4 and bottom - top < 0.1:
            return f"in its top {significant(1000 * (bottom - top), 1)} mm"
        return depth_range(top, bottom)

    moved = np.maximum(thickness @ np.abs(strain), np.finfo(float).tiny)
    e0 = law._void_ratio(np.maximum(initial, STRESS_NOISE))
    impossible = np.maximum(strain - (np.inf if e0 is None else e0 / (1 + e0)), 0)
    if (share := np.max(thickness @ impossible / moved)) > _NEGLIGIBLE_SHARE:
        yield (
            f"the law drives the void ratio below zero {where(impossible > 0)}, "
            f"which adds {significant(100 * share, 2)} % to its settlement."
        )
    for affected, text, least in law._limits(initial, final, creeps):
        if (
            affected.any()
            and np.max(thickness @ np.abs(affected * strain) / moved) >= least
        ):
            yield text.format(where(affected))
