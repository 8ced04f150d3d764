"""Creeping clay under a wide fill that sinks, by the method of lines.

The unknowns are the logarithm of the effective stress and the creep strain of each
cell, and scipy steps them. The package solves for the stress by Newton's method.
"""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp

from consolnb.units import day


@dataclass
class Clay:
    """RR, CR and `creep` are strains per log cycle."""

    thickness: float
    gamma_above: float
    gamma: float
    RR: float
    CR: float
    creep: float
    pop: float
    cv: float
    ch: float
    cells: int


def settlement(
    clays, water, steps, times, *, uptake, tip, gamma_w, gamma=1, gamma_sat=None
):
    """The settlement (m) at each time (s). Both faces are drained.

    From its date on, each of the `steps` (date, thickness of fill, whether the drains
    work, their suction) holds. `uptake` is 8/(F De²), and `water` is a depth.
    """
    faces, owner = [0.0], []
    for clay in clays:
        along = (1 - np.cos(np.linspace(0, np.pi, clay.cells + 1)[1:])) / 2
        faces += [*faces[-1] + clay.thickness * along]
        owner += [clay] * clay.cells
    faces = np.array(faces)[:, None]
    dz = np.diff(faces, axis=0)

    def of(name):
        return np.array([[getattr(clay, name)] for clay in owner], float)

    kappa, lam, mu = (of(name) / np.log(10) for name in ("RR", "CR", "creep"))
    dry, wet, cv, ch = of("gamma_above"), of("gamma") - gamma_w, of("cv"), of("ch")

    def weight(table):
        """Effective, of the ground above the middle of each cell."""
        above = np.clip(table - faces[:-1], 0, dz)
        whole = dry * above + wet * (dz - above)
        above = np.minimum(above, dz / 2)
        return whole.cumsum(axis=0) - whole + dry * above + wet * (dz / 2 - above)

    initial = weight(water)
    past = initial + of("pop")
    reached = np.clip(tip - faces[:-1], 0, dz) / dz

    def first_loading(stress):
        ratio = np.log(np.maximum(stress, 0.05 * initial) / past)
        return np.where(ratio > 0, lam, kappa) * ratio

    def rates(_, y, fill, drains, suction):
        x, crept = np.split(y, 2)
        strain, stress = kappa * x + crept, initial * np.exp(np.minimum(x, 30))
        total = weight(water) + gamma * fill
        if gamma_sat:
            # The depths that the faces have reached, and the one at the water table.
            now = faces + np.vstack(
                [(strain * dz)[::-1].cumsum(axis=0)[::-1], 0 * x[0]]
            )
            table = np.array([np.interp(water, row, faces[:, 0]) for row in now.T])
            sunk = np.clip(now[0] - water, 0, fill)
            total = weight(table) + gamma * fill - (gamma - gamma_sat + gamma_w) * sunk
        u = total - stress

        def conductivity(rate, other):
            """k/γw, as the mean between a cell's pressure and another."""
            other = np.where(np.abs(other - u) < 1e-6, u - 1e-6, other)
            found = rate * (first_loading(total - other) - first_loading(stress))
            return found / (u - other) + 1e-30

        padded = np.pad(u, ((1, 1), (0, 0)))
        up = np.pad(dz / 2 / conductivity(cv, padded[:-2]), ((0, 1), (0, 0)))
        down = np.pad(dz / 2 / conductivity(cv, padded[2:]), ((1, 0), (0, 0)))
        flow = -np.diff(padded, axis=0) / (up + down)
        radial = conductivity(ch, 0 * u - suction) * uptake * (u + suction)
        lost = np.diff(flow, axis=0) / dz + drains * reached * radial
        lead = ((lam - kappa) * np.log(stress / past) - crept) / mu
        creep = mu / day * np.exp(np.minimum(lead, 50))
        return np.vstack([(lost - creep) / kappa, creep])

    y, found = np.zeros(2 * len(owner)), {}
    dates = [step[0] for step in steps]
    for (start, *state), end in zip(steps, [*dates[1:], max(times)], strict=True):
        wanted = sorted({end, *(time for time in times if start < time <= end)})
        run = solve_ivp(
            rates, (0, end - start), y, "BDF", np.subtract(wanted, start),
            vectorized=True, args=state, rtol=1e-4, atol=1e-5,
        )  # fmt: skip
        assert run.success, run.message
        x, crept = np.split(run.y, 2)
        found |= zip(wanted, ((kappa * x + crept) * dz).sum(axis=0), strict=True)
        y = run.y[:, -1]
    return np.array([found[time] for time in times])
