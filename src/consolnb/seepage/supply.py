"""The water that reaches an aquifer from the side, behind a wall.

Ground under a less permeable cover could be drained for kilometres if its only water
came through that cover. A real aquifer has other sources, at a distance that is seldom
known. So the supply is let in along its top, as freely as if the cover were no less
permeable than the aquifer. A cover behind the wall then does not protect the floor.
"""

import numpy as np

from consolnb._checks import LENGTH_NOISE
from consolnb.ground.conductivity import Conductivity

# Ratios of k. Up to the first, two soils are one aquifer, and from the second the
# upper one is a cover. The change between them is gradual, so that no result jumps.
_ALIKE, CONTRAST = 3, 10


def supplies(ground: Conductivity, inlet: float) -> dict[float, float]:
    """For the top of each aquifer, the inflow (m/s) for each metre of head lost."""
    found = {}
    for face in ground.faces[1:-1].tolist():
        if face <= inlet + LENGTH_NOISE:
            continue
        z, thickness = ground.slices(inlet, face)
        k = ground.at(z)[1]
        ratios = np.array(ground.either_side(face))[:, 1:] / k
        cover = np.interp(np.log(ratios), np.log([_ALIKE, CONTRAST]), [0, 1])
        above, below = 1 / np.sum(thickness / (k * ratios**cover), axis=1)
        if below > above * (1 + 1e-5):
            found[face] = float(below - above)
    return found


def supply_notes(fed: dict[float, float]) -> tuple[str, ...]:
    if not fed:
        return ()
    depths = ", ".join(f"{depth:.4g}" for depth in fed)
    return (
        f"The more permeable ground below {depths} m is taken to be fed from the side. "
        "Give fed=False if it is known to have no such supply.",
    )
