import numpy as np
import pytest

import consolnb as cn
from consolnb.units import MPa, mm

DOUBLING = 12.5 * 2.0 ** np.arange(8)


def ideal(stress, sigma_p=100, Cc=0.6, Cs=0.06, e0=1.6):
    """A soil of two straight lines that remembers its greatest stress."""
    stress = np.array(stress, float)
    past = np.maximum.accumulate(np.maximum(stress, sigma_p))
    fall = Cs * np.log10(stress / stress[0]) + (Cc - Cs) * np.log10(past / sigma_p)
    return cn.OedometerTest(stress, e0 - fall, e0=e0)


@pytest.fixture
def exercise_6():
    stress = [5, 15, 30, 45, 60, 80, 150, 300, 500]
    shortening = np.array([0.1, 0.3, 0.5, 0.7, 0.1, 1.4, 2.5, 3.7, 4.2]) * mm
    with pytest.warns(UserWarning, match="runs backwards.* at 60 kPa"):
        return cn.OedometerTest.from_settlement(stress, shortening, 20 * mm, 1.5)


def test_a_backward_reading_is_kept_and_pointed_out(exercise_6):
    assert exercise_6.suspect == (4,) and exercise_6.void_ratio[4] == 1.4875
    result = cn.fit_compression(exercise_6, in_situ=30)
    assert result.Cc == pytest.approx(0.50, abs=0.005)
    assert result.Cs == pytest.approx(0.052, abs=0.0005)
    assert "ignore 60 kPa" in repr(result) and min(result.ocr.values()) > 1
    assert cn.fit_compression(exercise_6, skip=[]).Cc > 0.6


def test_a_reading_that_dips_is_blamed_and_not_its_successor():
    with pytest.warns(UserWarning, match="at 50 kPa"):
        test = cn.OedometerTest([25, 50, 100, 200], [1.0, 0.5, 0.9, 0.8])
    assert test.suspect == (1,)


def test_exercise_14():
    stress = [10, 20, 40, 80, 160, 320, 640, 160, 40, 10]
    e = [0.594, 0.591, 0.587, 0.584, 0.572, 0.554, 0.536, 0.544, 0.55, 0.559]
    result = cn.fit_compression(cn.OedometerTest(stress, e))
    assert result.Cc == pytest.approx(0.0598, abs=5e-5)
    assert 80 < result.sigma_p_range[0] < 110 < result.sigma_p_range[1] < 160


def test_moduli_follow_the_heights():
    heights = np.array([20, 19.5, 18.2, 18.4]) * mm
    stress = np.array([0, 50, 150, 50])
    test = cn.OedometerTest.from_settlement(stress, 20 * mm - heights, 20 * mm, 1.0)
    modulus = -np.diff(stress) / (np.diff(heights) / heights[:-1])
    assert [step.Eoed for step in test.steps] == pytest.approx(modulus)
    assert test.steps[0].av == pytest.approx(1 / MPa)
    assert test.stress.tolist() == [50, 150, 50] and test.e0 == 1


@pytest.mark.parametrize(
    ("stress", "letters"),
    [
        (DOUBLING, "llllllll"),
        ([*DOUBLING, 400, 100], "lllllllluu"),
        ([*DOUBLING[:6], 100, 25, 100, 401, 800, 200, 800, 1600], "lllllluurrlurl"),
    ],
)
def test_branches_and_slopes_for_any_number_of_loops(stress, letters):
    test = ideal(stress)
    assert "".join(branch[0] for branch in test.branches) == letters
    result = cn.fit_compression(test)
    assert (result.Cc, result.Cs) == pytest.approx((0.6, 0.06))


def test_each_construction_on_a_sharp_corner():
    found = cn.fit_compression(ideal(DOUBLING)).sigma_p
    assert found["Casagrande"] == pytest.approx(100, rel=0.01)
    # Two projections each cut the offset of log10(8) by Cs / Cc.
    assert found["Pacheco Silva"] == pytest.approx(100 / 8**0.01, rel=0.02)
    assert found["Becker"] == pytest.approx(100, rel=1e-9)


