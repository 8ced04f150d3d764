"""The coupled equations of one implicit step, factorised once for each length."""

import numpy as np
import scipy

from consolnb._checks import Array
from consolnb._numerics.sparse import factorised
from consolnb.fem.engine.model import Model

# With no time to drain, the pressures' own block is zero. This much of a diagonal lets
# the matrix be factorised without pivoting, and refinement takes it out again.
_REGULARISATION = 1e-9
_RESIDUAL, _ACCEPTABLE, _MOST_REFINEMENTS = 1e-11, 1e-6, 8


class LinearSystem:
    """K d - L p = f, and Lᵀ (d - d*) + duration H p = 0 wherever p is not given.

    A duration of zero is undrained: no pressure is given, even at a drained face.
    """

    def __init__(self, model: Model, duration: float) -> None:
        self._model, self._duration = model, duration
        self._free = np.arange(model.space.linear.N)
        if duration:
            self._free = np.setdiff1d(self._free, model.drained)
        spread = model.freedoms
        self._gather = spread.T.tocsr()
        stiffness = spread.T @ model.stiffness @ spread
        coupling = spread.T @ model.coupling[:, self._free]
        flow = duration * model.permeability[self._free][:, self._free]
        sizes = coupling.power(2).T @ (1 / stiffness.diagonal()) + flow.diagonal()
        self._scale = (
            np.append(stiffness.diagonal(), np.where(sizes > 0, sizes, 1)) ** -0.5
        )
        scale = scipy.sparse.diags_array(self._scale)
        matrix = scipy.sparse.block_array(
            [[stiffness, -coupling], [-coupling.T, -flow]]
        )
        self._matrix = (scale @ matrix @ scale).tocsr()
        nudge = np.append(
            np.zeros(spread.shape[1]), np.full(sizes.size, _REGULARISATION)
        )
        if duration:
            nudge[spread.shape[1] :] *= flow.diagonal() < 1e-6 * np.where(
                sizes > 0, sizes, 1
            )
        try:
            nudged = (self._matrix - scipy.sparse.diags_array(nudge)).tocsc()
            self._factors = factorised(nudged, "MMD_AT_PLUS_A", 0)
        except RuntimeError:
            raise _singular() from None

    @property
    def size(self) -> int:
        """How many numbers the factors hold."""
        return int(self._factors.nnz)

    def solve(
        self, start: Array, pressure: Array, force: Array, held: Array
    ) -> tuple[Array, Array]:
        """Displacements and pressures, from d* = `start` and the last `pressure`."""
        model, pressure = self._model, pressure.copy()
        if self._duration:
            pressure[model.drained] = held[model.drained]
        unbalanced = force - model.stiffness @ start + model.coupling @ pressure
        outflow = self._duration * (model.permeability @ pressure)[self._free]
        wanted = self._scale * np.append(self._gather @ unbalanced, outflow)
        change, left, size = np.zeros(wanted.size), wanted, np.abs(wanted).max()
        for _ in range(_MOST_REFINEMENTS):
            change += self._factors.solve(left)
            left = wanted - self._matrix @ change
            if np.abs(left).max() <= _RESIDUAL * size:
                break
        if not np.abs(left).max() <= _ACCEPTABLE * size:
            raise _singular()
        moved, pressed = np.split(self._scale * change, [model.freedoms.shape[1]])
        pressure[self._free] += pressed
        return start + model.freedoms @ moved, pressure


def _singular() -> ValueError:
    return ValueError(
        "The equations have no single solution. Look for a part of the mesh with no "
        "support, or for stiffnesses that differ more than a millionfold."
    )
