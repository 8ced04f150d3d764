from dataclasses import asdict
from itertools import combinations

import pytest

import consolnb as cn

# 1 m³ that holds 0.6 m³ of grains and 0.3 m³ of water.
SOIL = {
    "e": 0.4 / 0.6,
    "n": 0.4,
    "w": 3 / 16.2,
    "Sr": 0.75,
    "gamma": 19.2,
    "gamma_dry": 16.2,
}
PACKING = {"e", "n", "gamma_dry"}


@pytest.mark.parametrize("pair", list(combinations(SOIL, 2)))
def test_any_two_independent_quantities_give_the_rest(pair):
    given = {name: SOIL[name] for name in pair}
    if set(pair) <= PACKING:
        with pytest.raises(ValueError, match="not independent"):
            cn.phases(2.7, **given, gamma_w=10)
    else:
        expected = {**SOIL, "Gs": 2.7, "gamma_sat": 20.2, "gamma_buoyant": 10.2}
        assert asdict(cn.phases(2.7, **given, gamma_w=10)) == pytest.approx(expected)


def test_slightly_oversaturated_measurements_warn():
    with pytest.warns(UserWarning, match="Sr = 1.015"):
        cn.phases(2.7, e=0.705, w=0.265)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"e": 0.5}, "exactly two"),
        ({"e": 0.5, "Sr": 80}, "Sr must be .* at most 1; got 80. Give a fraction"),
        ({"e": 0.5, "w": 0.5}, "no soil has e = 0.5, w = 0.5"),
        ({"w": 0, "Sr": 0}, "not independent"),
    ],
)
def test_bad_input(given, message):
    with pytest.raises(ValueError, match=message):
        cn.phases(2.7, **given)
