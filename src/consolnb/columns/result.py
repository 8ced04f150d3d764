"""A method's result for each slice, and the sums by layer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from consolnb._checks import Array, Values
from consolnb._display import ShownAsTable
from consolnb.columns.slices import SKIN, Ground, Piece, total
from consolnb.ground.layer import Layer

LEAST_RATIO = 0.03  # below it, the columns no longer act as a grid
_MOST_RATIO = 0.45


@dataclass(frozen=True)
class Improved:
    """What a method finds in a piece: one value for each slice, or one for all."""

    factor: Values  # untreated over treated strain
    steps: Mapping[str, Values]
    # By default the soil carries q / factor, and the columns the rest.
    column_stress: Array | None = None


@dataclass(frozen=True)
class LayerImprovement:
    """The soil from `top` to `bottom` (m): its settlement (m) without columns and with.

    The stresses (kPa) and the `steps` of the method, by name, are at mid-depth.
    """

    layer: Layer
    top: float
    bottom: float
    untreated: float
    total: float
    column_stress: float
    soil_stress: float
    steps: Mapping[str, float]

    @property
    def stress_ratio(self) -> float:
        """The stress concentration: in the column over in the soil."""
        return self.column_stress / self.soil_stress if self.soil_stress else 0.0


@dataclass(frozen=True, eq=False, repr=False)
class Improvement(ShownAsTable):
    """The settlement (m) that a `method` finds: `untreated`, and in `total` on columns.

    `column_stress` (kPa) is the greatest at any depth, so it does not depend on how
    the ground is divided into `layers`.
    """

    method: str
    untreated: float
    total: float
    column_stress: float
    layers: tuple[LayerImprovement, ...]
    notes: tuple[str, ...]

    @property
    def factor(self) -> float:
        """The improvement factor: untreated over treated settlement; 1 if none."""
        return self.untreated / self.total if self.total else 1.0


def improvement(
    method: str, ground: Ground, improve: Callable[[Piece], Improved | None]
) -> Improvement:
    """Apply a method to each treated piece, and sum the settlements."""
    a, rows, stresses = ground.grid.area_ratio, [], [0.0]
    for piece in ground.pieces:
        factor, column, soil, steps = 1.0, 0.0, float(piece.q[-1]), {}
        if piece.treated and (result := improve(piece)):
            factor, stress = result.factor, result.column_stress
            if stress is None:
                stress = piece.q * (1 - (1 - a) / factor) / a
            column = float(stress[-1])
            soil = (soil - a * column) / (1 - a)
            steps = {name: float(np.take(v, -1)) for name, v in result.steps.items()}
            stresses.append(stress[piece.z >= SKIN].max(initial=0))
        place = piece.layer, piece.top, piece.bottom
        before, after = total([piece]), float((piece.settlements / factor).sum())
        rows.append(LayerImprovement(*place, before, after, column, soil, steps))
    return Improvement(
        method,
        sum(r.untreated for r in rows),
        sum(r.total for r in rows),
        float(max(stresses)),
        tuple(rows),
        grid_notes(ground),
    )


def grid_notes(ground: Ground) -> tuple[str, ...]:
    """What holds for this grid in this ground, whatever the method."""
    a, notes = ground.grid.area_ratio, list(ground.notes)
    if not LEAST_RATIO <= a <= _MOST_RATIO:
        notes.append(f"An area ratio of {a:.2g} is outside the usual 0.03 to 0.45.")
    if any(piece.mv.any() and not piece.treated for piece in ground.pieces):
        notes.append(
            "The soil below the tips is not improved. Check them for punching."
        )
    if any(p.treated and p.mv.min() * ground.grid.Eoed < 1 for p in ground.pieces):
        notes.append("Some of the soil is stiffer than the stone, and is made worse.")
    return tuple(notes)
