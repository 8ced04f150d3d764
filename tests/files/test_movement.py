"""Jumps, signs and sizes in a record of settlement."""

import ast
import re

import numpy as np
import pytest
from pytest import approx

import consolnb as cn
from consolnb.units import mm
from tests.files.samples import INPUTS, csv

DAYS = 14 * np.arange(12)


def offsets_in(warning):
    return [*map(ast.literal_eval, re.findall("offsets=({.*?})", str(warning.message)))]


def test_a_lengthened_rod():
    path = INPUTS / "rod-extended.csv"
    with pytest.warns(UserWarning, match="jumps back on line 5") as caught:
        plate = cn.read_readings(path)
    assert plate.settlement[[1, -1]] / mm == approx([133, 562], abs=2)
    estimate, kept = offsets_in(caught[0])
    assert cn.read_readings(path, offsets=estimate).settlement[-1] == approx(0.562)
    with pytest.warns(UserWarning, match="level rises"):
        assert cn.read_readings(path, offsets=kept).settlement[-1] == approx(-0.938)


def test_rods_on_ordinary_plates(rng):
    for _ in range(60):
        true = rng.uniform(0.1, 1.5) * (1 - np.exp(-DAYS / rng.uniform(60, 300)))
        at = rng.choice([2, 5, 7, 10], rng.integers(1, 4), replace=False)
        added = sum(rng.choice([1, 1.5, 2]) * (np.arange(12) >= i) for i in at)
        heading, values = [
            ("Rod level (m)", 5 + added - true),
            ("Settlement (m)", true - added),
            ("Settlement (m)", added - true),
        ][rng.integers(3)]
        noisy = np.round(values + rng.normal(0, 0.001, 12), 3)
        with pytest.warns(UserWarning, match="jumps back") as caught:
            plate = cn.read_readings(csv(f"Days,{heading}", DAYS, noisy))
        assert sorted(offsets_in(caught[0])[0]) == sorted(at + 2)
        # Each estimate weighs four readings by 0.5, 1.5, 1.5 and 0.5.
        deviation = mm * np.sqrt(2 + 5 * at.size)
        assert plate.settlement == approx(true, abs=4 * deviation)


def test_sound_plates_are_left_alone(rng):
    for _ in range(100):
        days = np.cumsum(rng.integers(3, 21, 25))
        lifts = np.maximum(days[:, None] - [0, *rng.uniform(20, 200, 2)], 0)
        true = rng.uniform(0.03, 0.8) * (1 - np.exp(-lifts / rng.uniform(40, 300))).sum(
            1
        )
        values = np.round(1000 * true + rng.normal(0, 2, 25))
        plate = cn.read_readings(
            csv("Days,Settlement (mm)", days, rng.choice([1, -1]) * values)
        )
        assert plate.settlement / mm == approx(values)


def test_a_rod_that_is_extended_and_then_cut():
    levels = [2, 1.9, 1.82, 3.76, 3.72, 3.7, 3.69, 1.68, 1.67]
    with pytest.warns(UserWarning, match="jumps on line 5, 9"):
        plate = cn.read_readings(csv("Day,Rod level (m)", range(9), levels))
    assert plate.settlement[-1] == approx(0.33, abs=0.005)


@pytest.mark.parametrize(
    ("heading", "values", "line", "last"),
    [
        ("Dial (mm)", [9, 8.4, 7.9, 7.5, 9.7, 9.5, 9.35], 6, 2.15),
        ("Settlement (mm)", [0, 60, 110, 150, 30, 50, 65], 6, 215),
        ("Rod level (m)", [5, 4.94, 4.89, 4.85, 3.32, 3.3, 3.285], 6, 215),
    ],
)
def test_a_jump_that_may_be_real_is_kept_and_its_advice_removes_it(
    heading, values, line, last
):
    content = csv(f"Days,{heading}", range(7), values)
    with pytest.warns(UserWarning, match=f"on line {line}. It is kept") as caught:
        kept = cn.read_readings(content)
    estimate, real = offsets_in(caught[0])
    assert cn.read_readings(content, offsets=estimate).settlement[-1] / mm == approx(
        last, rel=0.02
    )
    assert cn.read_readings(content, offsets=real).settlement == approx(kept.settlement)


@pytest.mark.parametrize("stray", [-9999, "-999.9", 1450])
def test_a_code_or_a_stray_reading_is_left_out(stray):
    with pytest.warns(UserWarning, match="left out.* 4"):
        plate = cn.read_readings(csv("Days,S (mm)", range(5), [0, 80, stray, 190, 220]))
    assert plate.settlement / mm == approx([0, 80, 190, 220])


