"""Records that are noisy, rounded, short, or flooded on the way."""

import numpy as np
import pytest
from pytest import approx

import consolnb as cn
from consolnb.units import MPa
from tests.files.samples import INPUTS, csv
from tests.oedometer.test_compression import DOUBLING, ideal


def voids_of(stress, sigma_p, Cc, Cs, e0=1.6):
    past = np.maximum.accumulate(np.maximum(stress, sigma_p))
    return e0 - Cs * np.log10(stress / stress[0]) - (Cc - Cs) * np.log10(past / sigma_p)


def test_a_constant_rate_test_with_a_noisy_load_cell():
    fit = cn.fit_compression(cn.read_oedometer(INPUTS / "crs-noise.csv")[0])
    assert (fit.Cc, fit.Cs) == approx((0.5, 0.05), rel=0.02)
    assert fit.sigma_p_range == approx((100, 100), rel=0.06)


@pytest.mark.parametrize("kind", ["white", "proportional", "drifting", "dropouts"])
@pytest.mark.slow
def test_any_noisy_constant_rate_test(kind, rng):
    for _ in range(12):
        sigma_p, Cc, size = (
            rng.uniform(60, 250),
            rng.uniform(0.2, 0.6),
            rng.integers(300, 3000),
        )
        path = np.concatenate([
            np.geomspace(5, 800, size), np.geomspace(800, 80, size // 8)[1:],
            np.geomspace(80, 1600, size // 3)[1:],
        ])  # fmt: skip
        voids = voids_of(path, sigma_p, Cc, Cc / 8) + rng.normal(0, 1e-4, path.size)
        noise = rng.normal(0, rng.uniform(0.2, 2), path.size)
        if kind == "proportional":
            noise *= path / 200
        elif kind == "drifting":
            noise = np.convolve(noise, np.ones(5) / 4, "same")
        elif kind == "dropouts":
            at = rng.choice(np.arange(50, size - 20, 20), 3)
            noise[at] = -path[at]
        fit = cn.fit_compression(cn.OedometerTest(path + noise, voids))
        assert (fit.Cc, fit.Cs) == approx((Cc, Cc / 8), rel=0.06)
        assert fit.sigma_p["Becker"] == approx(sigma_p, rel=0.1)


def logged_steps(rng, noise, flooding=0.0):
    """Each load held for 200 readings. `flooding` acts half-way through the fifth."""
    loads = np.array([*DOUBLING[:7], 200, 50])
    ends = voids_of(loads, 100, 0.5, 0.05)
    degree = 1 - np.exp(-np.arange(1, 201) / 12)
    voids = (
        ends[:, None] + -np.diff(ends, prepend=1.61)[:, None] * (1 - degree)
    ).ravel()
    voids[900:] -= flooding * (1 - np.exp(-np.arange(1, 901) / 10))
    stress = np.repeat(loads, 200) + rng.normal(0, noise, 1800)
    return loads, ends, stress, np.round(voids, 4)


def test_logged_steps_with_a_noisy_load_cell(rng):
    for noise in rng.uniform(0.05, 1, 20):
        loads, ends, stress, voids = logged_steps(rng, noise)
        test = cn.OedometerTest(stress, voids)
        assert test.stress == approx(loads, abs=3 * noise)
        assert test.void_ratio == approx(ends, abs=1e-4)


@pytest.mark.parametrize("fall", [0.3, -0.2])
def test_a_logged_step_that_is_flooded(fall, rng):
    *_, stress, voids = logged_steps(rng, 0.02, fall)
    with pytest.warns(UserWarning, match="At a constant stress of 200"):
        (flooding,) = cn.OedometerTest(stress, voids).floodings
    assert flooding.before - flooding.after == approx(fall, abs=0.001)


@pytest.mark.filterwarnings("ignore:Too few points")
def test_a_flooded_step():
    with pytest.warns(
        UserWarning, match="200 kPa the void ratio falls by 0.150: a collapse of 8 %"
    ):
        (test,) = cn.read_oedometer(INPUTS / "flooded-step.csv")
    assert test.floodings[0].strain == approx(0.15 / 1.87)
    assert test.steps[2].av == approx(0.015 / 100) and test.steps[3].av == approx(
        0.06 / 200
    )
    fit = cn.fit_compression(test)
    assert fit.Cc == approx(0.06 / np.log10(2))
    assert cn.fit_compression(test, **fit.picks).Cc == fit.Cc


@pytest.mark.filterwarnings("ignore:Too few points|The curve has no bend")
@pytest.mark.parametrize("at", range(6))
@pytest.mark.parametrize(("change", "name"), [(-0.1, "collapse"), (0.09, "swell")])
def test_no_line_joins_the_dry_curve_to_the_wet_one(at, change, name):
    stress = np.insert(DOUBLING[:6], at, DOUBLING[at])
    voids = 1 - 0.1 * np.log10(stress) + change * (np.arange(7) > at)
    with pytest.warns(UserWarning, match=f"a {name} of"):
        test = cn.OedometerTest(stress, voids)
    assert not test.suspect and cn.fit_compression(test).Cc == approx(0.1)


def test_the_start_and_end_of_each_step_are_no_flooding():
    voids = voids_of(DOUBLING, 100, 0.6, 0.06)
    rows = np.column_stack([[1.61, *voids[:-1]], voids]).ravel()
    assert not cn.OedometerTest(np.repeat(DOUBLING, 2), rows).floodings


def test_two_decimals_give_no_zero_for_Cs():
    test = cn.OedometerTest(
        [25, 50, 100, 200, 400, 200, 100], [0.52, 0.52, 0.5, 0.48, 0.46, 0.46, 0.46]
    )
    with pytest.warns(
        UserWarning, match="rounded to 0.01|no bend|No Cs.*too few decimals"
    ) as caught:
        assert cn.fit_compression(test).Cs is None
    assert len(caught) == 3


def test_the_reported_mv_restores_what_rounding_hid(rng):
    stress = np.array([*DOUBLING[1:7], 400, 200])
    for _ in range(50):
        Cc = rng.uniform(0.08, 0.2)
        voids = voids_of(
            stress, rng.uniform(80, 200), Cc, Cc / 10, rng.uniform(0.5, 0.8)
        )
        mv = -np.diff(voids) / np.diff(stress) / (1 + voids[:-1]) * MPa
        content = csv(
            "p (kPa),e,mv (m2/MN)",
            stress,
            voids.round(2),
            ["", *(f"{v:.2g}" for v in mv)],
        )
        fit = cn.fit_compression(cn.read_oedometer(content)[0])
        assert (fit.Cc, fit.Cs) == approx((Cc, Cc / 10), rel=0.06)


def test_four_readings_give_a_rough_law(rng):
    for sigma_p in rng.uniform(70, 200, 30):
        with pytest.warns(UserWarning, match="only a rough σ′p.*from (50|100) kPa"):
            fit = cn.fit_compression(ideal([50, 100, 200, 400, 100], sigma_p))
        law = fit.law()
        assert (law.Cc, law.Cs) == approx((0.6, 0.06), rel=0.06)
        assert 0.75 < law.sigma_p / sigma_p < 1.3


def test_a_law_says_what_to_supply():
    with pytest.warns(
        UserWarning, match="no bend.*knee= and recompression= are not used"
    ):
        fit = cn.fit_compression(ideal([50, 100, 200, 400], 50), knee=80)
    with pytest.raises(
        ValueError, match=r"law\(sigma_p=\.\.\., Cs=\.\.\.\).*law\(ocr=1\)"
    ):
        fit.law()
    with pytest.raises(ValueError, match=r"No Cs.*Add Cs=\.\.\."):
        fit.law(40)
    with pytest.raises(ValueError, match="not both"):
        fit.law(40, ocr=2)
    assert fit.law(sigma_p=40, Cs=0.05) == cn.LogLaw(1.6, fit.Cc, 0.05, sigma_p=40)
    assert fit.law(ocr=1).strain(50, 500) == approx(0.6 / 2.6)


def test_a_stress_that_lost_its_thousands():
    with pytest.warns(UserWarning, match="compresses as its load falls to 1.6 kPa"):
        cn.OedometerTest([400, 800, 1.6], [0.9, 0.8, 0.7])


def test_a_second_test_in_the_same_columns():
    with pytest.warns(UserWarning, match="Another test may begin"):
        cn.OedometerTest([50, 100, 50, 100], [1, 0.9, 2, 1.8])


def test_a_flooding_among_steps_that_are_all_read_twice():
    voids = [0.902, 0.9, 0.897, 0.895, 0.888, 0.885, 0.87, 0.72, 0.665, 0.66]
    with pytest.warns(UserWarning, match="200 kPa the void ratio falls by 0.150"):
        cn.OedometerTest(np.repeat(DOUBLING[1:6], 2), voids)


def test_a_steep_start_is_not_taken_for_Cs():
    with pytest.warns(UserWarning, match="Too few points"):
        fit = cn.fit_compression(cn.OedometerTest([50, 100, 200], [1.02, 0.95, 0.86]))
    assert fit.Cs is None


def test_a_test_that_ends_in_its_bend_is_warned_of():
    with pytest.warns(UserWarning, match="may be too low. Do not use them above 200"):
        assert cn.fit_compression(ideal(DOUBLING[:5], 150)).Cc < 0.3
