"""Integration over depth, sound at the logarithmic singularity of a free surface."""

from collections.abc import Callable

import numpy as np
import scipy

from consolnb._checks import Array

# Far tighter than the 1e-4 promised: error estimates are optimistic at a kink.
_RELATIVE_TOLERANCE = 1e-7
_ABSOLUTE_TOLERANCE = 1e-13  # m


def graded(edges: Array, s: Array) -> tuple[Array, Array]:
    """Map s in (0, 1) onto every piece between the edges, crowding both ends.

    Returns depths and dz/ds, shaped (s, pieces). The map is cubic at each end, which
    turns the singular log z into the harmless s² log s.
    """
    s, lengths = s[:, None], np.diff(edges)
    depths = edges[:-1] + lengths * s**3 * (10 - 15 * s + 6 * s**2)
    return np.minimum(depths, edges[1:]), lengths * 30 * s**2 * (1 - s) ** 2


def integrate(strain: Callable[[Array], Array], edges: Array, name: str) -> Array:
    """Integrate a strain, shaped (depths, points), from the first edge to the last."""

    def integrand(s: Array) -> Array:
        depths, stretch = graded(edges, s[:, 0])
        values = strain(depths.ravel()).reshape(*depths.shape, -1)
        return np.asarray(np.sum(values * stretch[..., None], axis=1))

    result = scipy.integrate.cubature(
        integrand, [0.0], [1.0], rtol=_RELATIVE_TOLERANCE, atol=_ABSOLUTE_TOLERANCE
    )
    if result.status != "converged" or not np.isfinite(result.estimate).all():
        raise ValueError(
            f"Layer {name!r}: the settlement integral does not converge (error about "
            f"{np.max(result.error):.2g} m). Check the sizes of the loads."
        )
    return np.asarray(result.estimate)