def test_heave_stays_heave():
    rising = csv("Days,Level (m)", range(4), [2, 2.01, 2.016, 2.02])
    with pytest.warns(UserWarning, match="read as heave.*sign=1"):
        assert cn.read_readings(rising).settlement[-1] == approx(-0.02)
    assert cn.read_readings(rising, sign=1).settlement[-1] == approx(0.02)
    swelling = csv("t (min),Settlement (mm)", range(4), [0, -0.2, -0.3, -0.35])
    assert "give sign=1" in repr(cn.read_readings(swelling))
    assert cn.read_readings(swelling, sign=1).settlement[-1] == approx(-0.35 * mm)
    named = csv("Days,Heave (mm)", range(3), [0, 5, 8])
    assert cn.read_readings(named, columns={"settlement": 2}).settlement[-1] == -8 * mm


def test_heave_and_then_settlement():
    values = [0, -5, -4.5, -3.5, -2, -1, 2, 6, 11]
    with pytest.warns(UserWarning, match="change sign|jumps back"):
        plate = cn.read_readings(csv("Days,Settlement (mm)", range(9), values))
    assert plate.settlement / mm == approx(values)


def test_a_swelling_clay_keeps_its_sign():
    state = {"e0": 0.7, "height": 0.02}
    (test,) = cn.read_oedometer(INPUTS / "swelling-sign.csv", **state)
    assert test.void_ratio[[0, -1]] == approx([0.7527, 0.6533], abs=1e-4)
    assert "swells by 3.1 %" in repr(test)
    with pytest.warns(UserWarning, match="runs backwards"):
        (turned,) = cn.read_oedometer(INPUTS / "swelling-sign.csv", sign=-1, **state)
    assert turned.void_ratio == approx(1.4 - test.void_ratio)


def test_the_sign_follows_the_load_whatever_the_swell(rng):
    stress = np.array([0, 12, 25, 50, 100, 200, 400, 100])
    for _ in range(40):
        moved = np.cumsum([0, -rng.uniform(0, 2), *rng.uniform(0.05, 0.4, 5), -0.1])
        heading, size = [("Settlement (mm)", 1), ("Strain (%)", 5), ("Dial (mm)", 1)][
            rng.integers(3)
        ]
        values = rng.choice([1, -1]) * size * moved + 7 * heading.startswith("Dial")
        height = 0.02 if size == 1 else None
        (test,) = cn.read_oedometer(
            csv(f"p (kPa),{heading}", stress, values), e0=1, height=height
        )
        assert test.void_ratio == approx(1 - moved[1:] / 10)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sign": 0}, "sign must be 1"),
        ({"offsets": {99: 1}}, "line 99: offsets names this line"),
        ({"offsets": {5: 1500}}, "Give it in m"),
        ({"offsets": [1.5]}, "must be a dict"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        cn.read_readings(INPUTS / "rod-extended.csv", **arguments)


def test_a_clay_that_swells_under_several_loads():
    content = csv(
        "p (kPa),Settlement (mm)", [0, 12, 25, 50, 100], [0, -0.3, -0.5, -0.6, -0.4]
    )
    (test,) = cn.read_oedometer(content, e0=0.7, height=0.02)
    assert test.void_ratio == approx([0.7255, 0.7425, 0.751, 0.734])
    with pytest.warns(UserWarning, match="If the specimen swelled, give sign=1"):
        cn.read_oedometer(content, e0=0.7, height=0.02, lines=(1, 5))


@pytest.mark.parametrize(
    ("heading", "last"),
    [
        ("Vertical displacement (mm) -ve = heave", 12),
        ("Displacement (mm) settlement negative", -12),
        ("Settlement (-) / Heave (+) (mm)", -12),
        ("Displacement (mm) +ve down -ve up", 12),
    ],
)
def test_a_sign_that_the_heading_states(heading, last):
    plate = cn.read_readings(csv(f"Days,{heading}", range(4), [0, 5, 9, 12]))
    assert plate.settlement[-1] == last * mm


def test_a_lift_after_an_extension_is_kept():
    levels = [3.2, 3.18, 3.165, 3.155, 4.65, 4.645, 4.345, 4.30, 4.27, 4.25]
    with pytest.warns(UserWarning, match="back on line 6|line 8. It is kept"):
        plate = cn.read_readings(csv("Days,Level (m)", range(10), levels))
    assert plate.settlement[-1] == approx(0.45, abs=0.005)


def test_a_rod_that_is_cut_before_the_second_reading():
    with pytest.warns(UserWarning, match="jumps on line 3"):
        cn.read_readings(
            csv("Days,Level (m)", range(5), [3.2, 2.067, 1.964, 1.883, 1.821])
        )


def test_changes_beside_their_totals_and_levels_named_as_settlements():
    levels = [1.2, 1.067, 0.964, 0.883, 0.821]
    content = csv("Days,Z (m),Settlement (mm)", range(5), levels, [0, 133, 103, 81, 62])
    with pytest.raises(ValueError, match="holds the changes of column 2"):
        cn.read_readings(content)
    with pytest.warns(UserWarning, match="give columns={'reading': 2}"):
        cn.read_readings(content, columns={"settlement": 2})
    assert cn.read_readings(content, columns={"reading": 2}).settlement[-1] == approx(
        0.379
    )
