import numpy as np
import pytest
import scipy
from pytest import approx

import consolnb as cn
from consolnb import figures, terzaghi
from consolnb import unsaturated as un
from verification.sites import LOOSE, STIFFENING, silt

H = 0.032
TIMES = np.append(0, np.geomspace(10, 1e7, 13))


@pytest.mark.slow
def test_a_separate_finite_volume_calculation():
    run = un.consolidate(silt(), H, 100, [0, 1e3, 1e4, 1e7], fineness=4)
    assert run.settlement * 1e3 == approx(
        [0.20844, 0.22089, 0.24454, 0.25217], abs=1e-5
    )
    assert run.air_pressure(H) == approx([6.060, 6.007, 2.117, 0], abs=0.002)
    assert run.water_pressure(H) == approx(
        [-1334.58, -1335.64, -1392.81, -1411.86], abs=0.03
    )
    assert run.saturation(H) == approx([0.71279, 0.7127, 0.7082, 0.70680], abs=1e-4)
    usual = un.consolidate(silt(), H, 100, run.times)
    assert usual.settlement == approx(run.settlement, rel=2e-3)
    assert usual.final == approx(0.25217e-3, abs=1e-8) and "At once 0.208" in repr(
        usual
    )


@pytest.mark.parametrize("soaked", [False, True])
@pytest.mark.parametrize("saturation", [0.2, 0.55, 0.8, 0.97, 1])
@pytest.mark.parametrize(
    "curve", [un.Seker(4.449, 0.24, 0.44, 0.9), un.VanGenuchten(0.1, 1.8, 0.15)]
)
@pytest.mark.slow
def test_air_and_water_each_balance(curve, saturation, soaked):
    soil = silt(retention=curve, saturation=saturation, law=STIFFENING, surcharge=300)
    history = [(0, 0.5), (500, 1), (2e4, 1), (2e4, 0.6)]
    run = un.consolidate(soil, H, 1500, TIMES, history, soaked=soaked)
    z = run.nodes
    S, pores = run.saturation(z), run.void_ratio(z) / 1.57
    water = np.trapezoid(S * pores, z)
    air = np.trapezoid((1 + run.air_pressure(z) / 100) * (1 - 0.98 * S) * pores, z)
    before = H * soil.porosity
    assert water + run.water_expelled == approx(before * saturation, rel=1e-6)
    assert air + run.air_expelled == approx(before * (1 - 0.98 * saturation), rel=1e-6)
    assert np.ptp(run.air_expelled) > 1e-4 * air[0] and S.max() <= 1
    assert run.immediate == approx(H * un.undrained(soil, 750).strain, abs=1e-10)


@pytest.mark.parametrize("faces", [(True, False), (True, True), (False, True)])
def test_full_saturation_is_terzaghis(faces):
    soil = silt(saturation=1, void_exponent=0)
    path, Tv = H / sum(faces), np.array([0, 1e-3, 0.01, 0.1, 0.3, 1, 3])
    times, z = Tv * path**2 / (4.1e-10 * 14652.5 / 10), np.linspace(0.1, 1, 7) * H
    run = un.consolidate(
        soil, H, 100, times, top_drained=faces[0], base_drained=faces[1]
    )
    assert run.degree == approx(terzaghi.degree(Tv), abs=2e-3)
    assert run.time_to(0.9) == approx(0.848 * times[-2], rel=0.01) and not run.time_to(
        0
    )
    Z = (z if faces[0] else H - z) / path
    assert run.water_pressure(z)[1:] == approx(
        100 * terzaghi.pressure(Z, Tv[1:]), abs=0.5
    )


@pytest.mark.slow
def test_the_error_falls_with_the_square_of_the_fineness():
    soil, time = silt(saturation=1, void_exponent=0), 0.3 * H**2 / (4.1e-10 * 1465.25)
    runs = [un.consolidate(soil, H, 100, time, fineness=f) for f in (1, 2, 4)]
    errors = [abs(run.degree - terzaghi.degree(0.3)) for run in runs]
    assert errors[0] > 3 * errors[1] > 9 * errors[2]


