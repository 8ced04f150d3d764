"""All readings here are synthetic."""

import numpy as np
import pytest

import consolnb as cn
from consolnb.oedometer import time_curve
from consolnb.units import minute, mm, year

STANDARD = minute * np.array(
    [0, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240, 480, 1440]
)
PATH = 9.5 * mm
RATES = np.geomspace(0.25, 10, 25) / year
CREEPS = {
    "from Tv = 1": lambda Tv: np.log10(np.maximum(Tv, 1)),
    "throughout": lambda Tv: np.log10(1 + Tv),
}


def step(cv, time=STANDARD, extra=lambda Tv: 0):
    Tv = cv * time / PATH**2
    return cn.Readings(time, (cn.terzaghi.degree(Tv) + extra(Tv)) * mm)


def test_the_time_factors_are_terzaghis():
    exact = cn.terzaghi.time_factor([0.5, 0.9])
    assert exact == pytest.approx([time_curve.T50, time_curve.T90], rel=1e-13)


def test_exact_readings_give_cv_within_3_per_cent():
    for cv in RATES:
        found = cn.fit_cv(step(cv), PATH).cv
        assert list(found.values()) == pytest.approx([cv] * 3, rel=0.03), cv * year


@pytest.mark.parametrize("creep", CREEPS.values(), ids=CREEPS)
@pytest.mark.slow
def test_seating_creep_and_noise_leave_cv_within_10_per_cent(creep, rng):
    def faults(Tv):
        return 0.08 * (Tv > 0) + 0.06 * creep(Tv) + rng.normal(0, 0.001, Tv.size)

    for cv in RATES:
        found = cn.fit_cv(step(cv, extra=faults), PATH).cv
        assert list(found.values()) == pytest.approx([cv] * 3, rel=0.10), cv * year


def test_creep_and_permeability():
    readings = step(2 / year, extra=lambda Tv: 0.05 * CREEPS["from Tv = 1"](Tv))
    fit = cn.fit_cv(readings, PATH, height=20 * mm, void_ratio=1.5, load=100)
    assert fit.Calpha == pytest.approx(0.05 / 8, rel=1e-3)  # the grains stand 8 mm high
    k = 2 / year * (1 / 20 / 100) * 9.81
    assert list(fit.k.values()) == pytest.approx([k] * 3, rel=0.03)
    with pytest.raises(ValueError, match="height= and load="):
        _ = cn.fit_cv(readings, PATH).k


def test_a_loggers_record_is_averaged(rng):
    time = np.arange(86_400.0)
    readings = step(1 / year, time, lambda Tv: rng.normal(0, 0.002, Tv.size))
    found = cn.fit_cv(readings, PATH).cv
    assert list(found.values()) == pytest.approx([1 / year] * 3, rel=0.03)


def test_picks_can_be_given_back_or_changed():
    first = cn.fit_cv(step(1 / year), PATH)
    assert cn.fit_cv(first.readings, PATH, **first.picks).cv == pytest.approx(first.cv)
    past_the_straight = cn.fit_cv(first.readings, PATH, early=(15, 3600))
    assert past_the_straight.cv["Taylor"] < 0.7 / year


def test_a_construction_that_cannot_be_drawn_is_left_out():
    with pytest.warns(UserWarning, match="Casagrande.*end before the straight tail"):
        fit = cn.fit_cv(step(1 / year, STANDARD[:10]), PATH)
    assert list(fit.cv) == ["Taylor", "least squares"]


@pytest.mark.parametrize(
    ("readings", "message"),
    [
        (step(0.01 / year), "before 90 %"),
        (step(150 / year), "mostly over"),
        (step(1 / year, STANDARD[:5]), "6 or more"),
        (cn.Readings(STANDARD, -1e-8 * STANDARD), "swelling"),
        (cn.Readings(STANDARD, 1e-5 * STANDARD), "both in m"),
    ],
)
def test_readings_that_hold_no_cv(readings, message):
    with pytest.raises(ValueError, match=message):
        cn.fit_cv(readings, PATH)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.slow
def test_any_readings_give_finite_numbers_or_a_clear_error(rng):
    fitted = 0
    for _ in range(60):
        noise = rng.choice([0, 0.02, 0.3]) * rng.normal(size=STANDARD.size)
        readings = step(10 ** rng.uniform(-2, 2.5) / year, extra=lambda _, n=noise: n)
        try:
            fit = cn.fit_cv(readings, PATH)
        except ValueError as error:
            assert "cv" in str(error)
            continue
        fitted += 1
        assert all(0 < cv < np.inf for cv in fit.cv.values())
    assert fitted > 10
