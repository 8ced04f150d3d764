import numpy as np
import pytest
from pytest import approx

import consolnb as cn
from consolnb import unsaturated as un
from verification.sites import STIFFENING, silt


def test_the_pressure_at_which_the_last_air_dissolves():
    for S, most in ((0.85, 982.4), (0.95, 363.2)):
        state = un.undrained(silt(saturation=S), 1e4)
        assert state.air_pressure + 100 == approx(most, abs=0.05)


def test_hilf_obeys_boyle_until_the_air_is_gone_and_terzaghi_after(rng):
    q, mv = 10 ** rng.uniform(-6, 4, 300), 10 ** rng.uniform(-6, -3, 300)
    n, S = rng.uniform(0.2, 0.7, 300), rng.uniform(0, 1, 300)
    u = un.hilf(q, mv, n, S)
    strain, room = mv * (q - u), n * (1 - 0.98 * S)
    full = np.isclose(strain, n * (1 - S))
    assert 3 < full.sum() < 100 and np.all(strain[~full] < (n * (1 - S))[~full])
    assert u[~full] == approx((101.325 * strain / (room - strain))[~full], rel=1e-8)
    assert un.hilf([0, 50], 1e-4, 0.4, 1) == approx([0, 50])
    assert un.hilf(50, 1e-4, 0.4, 1, henry=0) == 50 and un.skempton_b(1e-4, 0.4, 1) == 1


def test_b_in_an_oedometer_and_an_isotropic_a():
    bulk_mv = 3 * (1 - 0.33) / (1 + 0.33) / 3600
    B = un.skempton_b(bulk_mv, 0.334, 0.85, p_atm=100)
    assert un.undrained_moduli(1, 0.33, B).confined_B == approx(0.33245, abs=5e-6)
    assert un.skempton_a() == approx(1 / 3)


@pytest.mark.parametrize("isotropic", [False, True])
def test_without_suction_the_closed_system_is_hilfs(isotropic):
    soil = silt(
        retention=un.VanGenuchten(1e9, 2), saturation=0.9, law=cn.LinearLaw(2e-4)
    )
    loads = np.array([0, 1, 100, 500, 3000])
    state = un.undrained(soil, loads, isotropic=isotropic)
    mv = 2e-4 * (3 * 0.7 / 1.3 if isotropic else 1)
    u = un.hilf(loads, mv, soil.porosity, 0.9, p_atm=100)
    assert state.water_pressure == approx(u, abs=1e-6) and state.saturation[
        -1
    ] == approx(1)
    assert state.B[0] == approx(un.skempton_b(mv, soil.porosity, 0.9, p_atm=100), 1e-5)
    assert state.B[1:] == approx(u[1:] / loads[1:])


def test_the_closed_system_keeps_its_masses_through_saturation():
    soil = silt(saturation=0.9, law=STIFFENING)
    full = un.undrained(soil, 0).saturating_load
    state = un.undrained(soil, full * np.array([0.1, 0.5, 0.99, 1, 2]))
    S, e = state.saturation, state.void_ratio
    assert S * e == approx(0.9 * 0.57)
    assert (100 + state.air_pressure) * e * (1 - 0.98 * S) == approx(57 * 0.118)
    suction = state.air_pressure - state.water_pressure
    effective = state.load - state.air_pressure + soil.chi(S) * suction
    assert STIFFENING.strain(soil.effective_stress, effective) == approx(state.strain)
    assert np.diff(state.water_pressure)[-1] == approx(full) and "saturates" in repr(
        state
    )


def test_a_saturated_soil_gives_all_to_its_water():
    state = un.undrained(silt(saturation=1), [0, 80])
    assert state.water_pressure == approx([0, 80]) and approx([1, 1]) == state.B


def test_a_soil_at_its_reference_void_ratio_is_unstable():
    with pytest.warns(UserWarning, match="strain jumps"):
        un.undrained(silt(e0=0.7, law=STIFFENING), 5)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: un.hilf(100, 1e-4, 0.3, 85), "saturation.*85.*not a percentage"),
        (lambda: un.hilf(100, 1e-4, 33, 0.8), "porosity.*not a percentage"),
        (lambda: un.hilf(-1, 1e-4, 0.3, 0.8), "load must be"),
        (lambda: un.skempton_a(0.1, 0.4, 0.4), "No elastic soil"),
        (lambda: un.undrained("silt", 1), "unsaturated.Soil"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call()