def test_a_dry_soil_drains_its_air_as_terzaghis_does_its_water():
    soil = silt(retention=LOOSE, saturation=0.2, void_exponent=0)
    storage = soil.mv + soil.porosity * (1 - 0.98 * 0.2) / 100
    cv, Tv = soil.permeability(0.2)[1] / 0.012 / storage, np.array([0.01, 0.2, 1])
    run = un.consolidate(soil, H, 0.5, Tv * H**2 / cv)
    first = un.hilf(0.5, soil.mv, soil.porosity, 0.2, p_atm=100)
    assert run.air_pressure(H) / first == approx(terzaghi.pressure(1, Tv), abs=3e-3)


def test_under_a_small_load_the_equations_are_fredlund_and_hasans():
    soil = silt(retention=LOOSE, saturation=0.6, henry=1e-9, void_exponent=0)
    near = soil.suction + np.array([-1e-3, 1e-3])
    S = LOOSE.saturation(near)
    m2s = soil.mv * np.diff(soil.chi(S) * near)[0] / 2e-3
    m2w = 0.6 * m2s - soil.porosity * np.diff(S)[0] / 2e-3
    kw, ka = soil.permeability(0.6)
    linear = un.fredlund_hasan(
        H, 0.2, TIMES, porosity=soil.porosity, saturation=0.6, m1s=soil.mv, m2s=m2s,
        m1w=0.6 * soil.mv, m2w=m2w, kw=kw, ka=ka * 0.011657 / 0.012, p_atm=100,
        gamma_w=10,
    )  # fmt: skip
    run = un.consolidate(soil, H, 0.2, TIMES)
    assert run.settlement == approx(linear.settlement, rel=1e-3)
    for ours, theirs in (
        (run.air_pressure(H), linear.excess_air_pressure(H)),
        (run.water_pressure(H) + soil.suction, linear.excess_water_pressure(H)),
    ):
        assert ours == approx(theirs, abs=0.005 * theirs[0])


LINEAR = {"porosity": 0.5, "saturation": 0.8, "kw": 1e-10, "ka": 1e-8}
LINEAR |= {"m1s": 2.5e-4, "m2s": 1e-4, "m1w": 0.5e-4, "m2w": 2e-4}


def test_the_linear_theory_against_a_matrix_exponential():
    run = un.fredlund_hasan(10, 100, [0, 1e5, 1e7, 1e9], **LINEAR)
    air, water = run.excess_air_pressure(10), run.excess_water_pressure(10)
    assert 0.5 * (100 - air[0]) + 2 * (air[0] - water[0]) == approx(0, abs=1e-9)
    assert (101.325 + air[0]) * (0.1 - run.immediate / 10) == approx(101.325 * 0.1)
    P, count = 101.325 + air[0], 160
    # Fredlund and Hasan's own form, in which the coefficients are negative.
    Cw, cw = (1 - 4) / 4, 1e-10 / (9.81 * -2e-4)
    below = -2e-4 - 1e-4 - 0.1 / P
    Ca, ca = 1e-4 / below, 1e-8 * 8.314 * 293.15 / (9.81 * 0.02896 * P * below)
    rates = np.linalg.solve([[1, Ca], [Cw, 1]], -np.diag([ca, cw]))
    second = np.eye(count, k=1) + np.eye(count, k=-1) - 2 * np.eye(count)
    second[0, 0], second[-1, -1] = -3, -1
    matrix, start = (
        np.kron(rates, second * (count / 10) ** 2),
        np.repeat([air[0], water[0]], count),
    )
    found = np.array([scipy.linalg.expm(matrix * t) @ start for t in run.times])
    assert found[:, [count - 1, -1]] == approx(np.transpose([air, water]), abs=0.01)
    ua, uw = found.reshape(-1, 2, count).mean(axis=2).T
    assert run.settlement == approx(10 * (2.5e-4 * (100 - ua) + 1e-4 * (ua - uw)), 1e-4)
    assert "two stages" in repr(run)


