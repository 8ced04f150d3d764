"""Where a layer's law has been taken outside its range."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from consolnb._checks import LENGTH_NOISE, Array, depth_range
from consolnb._display import significant
from consolnb._numerics.grid import middles
from consolnb.ground.laws import STRESS_NOISE, LinearLaw, LogLaw
from consolnb.settlement.strain import Column

# A free surface always has a skin of negative void ratio. It is reported once it
# matters as much as the error of the integral.
_NEGLIGIBLE_SHARE = 1e-4
_LARGEST_LINEAR_STRAIN = 0.5


def refuse_divergence(column: Column) -> None:
    """Raise a ValueError where the integral over depth would be infinite."""
    for level in column.loading.levels:
        if column.top - LENGTH_NOISE <= level < column.bottom - LENGTH_NOISE:
            column.stresses(np.array([level]))  # raises under a point or line load
    if isinstance(column.layer.law, LogLaw):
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

    if isinstance(law, LinearLaw):
        if (tension := final < -STRESS_NOISE).any():
            yield f"the effective stress turns negative {where(tension)}."
        if (crushed := strain > _LARGEST_LINEAR_STRAIN).any():
            yield f"the strain passes 50 % {where(crushed)}: too much for a LinearLaw."
        return

    impossible = np.maximum(strain - law.e0 / (1 + law.e0), 0)
    moved = np.maximum(thickness @ np.abs(strain), np.finfo(float).tiny)
    if (share := np.max(thickness @ impossible / moved)) > _NEGLIGIBLE_SHARE:
        yield (
            f"the law drives the void ratio below zero {where(impossible > 0)}, "
            f"which adds {significant(100 * share, 2)} % to its settlement."
        )
    if law.sigma_p and (heavier := initial > law.sigma_p + STRESS_NOISE).any():
        yield (
            f"sigma_p = {law.sigma_p:g} kPa is below the initial effective stress "
            f"{where(heavier)}, where the soil is taken as normally consolidated."
        )
    stiff = final < law.preconsolidation(initial) - STRESS_NOISE
    if creeps and law.Calpha and stiff.any():
        yield (
            f"it ends overconsolidated {where(stiff)}, where it will creep less than "
            "Calpha predicts."
        )
