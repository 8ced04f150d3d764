"""A second finite-element program: a rough, rigid plate on Mohr–Coulomb ground.

It shares no code with the package or with scikit-fem. The elements have four nodes and
a mean dilatation, where the package's are quadratic. The elastic stiffness is
factorised once, and Anderson's mixing speeds up the iterations. Tension is positive
here, and stresses are in the order r, z, hoop, shear.
"""

from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

NORMAL = np.array([1, 1, 1, 0])


def _lines(spans, fineness):
    found = [0]
    for end, count, growth in spans:
        sizes = np.geomspace(1, growth, count * fineness)
        found += [*found[-1] + (end - found[-1]) * np.cumsum(sizes) / sizes.sum()]
    return np.array(found)


def _strain_matrix(r, z):
    """Strains at the Gauss points from all displacements; the points and volumes."""
    i, j = (index.reshape(-1, 1, 1) for index in np.indices((r.size - 1, z.size - 1)))
    right, below = np.array([0, 1, 0, 1]), np.array([0, 0, 1, 1])
    s, t = (0.5 + (side[:, None] - 0.5) / np.sqrt(3) for side in (right, below))
    dr, dz = np.diff(r)[i], np.diff(z)[j]
    radius, depth = r[i] + s * dr, z[j] + t * dz
    along_r, along_z = np.where(right, s, 1 - s), np.where(below, t, 1 - t)
    by_r, by_z = (2 * right - 1) * along_z / dr, (2 * below - 1) * along_r / dz
    hoop, none = along_r * along_z / radius, 0 * by_r
    rows = [by_r, none], [none, by_z], [hoop, none], [by_z, by_r]
    B = np.stack([np.concatenate(row, axis=2) for row in rows], axis=2)
    volume = radius * dr * dz / 4
    dilatation = B[:, :, :3].sum(axis=2)
    mean = (volume * dilatation).sum(1, keepdims=True) / volume.sum(1, keepdims=True)
    B[:, :, :3] += (mean - dilatation)[:, :, None] / 3
    nodes = (i + right) * z.size + j + below
    columns = np.concatenate([2 * nodes, 2 * nodes + 1], axis=2)[:, :, None]
    places = np.repeat(np.arange(B.size // 8), 8), (columns + 0 * B).astype(int).ravel()
    return sparse.csr_array((B.ravel(), places)), radius.ravel(), depth.ravel(), volume


def _returned(trial, lame, G, c, phi, psi):
    """The stresses brought back to a face, an edge or the tip of the pyramid."""
    centre, half = (trial[0] + trial[1]) / 2, (trial[0] - trial[1]) / 2
    radius = np.hypot(half, trial[3]) + 1e-12
    principal = np.array([centre + radius, centre - radius, trial[2]])
    order = np.argsort(-principal, axis=0)
    s = np.take_along_axis(principal, order, axis=0)
    sin, dilation, strength = np.sin(phi), np.sin(psi), 2 * c * np.cos(phi)

    def onto(s, major, minor):
        """A face has one major and one minor stress. An edge averages two of them."""
        major, minor = (np.array(w)[:, None] / sum(w) for w in (major, minor))
        normal = (1 + sin) * major - (1 - sin) * minor
        flow = 2 * G * ((1 + dilation) * major - (1 - dilation) * minor)
        flow += 2 * lame * dilation
        excess = np.maximum((normal * s).sum(0) - strength, 0)
        return s - flow * excess / (normal * flow).sum(0)

    face = onto(s, [1, 0, 0], [0, 0, 1])
    upper, lower = (s[0] + s[1]) / 2, (s[1] + s[2]) / 2
    edges = (
        onto(np.array([upper, upper, s[2]]), [1, 1, 0], [0, 0, 1]),
        onto(np.array([s[0], lower, lower]), [1, 0, 0], [0, 1, 1]),
    )
    # Along the return, the gap that closes first gives the edge.
    upper_first = (s[0] - s[1]) * (1 - dilation) < (s[1] - s[2]) * (1 + dilation)
    on_face = (face[0] >= face[1]) & (face[1] >= face[2])
    s = np.where(on_face, face, np.where(upper_first, *edges))
    s = np.where(s[0] < s[2], c / np.tan(phi), s)
    np.put_along_axis(principal, order, s, axis=0)
    centre, scale = principal[:2].mean(0), (principal[0] - principal[1]) / (2 * radius)
    return np.array(
        [centre + scale * half, centre - scale * half, principal[2], scale * trial[3]]
    )


def _fixed_point(correction, guess, tolerance, memory=12):
    points, changes = [], []
    for _ in range(2000):
        change = correction(guess)
        if np.abs(change).max() < tolerance:
            return guess
        points = [*points[-memory:], guess + change]
        changes = [*changes[-memory:], change]
        past = np.diff(changes, axis=0)
        mix = np.linalg.lstsq(past @ past.T, past @ change, rcond=None)[0]
        guess = points[-1] - mix @ np.diff(points, axis=0)
    raise RuntimeError("The reference program does not converge.")


def _on_mesh(r, z, material, overburden, K0, plate, pressures):
    B, radius, depth, volume = _strain_matrix(r, z)
    E, nu, c, *angles = material(radius, depth)
    G = E / (2 + 2 * nu)
    lame = 2 * G * nu / (1 - 2 * nu)

    # Number the unknowns. All the nodes under the plate share the first one.
    free = np.ones((r.size, z.size, 2), bool)
    under = r < plate * (1 + 1e-9)
    free[[0, -1], :, 0] = free[:, -1] = free[under, 0] = False
    number = np.where(free, np.cumsum(free).reshape(free.shape), -1)
    number[under, 0, 1] = 0
    (kept,) = np.nonzero(number.ravel() >= 0)
    places = kept, number.ravel()[kept]
    B = B @ sparse.csr_array((np.ones(kept.size), places), (free.size, free.sum() + 1))

    D = sparse.kron(sparse.diags(lame), np.outer(NORMAL, NORMAL))
    D += sparse.kron(sparse.diags(G), np.diag([2, 2, 2, 1]))
    to_stress = (D @ B).tocsr()
    to_force = (B.T @ sparse.diags(np.repeat(volume, 4))).tocsr()
    solve = splu((to_force @ to_stress).tocsc(), "MMD_AT_PLUS_A").solve
    unit_load = np.zeros(B.shape[1])
    unit_load[0] = plate**2 / 2
    start = -np.outer([K0, 1, K0, 0], overburden(depth))
    stress, step, found = start, 0 * unit_load, []
    tolerance = 1e-4 * max(pressures) * solve(unit_load)[0]

    def stress_after(step):
        trial = stress + (to_stress @ step).reshape(-1, 4).T
        return _returned(trial, lame, G, c, *np.radians(angles))

    def correction(pressure, step):
        internal = to_force @ (stress_after(step) - start).T.ravel()
        return solve(pressure * unit_load - internal)

    for pressure, rise in zip(pressures, np.diff(pressures, prepend=0), strict=True):
        guess = step * (rise * step[0] > 0)
        step = _fixed_point(partial(correction, pressure), guess, tolerance)
        stress = stress_after(step)
        found.append(step[0])
    return np.cumsum(found)


def settlements(across, down, material, overburden, K0, plate, pressures):
    """Settlement of a `plate` of that radius, under each of the `pressures` in turn.

    `across` and `down` are spans of the mesh: (end, elements, last size over first).
    `material(r, z)` gives E, ν, c, φ and ψ (degrees), and `overburden(z)` the effective
    stress at the start. The base is fixed and the side slides. Corners make the error
    of the first order, and it is extrapolated away from two meshes.
    """
    case = material, overburden, K0, plate, pressures
    coarse, fine = (_on_mesh(_lines(across, n), _lines(down, n), *case) for n in (1, 2))
    return 2 * fine - coarse
