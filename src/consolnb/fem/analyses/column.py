"""A column of three-node elements, stepped by the θ method exactly as told.

It chooses nothing, so that the effects of mesh, step and θ can be seen. For an answer
rather than a lesson, use `consolidate`.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from consolnb._checks import DEPTH, LENGTH_NOISE, Array, Range, warn
from consolnb._numerics.grid import middles, refuse_size
from consolnb._numerics.sparse import Sparse
from consolnb.consolidation.run import make_problem
from consolnb.ground.law import follows
from consolnb.ground.laws import LinearLaw
from consolnb.ground.profile import Profile
from consolnb.loads.shapes import Uniform

_STIFFNESS = np.array([[7, -8, 1], [-8, 16, -8], [1, -8, 7]]) / 3
_COUPLING = np.array([[5, 1], [-4, 4], [-1, -5]]) / 6
_FLOW = np.array([[1, -1], [-1, 1]])


@dataclass(frozen=True, eq=False)
class Steps:
    """`pressure` (kPa) and `settlement` (m), shaped (`times`, `depths`)."""

    times: Array
    depths: Array
    pressure: Array
    settlement: Array


def column(
    profile: Profile, q: float, steps: ArrayLike, depths: ArrayLike, theta: float = 1
) -> Steps:
    """Linear layers under a wide load `q` (kPa), after each of the `steps` (s).

    The first step applies the load with the top sealed; give it no length for a true
    undrained start. `depths` (m) are the ends of the elements, and must include those
    of the layers. `theta` weights the end of each step: 1 is backward Euler, 1/2 is
    Crank and Nicolson's, and below 1/2 long steps are unstable and warned of. A step
    so short that the pressure passes the load is warned of too.
    """
    problem = make_problem(profile, Uniform(q), None, None, False, 0, 0)
    lengths = Range("s", at_least=0).array("steps", steps)
    theta = Range(at_least=0, at_most=1).number("theta", theta)
    z = np.unique(DEPTH.array("depths", depths))
    if lengths.ndim != 1 or not lengths.size:
        raise ValueError(f"steps must be a list of lengths of time; got {steps!r}.")
    refuse_size(3 * z.size)
    edges = np.array(profile.boundaries)
    missed = z.size < 2 or np.abs(z[:, None] - edges).min(axis=0).max() > LENGTH_NOISE
    if missed or z[-1] > edges[-1] + LENGTH_NOISE:
        raise ValueError(f"depths must include {edges.tolist()} m, and go no deeper.")
    properties = []
    for index, layer in enumerate(profile.layers):
        if not follows(layer.law, LinearLaw) or layer.drained:
            raise ValueError(f"Layer {layer.name!r} needs a LinearLaw, and cv or k.")
        properties.append((layer.law.mv, problem.flows(index)[0].conductivity))
    h = np.diff(z)
    mv, conductivity = np.array(properties)[np.searchsorted(edges, middles(z)) - 1].T
    if (1 - 2 * theta) * lengths.max() * np.max(conductivity / mv / h**2) > 1 / 6:
        warn(f"With theta = {theta:g}, steps this long may be unstable. Shorten them.")

    stiffness = _assembled(_STIFFNESS, 1 / (mv * h))
    coupling = _assembled(_COUPLING, np.ones(h.size))
    flow = _assembled(_FLOW, conductivity / h)
    top, base = stiffness.shape[0], sum(coupling.shape) - 1

    @lru_cache(maxsize=4)
    def factors(length: float, held: tuple[int, ...]) -> tuple[Any, Sparse, Any]:
        blocks = [[stiffness, coupling], [coupling.T, -theta * length * flow]]
        matrix = scipy.sparse.block_array(blocks, format="csc")
        free = np.setdiff1d(np.arange(base + 1), [top - 1, *held])
        return free, matrix[free], scipy.sparse.linalg.splu(matrix[free][:, free])

    states = [np.zeros(base + 1)]
    for index, length in enumerate(lengths.tolist()):
        held = [top] if profile.top_drained and index else []
        held += [base] if profile.base_drained and (index or length) else []
        free, rows, solver = factors(length, tuple(held))
        known, change = np.zeros((2, base + 1))
        known[0], known[top:] = q * (index == 0), length * (flow @ states[-1][top:])
        change[held] = -states[-1][held]
        change[free] = solver.solve(known[free] - rows @ change)
        states.append(states[-1] + change)
        if not np.abs(states[-1]).max() < 1e100:
            raise ValueError(
                f"The steps are unstable: they blow up at step {index + 1}."
            )
    found = np.array(states[1:])
    if q:
        _warn_if_short(found[:, top:] / q, theta * lengths, h**2 * mv / conductivity)
    return Steps(np.cumsum(lengths), z, found[:, top:], found[:, :top:2])


def _warn_if_short(shares: Array, weighted: Array, crossings: Array) -> None:
    """Of pressures over the load, θ Δt of each step, and h²/cv of each element."""
    step, node = np.unravel_index(shares.argmax(), shares.shape)
    # Vermeer and Verruijt (1981): a shorter step cannot drain the element.
    least = crossings[max(node - 1, 0) : node + 1].max() / 6
    if shares.max() > 1.001 and weighted[step] < least:
        warn(
            f"Step {step + 1} is too short for the mesh, so the pressure passes the "
            f"load by {100 * (shares.max() - 1):.2g} %. Refine the mesh beside the "
            "drained face, or make theta times the step at least "
            f"h²/6cv = {least:.3g} s."
        )


def _assembled(element: Array, factors: Array) -> Sparse:
    """Neighbouring elements share their last and first rows and columns."""
    rows, columns = (
        index + (size - 1) * np.arange(factors.size)[:, None, None]
        for index, size in zip(np.indices(element.shape), element.shape, strict=True)
    )
    values = np.multiply.outer(factors, element).ravel()
    return scipy.sparse.csr_array((values, (rows.ravel(), columns.ravel())))
