import warnings
from pathlib import Path

import numpy as np
import pytest
import scipy
from pytest import approx

import consolnb as cn
from consolnb import figures
from consolnb import unsaturated as un
from verification.sites import LOOSE, STIFFENING, silt

CURVES = [
    LOOSE,
    silt().retention,
    un.VanGenuchten(0.02, 1.4, 0.1),
    un.FredlundXing(80, 1.3, 0.7),
]


def test_the_reference_soil():
    soil, S = silt(), [0.55, 0.7, 0.85]
    water, air = soil.relative_permeability(S)
    assert soil.chi(S) == approx([0.16750, 0.36931, 0.64718], rel=5e-5)
    assert water == approx([0.008525, 0.070208, 0.31338], rel=1e-4)
    assert air == approx([0.21518, 0.024935, 0], rel=5e-5)
    assert np.divide(*soil.relative_permeability(0.668)) == approx(1, abs=0.02)
    e = 0.7 - 0.025 * 1.7
    assert soil.retention.suction(0.85, e) == approx(225.93, abs=0.005)
    assert soil.retention.saturation_slope(0.85, e) == approx(1.5689, abs=5e-5)
    assert (soil.suction, soil.effective_stress) == approx((1411.86, 521.42), abs=0.005)
    assert STIFFENING.Eoed([521.42, 983]) == approx([14652.5, 25117], abs=0.5)
    assert soil.permeability(0)[1] / 0.85 / soil.k == approx(1 / 15.13, rel=1e-4)
    assert soil.permeability(1, 0.5)[0] == approx(soil.k * (0.5 / 0.57) ** 7)
    regimes = [silt(saturation=s).regime for s in (0.2, 0.5, 0.9)]
    assert regimes == ["air", "air and water", "water"]


def test_estimates_from_the_limits():
    found = un.from_limits(0.288, 0.135)
    assert (found.psi0, found.psi1, found.n1) == approx(
        (4.520, 0.2160, 6.017), abs=5e-4
    )
    assert found.law.nu == approx(23.5 / 67) and found.Cc == approx(0.1316)
    assert found.fringe == approx(10 ** (found.psi0 * (1 - 2 * found.psi1)) / 100)
    assert "ψ0" in repr(found)


def test_the_sound_rows_of_sekers_tables():
    rows = np.loadtxt(
        Path(__file__).parent / "seker_1983.csv", delimiter=",", skiprows=1
    )
    refused = 0
    for strain, S, Ip, wL, *printed in rows:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "plasticity_index is not less")
            found = un.from_limits(wL / 100, Ip / 100)
        assert [found.psi0, found.psi1, found.n1] == approx(printed[:3], abs=0.0016)
        try:
            capacity = found.curve(e_ref=1).saturation_slope(S, 1 - 2 * strain)
        except ValueError as error:
            # There he printed the size of a negative number.
            assert "suction would rise" in str(error) and Ip == 5
            refused += 1
        else:
            assert min(capacity, 20) == approx(printed[3], abs=0.0016)
    assert len(rows) == 213 and refused <= 7


@pytest.mark.parametrize("curve", CURVES)
def test_a_curve_falls_and_has_an_inverse(curve, rng):
    S, e = np.sort(rng.uniform(0.15, 0.999, 50)), 0.6
    suction = curve.suction(S, e)
    assert np.all(np.diff(suction) < 0) and curve.saturation(0) == 1
    assert curve.saturation(suction, e) == approx(S, abs=1e-10)
    looser, denser = (curve.saturation(suction, e + d * 1.7e-6) for d in (1, -1))
    assert curve.saturation_slope(S, e) == approx((denser - looser) / 2e-6, abs=1e-6)


def test_fredlund_and_xing_at_points_that_can_be_done_by_hand():
    curve = un.FredlundXing(100, 2, 1, residual_suction=1e12)
    assert curve.saturation([100, 1e6]) == approx([0.9999 / np.log(np.e + 1), 0])


