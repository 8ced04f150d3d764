"""Linear layers with drains, by finite differences that are exact in time.

The package solves these by the Laplace transform, with no mesh.
"""

import numpy as np
from scipy.linalg import eigh_tridiagonal


def _on_mesh(layers, history, times, depths, base_drained, cells_per_unit):
    thickness, *properties = np.transpose(layers)
    counts = np.rint(thickness * cells_per_unit).astype(int)
    mv, cv, radial = (np.repeat(values, counts) for values in properties)
    dz = 1 / cells_per_unit
    free = slice(1, -1 if base_drained else None)

    def to_nodes(values):
        return np.convolve(values, [1, 1])[free]

    # storage (du/dt − dq/dt) = −flow u, made symmetric and split into its modes.
    conductance, root = cv * mv / dz, np.sqrt(to_nodes(mv * dz / 2))
    diagonal = to_nodes(conductance + radial * mv * dz / 2) / root**2
    beside = -conductance[1 : root.size] / (root[1:] * root[:-1])
    rates, modes = eigh_tridiagonal(diagonal, beside)

    dates, loads = np.transpose(history)
    slopes = np.diff(loads) / np.diff(dates)
    nodes = np.rint(np.multiply(depths, cells_per_unit)).astype(int) - 1
    rows = []
    for time in times:
        left = np.exp(-np.outer(rates, np.maximum(time - dates, 0)))
        amplitudes = loads[0] * left[:, 0] + np.diff(left) @ slopes / rates
        u = modes @ (amplitudes * (root @ modes)) / root
        settlement = np.interp(time, dates, loads) * mv.sum() * dz - root**2 @ u
        rows.append([*u[nodes], settlement])
    return np.array(rows)


def solve(layers, history, times, depths, *, base_drained, cells_per_unit):
    """For each time, the excess pressures at `depths` and then the settlement.

    A layer is (thickness, mv, cv, rate of radial drainage), in any consistent units.
    `history` holds (time, load) pairs from time zero. The top is drained. Richardson's
    rule on three meshes removes the errors of the second and the fourth order.
    """
    coarse, middle, fine = (
        _on_mesh(layers, history, times, depths, base_drained, cells_per_unit * n)
        for n in (1, 2, 4)
    )
    return (64 * fine - 20 * middle + coarse) / 45