@pytest.mark.parametrize(
    ("S", "s", "factor", "delayed"),
    [(0.85, 1.7, 0.2232, [37.69, 53.20]), (0.95, 1.4, 0.5313, [57.89, 78.15])],
)
def test_the_hand_method_as_printed(S, s, factor, delayed):
    soil = silt(e0=0.334 / 0.666, saturation=S, law=cn.LinearLaw(1 / 3600), n1=5.8)
    times = np.array([0.5, 1]) / (4.1e-10 * 360)
    run = un.hand_method(soil, 1, 100, times, corrected=False, saturation_slope=s)
    assert run.cv_ratio == approx(factor, abs=5e-5)
    assert 100 * (1 - (1 - run.degree) / run.B) == approx(delayed, abs=0.005)
    mended = un.hand_method(soil, 1, 100, times, saturation_slope=s)
    assert S != 0.85 or mended.cv_ratio == approx(0.97, abs=0.005)
    assert mended.final == approx(100 / 3600) and "B = 0." in repr(mended)


def test_the_hand_method_is_terzaghis_when_saturated():
    run = un.hand_method(silt(saturation=1), 2, 100, 1e6, base_drained=True)
    assert run.degree == approx(terzaghi.degree(4.1e-10 * 1465.25 * 1e6))


@pytest.mark.slow
def test_warnings():
    with pytest.warns(UserWarning, match="air can flow|times longer") as caught:
        un.hand_method(silt(), H, 100, 1)
    assert len(caught) == 2
    with pytest.warns(UserWarning, match="Trapped air"):
        un.consolidate(silt(retention=LOOSE, saturation=0.55), H, 10, 1e6, soaked=True)
    with pytest.warns(UserWarning, match="small strains"):
        un.consolidate(silt(retention=LOOSE, saturation=1), H, 2500, 1e6)


def test_trapped_air_and_an_unstable_soil_are_told_of():
    with pytest.warns(UserWarning, match="Trapped air"):
        run = un.consolidate(silt(), H, 100, 1e6, soaked=True)
    assert f"trapped at up to {run.air_pressure(run.nodes).max():.0f} kPa" in repr(run)
    with pytest.warns(UserWarning, match="unstable"):
        run = un.consolidate(silt(saturation=0.25, law=STIFFENING), 1, 100, 0)
    assert "swell back" in run.notes[0]


@pytest.mark.slow
def test_any_time_can_be_asked_and_an_unloaded_layer_has_no_degree():
    soil = silt(retention=un.VanGenuchten(0.05, 1.5, 0.1), saturation=0.6)
    run = un.consolidate(soil, 1, 100, 1e20)
    assert run.settlement == approx(run.final, rel=1e-4)
    run = un.consolidate(soil, 1, 100, [1, 1e12], [(0, 1), (1e6, 1), (1e6, 0)])
    with pytest.raises(ValueError, match="no degree"):
        _ = run.degree


def test_plot():
    run = un.consolidate(silt(), H, cn.Uniform(100), TIMES)
    assert len(figures.plot(un.fredlund_hasan(10, 100, TIMES, **LINEAR)).axes) == 1
    assert len(figures.plot(run).axes) == 4 and run.saturation([[0, H]]).shape == (
        14,
        1,
        2,
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: un.consolidate(silt(k=None), H, 1, 1), "k is needed"),
        (lambda: un.consolidate(silt(), H, 1, 1, top_drained=False), "No face drains"),
        (lambda: un.consolidate(silt(), H, 1, 1).saturation(1), "depths must be"),
        (
            lambda: un.consolidate(silt(retention=LOOSE), H, 1e4, 1e9),
            "close every pore",
        ),
        (
            lambda: un.consolidate(
                silt(e0=0.69, law=STIFFENING), H, 1, 1e6, soaked=True
            ),
            "e_ref",
        ),
        (
            lambda: un.fredlund_hasan(1, 1, 1, **LINEAR | {"m1s": -1e-4}),
            "positive here",
        ),
        (
            lambda: un.fredlund_hasan(1, 1, 1, **LINEAR | {"saturation": 80}),
            "percentage",
        ),
        (
            lambda: un.hand_method(silt(saturation=0.9), H, 1, 1, saturation_slope=5),
            "draws water",
        ),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call()