@pytest.mark.parametrize("exponent", [0, 0.5, 1])
def test_strain_is_the_integral_of_the_modulus(exponent):
    law = un.PowerLaw(5000, exponent, least_stress=20)
    exact, _ = scipy.integrate.quad(lambda s: 1 / law.Eoed(s), 5, 400, points=[20])
    assert law.strain(5, 400) == approx(exact) == -law.strain(400, 5)


@pytest.mark.parametrize(
    ("name", "curve"),
    list(
        zip(
            ["Seker", "van Genuchten", "Fredlund-Xing"],
            [CURVES[0], *CURVES[2:]],
            strict=True,
        )
    ),
)
@pytest.mark.slow
def test_a_fit_recovers_the_curve_that_made_the_points(name, curve):
    head = np.append(0, np.geomspace(10, 1e6, 14))
    fit = un.fit_retention(head, 0.4 * curve.saturation(0.0981 * head), unit="cm")
    for key, value in vars(curve).items():
        assert value is None or getattr(fit.curves[name], key) == approx(value, 1e-3)
    assert fit.saturated[name] == approx(0.4) and fit.r_squared[name] == approx(1)
    assert name in repr(fit) and name in figures.plot(fit).html()


def test_points_that_were_read_are_fitted_as_they_are():
    head = np.geomspace(10, 1e6, 9)
    rows = (f"{h},{LOOSE.saturation(0.0981 * h)}" for h in head)
    points = cn.read_retention("\n".join(["h (cm),Sr", *rows]).encode())
    assert un.fit_retention(points).curves["Seker"].psi0 == approx(4.449, rel=1e-4)
    assert figures.plot(points).axes
    with pytest.raises(ValueError, match="in kPa already"):
        un.fit_retention(points, unit="cm")
    with pytest.raises(ValueError, match="unit must be"):
        un.fit_retention(head, points.water_content)


def test_units_of_suction_agree():
    kpa = np.geomspace(1, 1e4, 8)
    given = {
        "MPa": kpa / 1000,
        "m": kpa / 9.81,
        "pF": np.log10(kpa / 0.0981),
        "hPa": 10 * kpa,
    }
    for unit, suction in given.items():
        fit = un.fit_retention(suction, LOOSE.saturation(kpa), unit=unit)
        assert fit.curves["Seker"].psi0 == approx(4.449, rel=1e-4)


FALLING = [0.4, 0.38, 0.3, 0.2, 0.1]
SUCTIONS = [1, 10, 100, 1e3, 1e4]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: silt(saturation=85), "saturation.*85.*not a percentage"),
        (lambda: LOOSE.suction(85), "not a percentage"),
        (lambda: silt(occlusion=82), "not a percentage"),
        (lambda: un.from_limits(28.8, 13.5), "liquid_limit.*not a percentage"),
        (lambda: un.Seker(4, -0.2), "psi1.*rise as the soil is wetted"),
        (lambda: un.VanGenuchten(0.1, 0.8), "rise as the soil is wetted"),
        (lambda: silt(retention=un.Seker(2, 0.1, 0.2, 0.9)), "rise as the soil is"),
        (lambda: un.Seker(4, 0.2, 0.4), "psi2 needs e_ref"),
        (lambda: silt(e0=0.8), "not defined above e_ref"),
        (lambda: silt().retention.saturation_slope(0.8), "infinite at e_ref"),
        (lambda: CURVES[2].suction(0.05), "drier than this curve"),
        (lambda: LOOSE.saturation(-5), "Suction is positive"),
        (lambda: silt(k=None).permeability(1), "k is needed"),
        (lambda: un.fit_retention(SUCTIONS, FALLING, unit="psi"), "unit must be"),
        (lambda: un.fit_retention(SUCTIONS, FALLING, unit="MPa"), "really 'MPa'"),
        (lambda: un.fit_retention(SUCTIONS, FALLING[::-1], unit="m"), "does not fall"),
        (lambda: un.fit_retention(SUCTIONS[1:], FALLING[1:], unit="m"), "5 different"),
        (lambda: un.fit_retention(SUCTIONS, [40] * 5, unit="m"), "not a percentage"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call()
