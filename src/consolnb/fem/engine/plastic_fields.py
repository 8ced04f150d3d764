"""The fields of a plastic state."""

import numpy as np

from consolnb._checks import Array
from consolnb.fem.engine.equations import Equations
from consolnb.fem.engine.snapshot import Snapshot
from consolnb.fem.materials.principal import distortion


def snapshot(
    equations: Equations, state: Array, time: float, held: Array, mirrored: bool,
    view: tuple[float, float] | None, slip: Array | None = None,
) -> Snapshot:  # fmt: skip
    """`slip` is a change of the unknown displacements, to show as a mechanism."""
    now, space = equations.split(state), equations.model.space
    pressure = held.copy()
    pressure[equations.wet] = now.pressure

    shear = distortion(equations.assembly.strain(now.moved))
    others = {
        "shear strain": 100 * space.at_corners(space.means(shear)),
        "yield": space.at_corners(
            space.means(equations.soils.failing(now.stress).astype(float))
        ),
    }
    arrows = None
    if slip is not None:
        arrows = (equations.freedoms @ slip).reshape(2, -1)
        sizes = np.hypot(*arrows[:, : space.linear.N])
        # A node at the edge of a load can move far more than the rest.
        usual = np.percentile(sizes, 95) or 1
        others["mechanism"], arrows = (
            np.minimum(sizes / usual, 1),
            arrows.ravel() / usual,
        )
    return Snapshot(
        time,
        float(now.expelled[0]),
        equations.model,
        equations.freedoms @ now.moved,
        pressure,
        held,
        mirrored,
        view,
        _stresses=(now.stress - equations.soils.stress).T,
        _others=others,
        _arrows=arrows,
    )
