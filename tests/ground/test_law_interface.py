"""Every method reads a law through one interface, or says that it cannot."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from pytest import approx

import consolnb as cn
from consolnb.ground.law import Law
from consolnb.units import day, year
from verification.ordinary import soft_site

STRESS = [12.5, 25, 50, 100, 200, 400, 800]
VOIDS = [1.71, 1.70, 1.66, 1.56, 1.40, 1.23, 1.08]
TEST = cn.OedometerTest([*STRESS, 200], [*VOIDS, 1.13])


class Doubled(cn.LogLaw):
    def strain(self, initial, final):
        return 2 * super().strain(initial, final)


class Stiffening(cn.LinearLaw):
    def strain(self, initial, final):
        return 100 * self.mv * (np.sqrt(final) - np.sqrt(initial)) / 5


@dataclass(frozen=True)
class Janbu(Law):
    m: float

    def strain(self, initial, final):
        return (np.sqrt(final) - np.sqrt(initial)) / (5 * self.m)


def site(law, **flow):
    clay = cn.Layer("clay", 6, 16, law, **(flow or {"cv": 2 / year}))
    return cn.Profile([cn.Layer("sand", 2, 19, drained=True), clay], 1)


LAWS = [
    Doubled(1.7, 0.3, 0.03, ocr=1.4),
    Stiffening(5e-4),
    Janbu(20),
    cn.MeasuredLaw(TEST),
]


@pytest.mark.parametrize("flow", [{"cv": 2 / year}, {"k": 1e-9}], ids=str)
@pytest.mark.parametrize(
    "load", [cn.Uniform(150), cn.Strip(90, 8), cn.Uniform(-12)], ids=str
)
@pytest.mark.parametrize("law", LAWS, ids=lambda law: type(law).__name__)
def test_consolidation_ends_at_the_final_settlement(law, load, flow):
    ground = site(law, **flow)
    expected = cn.settle(ground, load).total
    assert cn.consolidate(ground, load, 500 * year).settlement == approx(
        expected, rel=1e-3
    )


@pytest.mark.parametrize("law", LAWS, ids=lambda law: type(law).__name__)
def test_with_a_constant_cv_the_strain_follows_terzaghi(law):
    # Davis and Raymond (1965): in weightless soil this holds for any law.
    clay = cn.Layer("clay", 2, 9.81, law, cv=1 / year)
    times = np.array([0.2, 1, 3]) * year
    run = cn.consolidate(cn.Profile([clay], surcharge=20), cn.Uniform(300), times)
    assert run.degree == approx(cn.terzaghi.degree(times / year / 4), abs=1e-3)


@pytest.mark.filterwarnings("ignore:.*made linear")
@pytest.mark.parametrize("law", LAWS, ids=lambda law: type(law).__name__)
def test_other_methods_use_the_same_strain_or_refuse(law):
    ground, load = site(law), cn.Uniform(80)
    expected = cn.settle(ground, load).total
    grid = cn.columns.Grid(0.8, 2)
    assert cn.columns.priebe(ground, load, grid).untreated == approx(expected, rel=1e-4)
    assert cn.fem.consolidate(ground, load, day).final == approx(expected, rel=5e-3)
    strong = replace(ground.layers[1], strength=cn.Strength(5, 25))
    with pytest.raises(ValueError, match=f"cannot use a {type(law).__name__}"):
        cn.fem.load_test(cn.Profile([strong], surcharge=20), cn.Strip(20, 2))


def test_slopes():
    law = cn.LogLaw(1.5, 0.5, 0.05, sigma_p=80)
    slope = 1 / (2.5 * np.log(10))
    assert law.tangent(40, [40, 80, 200]) == approx(
        slope * np.array([0.05 / 40, 0.5 / 80, 0.5 / 200])
    )
    assert law.secant(100, [100, 1000]) == approx([slope * 0.005, 0.2 / 900], rel=1e-5)
    assert cn.LinearLaw(3e-4).secant(0, -5) == cn.LinearLaw(3e-4).tangent(0) == 3e-4


def test_a_measured_curve_is_read_as_by_hand():
    law = cn.MeasuredLaw(TEST)
    assert law.strain(50, 200) == approx((1.66 - 1.40) / 2.66)
    assert law.strain(np.sqrt(50 * 100), 100) == approx(0.05 / 2.61)
    assert law.Cs == approx(0.05 / np.log10(4))
    assert law.strain(100, 10) == approx(-law.Cs / 2.56)
    assert "measured curve" in repr(cn.settle(site(law), cn.Uniform(50)))
    with pytest.warns(UserWarning, match="passes the test's greatest, 800 kPa"):
        cn.settle(site(law), cn.Uniform(900))
    with pytest.raises(ValueError, match="MeasuredLaw needs the swelling index"):
        loading_only = cn.MeasuredLaw(cn.OedometerTest(STRESS, VOIDS))
        cn.consolidate(site(loading_only), cn.Uniform(50), year, [(0, 1), (day, 0)])


def test_a_measured_curve_of_two_lines_is_a_LogLaw_in_time():
    law = cn.LogLaw(1.6, 0.6, 0.06, sigma_p=50)
    stress = np.array([*STRESS, 200])
    fall = 2.6 * law.strain(20, np.array(STRESS))
    test = cn.OedometerTest(
        stress, [*(1.6 - fall), 1.6 - fall[-1] + 0.06 * np.log10(4)]
    )
    history, times = (
        [(0, 1), (year, 1), (year, 0.3)],
        np.array([0.3, 0.9, 1.2, 9]) * year,
    )
    runs = [
        cn.consolidate(
            cn.Profile([cn.Layer("clay", 2, 9.81, each, k=1e-9, Ck=0.8)], surcharge=20),
            cn.Uniform(200), times, history,
        )
        for each in (law, cn.MeasuredLaw(test))
    ]  # fmt: skip
    assert runs[1].settlement == approx(runs[0].settlement, rel=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_other_parameters_give_the_same_law(seed):
    law = soft_site(seed, creep=True).layers[1].law
    ratios = np.array([law.Cc, law.Cs, law.Calpha]) / (1 + law.e0)
    stars = ratios / np.log(10)
    for other in (
        cn.LogLaw.from_ratios(*ratios[:2], e0=law.e0, creep=ratios[2], ocr=law.ocr),
        cn.LogLaw.from_modified_indices(
            *stars[:2], e0=law.e0, mu_star=stars[2], ocr=law.ocr
        ),
    ):
        assert vars(other) == approx(vars(law))


def test_youngs_modulus():
    # At ν = 1/3 the oedometer modulus is 1.5 E.
    assert 1 / cn.LinearLaw.from_young(4000, 1 / 3).mv == approx(6000)
    with pytest.raises(ValueError, match="not a percentage"):
        cn.LogLaw.from_ratios(25, e0=1)
