"""Warn where the vertical strain is too large for a small-strain analysis."""

from collections.abc import Iterator

import numpy as np

from consolnb._checks import Array
from consolnb._numerics.grid import middles
from consolnb.fem.engine.snapshot import Snapshot
from consolnb.fem.materials.strata import Strata

_LARGEST = 0.3
_SLICES = 10  # at least, and none thicker than 1 m


def _expected(strata: Strata, edges: Array) -> Array:
    """The strain of each slice under the greatest load, in one dimension."""
    z = middles(edges)
    layers, found = strata.layer_at(z), np.zeros(z.size)
    for index in np.unique(layers):
        found[layers == index] = strata.columns[index].primary(z[layers == index])[:, 0]
    return found


def doubts(
    strata: Strata, fields: Snapshot, x: float, when: str, *, in_the_end: bool = False
) -> Iterator[str]:
    """Of the vertical at x. `in_the_end` also counts what has not yet happened."""
    top = strata.problem.datum
    if (thickness := strata.bedrock - top) <= 0:
        return
    # Slices thick enough to average out the large strain just below a free surface.
    edges = np.linspace(top, top + thickness, max(_SLICES, int(np.ceil(thickness))) + 1)
    strain = -np.diff(fields.displacement(x, edges).z) / np.diff(edges)
    if in_the_end:
        strain = np.maximum(strain, _expected(strata, edges))
    if strain[worst := strain.argmax()] > _LARGEST:
        yield (
            f"{when} the ground shortens by {100 * strain[worst]:.0f} % between "
            f"{edges[worst]:.3g} and {edges[worst + 1]:.3g} m. The finite elements are "
            "for small strains, so the result is rough, and settlement may govern."
        )
