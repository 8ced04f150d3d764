"""The fields of a plastic state."""

import numpy as np

from consolnb._checks import Array
from consolnb.fem.engine.equations import Equations
from consolnb.fem.engine.snapshot import Snapshot
from consolnb.fem.materials.principal import distortion


def snapshot(
    equations: Equations, state: Array, time: float, slip: Array | None = None
) -> Snapshot:
    """`slip` is a change of the unknown displacements, to show as a mechanism."""
    now, model, space = equations.split(state), equations.model, equations.model.space
    pressure = model.held_pressures(model.shares(time))
    pressure[equations.wet] = now.pressure
    at_gauss = {
        "shear strain": 100 * distortion(equations.assembly.strain(now.moved)),
        "yield": equations.soils.failing(now.stress).astype(float),
    }
    others = {name: space.at_corners(space.means(v)) for name, v in at_gauss.items()}
    arrows = None
    if slip is not None:
        arrows = equations.freedoms @ slip
        sizes = np.hypot(*arrows.reshape(2, -1)[:, : space.linear.N])
        # A node at the edge of a load can move far more than the rest.
        usual = np.percentile(sizes, 95) or 1
        others["mechanism"], arrows = np.minimum(sizes / usual, 1), arrows / usual
    moved, gain = equations.freedoms @ now.moved, now.stress - equations.soils.stress
    fields = time, float(now.expelled[0]), model, moved, pressure
    return Snapshot(*fields, _stresses=gain.T, _others=others, _arrows=arrows)