def test_casagrande_on_a_hyperbola_drawn_by_hand():
    x = np.linspace(-1.5, 3, 91)
    test = cn.OedometerTest(100 * 10**x, 3 - 0.3 * (x + np.hypot(x, 0.2)))
    result = cn.fit_compression(test, knee=100, virgin=(1e4, 1e5))
    # At the knee the curve lies 0.1 below the corner and dips by 1 in 2.
    slope = np.tan(np.arctan(0.5) / 2)
    assert np.log10(result.sigma_p["Casagrande"] / 100) == pytest.approx(
        0.1 / (1 - slope), abs=0.015
    )


def test_the_spread_holds_the_truth_nearly(rng):
    for sigma_p in rng.uniform(50, 380, 30):
        low, high = cn.fit_compression(ideal(DOUBLING, sigma_p)).sigma_p_range
        assert 0.85 < low / sigma_p < 1.1 and 0.99 < high / sigma_p < 1.45


def test_picks_can_be_given_back():
    first = cn.fit_compression(ideal([*DOUBLING, 400, 100], 140))
    again = cn.fit_compression(first.test, **first.picks)
    assert again.sigma_p == first.sigma_p and again.Cs == first.Cs
    assert cn.fit_compression(first.test, knee=70).sigma_p != first.sigma_p


def test_the_law_gives_back_the_tests_own_settlement():
    result = cn.fit_compression(ideal(DOUBLING), in_situ=50)
    layer = cn.Layer("clay", 1, 10, result.law("Casagrande"))
    site = cn.Profile([layer], surcharge=50, gamma_w=10)
    fall = result.test.void_ratio[2] - result.test.void_ratio[5]
    assert cn.settle(site, cn.Uniform(350)).total == pytest.approx(fall / 2.6, rel=5e-3)


@pytest.mark.parametrize(
    ("test", "cause"),
    [(ideal(DOUBLING[2:5]), "Too few points"), (ideal(DOUBLING, 12.5), "no bend")],
)
def test_no_preconsolidation_stress_is_invented(test, cause):
    with pytest.warns(UserWarning, match=cause):
        result = cn.fit_compression(test)
    assert result.sigma_p == {} and result.Cc == pytest.approx(0.6)
    with pytest.raises(ValueError, match=cause):
        result.law()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cn.OedometerTest([1, 2], [1]), "one length"),
        (lambda: cn.OedometerTest([10, 20], [95, 90]), "not a percentage"),
        (lambda: cn.OedometerTest.from_settlement([9, 20], [1, 2], 0.02, 1), "voids"),
        (lambda: cn.fit_compression([ideal(DOUBLING)]), "one OedometerTest"),
        (lambda: cn.fit_compression(ideal(DOUBLING), virgin=(90, 110)), "two or more"),
        (lambda: cn.fit_compression(ideal(DOUBLING), skip=[7]), "no reading at 7"),
        (lambda: cn.fit_compression(ideal(DOUBLING), loop=2), "loop"),
        (lambda: cn.fit_compression(ideal(DOUBLING)).ocr, "in_situ="),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_any_curve_gives_finite_numbers_or_a_clear_error(rng):
    fitted = 0
    for _ in range(300):
        size = rng.integers(2, 14)
        stress = 10 * 2.0 ** np.cumsum(rng.choice([1, 1, 1, -1, 0, 0.1], size))
        voids = 3 - np.cumsum(rng.choice([0, 0.01, 0.1, 0.2, -0.05], size))
        try:
            result = cn.fit_compression(cn.OedometerTest(stress, voids), 40)
        except ValueError:
            continue
        fitted += 1
        assert np.isfinite([result.Cc, result.Cs or 0, *result.ocr.values()]).all()
        assert "nan" not in repr(result) + repr(result.test)
    assert fitted > 200
