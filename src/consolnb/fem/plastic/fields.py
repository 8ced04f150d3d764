"""What a state of a plastic mesh shows."""

import numpy as np

from consolnb._checks import Array
from consolnb.fem.plastic.equations import Equations
from consolnb.fem.plastic.principal import Principal
from consolnb.fem.snapshot import Snapshot


def snapshot(
    equations: Equations, state: Array, time: float, held: Array, mirrored: bool,
    view: tuple[float, float] | None, earlier: Array | None = None,
) -> Snapshot:  # fmt: skip
    """With an `earlier` state, it has the mechanism of the step between the two."""
    now, space = equations.split(state), equations.model.space
    pressure = held.copy()
    pressure[equations.wet] = now.pressure

    def shear(moved: Array) -> Array:
        strains = Principal(equations.assembly.strain(moved) * [1, 1, 1, 0.5]).values
        return space.at_corners(space.means(strains[:, 0] - strains[:, 2]))

    others = {
        "shear strain": 100 * shear(now.moved),
        "yield": space.at_corners(
            space.means(equations.soils.failing(now.stress).astype(float))
        ),
    }
    if earlier is not None:
        slip = shear(now.moved - equations.split(earlier).moved)
        others["mechanism"] = slip / (np.percentile(slip, 90) or 1)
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
    )
