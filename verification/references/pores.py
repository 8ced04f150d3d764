"""Air and water in the pores of unsaturated soil, from the laws of Şeker (1983).

Pressures are in kPa. The atmosphere is at 100 kPa, and water weighs 10 kN/m³.
"""

from functools import cache

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, newton

ATMOSPHERE, HENRY, RESIDUAL = 100, 0.02, 0.25
# His silt, as in the proofs: the state at the start, and the skeleton's mv.
E0, S0, MV = 0.57, 0.7, 1 / 14652.5
N0 = E0 / (1 + E0)


def suction(S, compaction=0):
    """On the silt's curve. `compaction` is the strain from the loose state."""
    x, driest = ((1 - S) / S) ** 0.24, ((1 - RESIDUAL) / RESIDUAL) ** 0.24
    return 0.1 * 10 ** (4.449 * x + compaction**0.44 * (driest - x) / (driest - 1))


def _air(S):
    """Free and dissolved, over the volume of the pores."""
    return 1 - S + HENRY * S


def hilf(load, mv, n, S):
    """The pressure at which Boyle's law holds for the compressed air."""

    def boyle(u):
        volume = n * _air(S) - mv * (load - u)
        return (ATMOSPHERE + u) * volume - ATMOSPHERE * n * _air(S)

    return brentq(boyle, 0, load, xtol=1e-14)


def seker_b(load, mv, n, S):
    """The root of his cubic for B, which takes the strain for the fall of e."""
    B, e = np.polynomial.Polynomial([0, 1]), n / (1 - n)
    left = B * (e * _air(S) - (1 - B) * mv * load) ** 2 / (1 + e)
    roots = (left - ATMOSPHERE * e * _air(S) * mv * (1 - B)).trim().roots()
    return roots[np.isreal(roots)].real.max()


def undrained_moduli(nu, B):
    """Eu/E and νu, from Hooke's law on the effective stress under a unit axial load."""
    compliance = (1 + nu) * np.eye(3) - nu
    axial, lateral, _ = compliance @ (np.array([1, 0, 0]) - B / 3)
    return 1 / axial, -lateral / axial


def skempton_a(anisotropy, nu_v, nu_h):
    """The pore pressure that keeps the volume under a unit vertical stress."""
    same, other = anisotropy, -nu_h * anisotropy
    compliance = np.array(
        [[1, -nu_v, -nu_v], [-nu_v, same, other], [-nu_v, other, same]]
    )
    return compliance[:, 0].sum() / compliance.sum()


def _suction_and_stress(S, strain):
    """The silt's suction, and the part χψ that presses its grains together."""
    psi = suction(S, (0.7 - E0 + (1 + E0) * strain) / 1.7)
    return psi, psi * ((S - RESIDUAL) / (1 - RESIDUAL)) ** 1.95


def _state(load, water, air):
    """Strain, saturation and the two pressures, for given masses in a unit volume."""

    def state(strain):
        S = water / (N0 - strain)
        psi, pull = _suction_and_stress(S, strain)
        ua = ATMOSPHERE * (air / ((N0 - strain) * _air(S)) - 1)
        gain = load - ua + pull - _suction_and_stress(S0, 0)[1]
        return MV * gain - strain, S, ua, ua - psi

    strain = newton(lambda e: state(e)[0], 0 * water + MV * load, tol=1e-14)
    return strain, *state(strain)[1:]


def sealed(load):
    """The air and water pressures in the silt, before either has flowed."""
    return _state(load, N0 * S0, N0 * _air(S0))[2:]


def _mobilities(S, strain):
    """Permeability over unit weight, for water and for air at 20 °C."""
    k = 4.1e-10 * (1 - strain / N0) ** 7
    water = ((S - RESIDUAL) / (1 - RESIDUAL)) ** 5.2
    air = 0.85 * (1 - ((S - RESIDUAL) / (0.82 - RESIDUAL)) ** 1.56) ** 3
    return np.array([k * water / 10, k * air * (0.01 / 0.1513) / 0.012])


def _on_cells(thickness, load, times, count):
    faces = thickness * np.linspace(0, 1, count + 1) ** 2
    sizes, centres = np.diff(faces), (faces[1:] + faces[:-1]) / 2
    gaps = np.diff(centres, prepend=0)
    # The top is open to the air and keeps the first suction. The base is sealed.
    outside = -_suction_and_stress(S0, 0)[0]

    def rates(_, masses):
        strain, S, ua, uw = _state(load, *masses.reshape(2, -1))
        mobility = _mobilities(S, strain)
        mobility[:, 1:] = (mobility[:, 1:] + mobility[:, :-1]) / 2
        water, air = mobility * np.diff([uw, ua], prepend=[[outside], [0]]) / gaps
        density = 1 + (ua + np.append(0, ua[:-1])) / (2 * ATMOSPHERE)
        upwards = [water, density * (air + HENRY * water)]
        return (np.diff(upwards, append=0) / sizes).ravel()

    neighbours = sparse.diags([1.0] * 3, [-1, 0, 1], (count, count))
    run = solve_ivp(
        rates,
        (0, times[-1]),
        np.repeat([N0 * S0, N0 * _air(S0)], count),
        "BDF",
        times,
        rtol=1e-9,
        atol=1e-11,
        jac_sparsity=sparse.kron(np.ones((2, 2)), neighbours),
    )
    return np.array([_state(load, *y.reshape(2, -1))[0] @ sizes for y in run.y.T])


@cache
def settlement(thickness, load, times, cells=30):
    """A layer of the silt, by the method of lines on two meshes and Richardson's rule.

    The unknowns are the masses in each cell. Those of the package are the strain and
    the two pressures at nodes.
    """
    coarse, fine = (_on_cells(thickness, load, times, n) for n in (cells, 2 * cells))
    return (4 * fine - coarse) / 3
