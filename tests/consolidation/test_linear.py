from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

import consolnb as cn
from consolnb import terzaghi
from consolnb.units import day, year
from verification.references.laplace import laplace_reference
from verification.sites import four_layers, linear

ONE = linear([1], [1e-3], [1 / year])  # so that Tv is the time in years
UNIT = cn.Uniform(1)
DEPTHS = np.linspace(0, 1, 21)


def test_one_layer_is_terzaghis():
    Tv = np.append(0, np.geomspace(1e-10, 1000, 60))
    run = cn.consolidate(ONE, UNIT, Tv * year)
    assert run.excess_pressure(DEPTHS) == pytest.approx(
        terzaghi.pressure(DEPTHS, Tv), abs=1e-11
    )
    assert run.degree == pytest.approx(terzaghi.degree(Tv), abs=1e-11)
    U = [0, 0.001, 0.5, 0.9, 0.9999]
    assert run.time_to(U) / year == pytest.approx(terzaghi.time_factor(U), rel=1e-7)


@pytest.mark.filterwarnings("ignore:.*unusually")
@pytest.mark.parametrize(
    ("mv", "cv"), [(1e-3, 1e-16), (1e-3, 1), (1e-11, 1)], ids=["tight", "open", "stiff"]
)
@pytest.mark.slow
def test_a_millimetre_that_differs_1e8_times(mv, cv):
    site = linear([2, 1e-3, 3], [1e-3, mv, 1e-3], [1e-8, cv, 3e-8], base_drained=True)
    for time in (year, 30 * year):
        found = cn.consolidate(site, UNIT, time).excess_pressure([1, 2.0005, 4])
        exact = [laplace_reference(site, z, time) for z in (1, 2.0005, 4)]
        assert found == pytest.approx(exact, abs=1e-10)


@pytest.mark.slow
def test_four_layers_against_transfer_matrices():
    site = four_layers()
    for time in (10 * day, 700 * day, 3e4 * day):
        found = cn.consolidate(site, UNIT, time).excess_pressure([0.3, 9, 23])
        exact = [laplace_reference(site, z, time) for z in (0.3, 9, 23)]
        assert found == pytest.approx(exact, abs=1e-10)


def test_two_hundred_slices_are_one_layer():
    sliced = linear([0.005] * 200, [1e-3] * 200, [1 / year] * 200)
    run = cn.consolidate(sliced, UNIT, [0.01 * year, year])
    assert run.excess_pressure(DEPTHS) == pytest.approx(
        terzaghi.pressure(DEPTHS, [0.01, 1]), abs=1e-11
    )


def test_a_ramp_of_a_millisecond_keeps_its_digits():
    run = cn.consolidate(ONE, UNIT, [0.3 * year, 1000 * year], [(0, 0), (1e-3, 1)])
    assert run.degree == pytest.approx([terzaghi.degree(0.3), 1], abs=1e-10)


def test_jumps_and_removal_superpose_even_at_their_instants():
    history = [(0.1 * year, 2), (0.5 * year, 2), (0.5 * year, 0)]
    Tv = np.array([0.05, 0.1, 0.3, 0.5, 0.6])
    run = cn.consolidate(ONE, UNIT, Tv * year, history)
    on, off = (
        (Tv >= at)[:, None] * terzaghi.pressure(DEPTHS, np.maximum(Tv - at, 0))
        for at in (0.1, 0.5)
    )
    assert run.excess_pressure(DEPTHS) == pytest.approx(2 * (on - off), abs=1e-10)
    assert run.final == pytest.approx(2e-3) and "greatest load" in run.notes[-1]


@pytest.mark.parametrize(
    "load", [cn.Strip(1, 0.1), cn.Circle(1, 0.3, x=0.35), cn.Uniform(1, depth=0.4)]
)
@pytest.mark.slow
def test_stress_that_varies_with_depth_against_a_fourier_series(load):
    M = np.pi * (np.arange(60) + 0.5)
    amplitudes = [
        2
        * sum(
            quad(load.stress, a, b, weight="sin", wvar=m, epsabs=1e-12)[0]
            for a, b in ((0, 0.4), (0.4, 1))
        )
        for m in M
    ]
    Tv = np.array([1e-3, 0.1, 2])
    exact = (amplitudes * np.exp(-np.outer(Tv, M**2))) @ np.sin(np.outer(M, DEPTHS))
    run = cn.consolidate(ONE, load, Tv * year)
    assert run.excess_pressure(DEPTHS) == pytest.approx(exact, abs=1e-9)


def test_a_buried_load_settles_by_what_the_soil_under_it_loses():
    # Early on, the soil above is a half-space that takes water at half the pressure.
    run = cn.consolidate(ONE, cn.Uniform(1, depth=0.5), 1e-3 * year)
    assert run.degree == pytest.approx(2 * np.sqrt(1e-3 / np.pi), rel=1e-8)


def test_pumping_below_gives_terzaghis_triangle():
    site = replace(ONE, water_depth=-5, base_drained=True, gamma_w=10)
    run = cn.consolidate(site, cn.Drawdown(0, 1), 0.05 * year)
    exact = terzaghi.pressure(2 * DEPTHS, 0.2, initial=(0, 10), base_drained=True)
    assert run.excess_pressure(DEPTHS) == pytest.approx(exact, abs=1e-10)


def test_a_seam_of_sand_splits_the_clay_and_settles_at_once():
    clay, sand = (
        ONE.layers[0],
        cn.Layer("sand", 0.5, 20, cn.LinearLaw(1e-4), drained=True),
    )
    site = cn.Profile([clay, sand, clay], top_drained=False)
    run = cn.consolidate(site, UNIT, [0, 0.2 * year])
    assert run.settlement == pytest.approx(
        5e-5 + 2e-3 * terzaghi.degree([0, 0.2]), abs=1e-14
    )
    assert run.excess_pressure([0, 1.2, 2.5])[1] == pytest.approx(
        [0.7723, 0, 0.7723], abs=5e-5
    )


def test_a_rigid_cover_throttles_the_flow_and_rock_below_does_not():
    cover, rock = cn.Layer("cover", 1, 20, k=1e-16), cn.Layer("rock", 5, 22)
    run = cn.consolidate(cn.Profile([cover, ONE.layers[0], rock]), UNIT, 0)
    assert run.time_to(1 - np.exp(-1)) == pytest.approx(1e-3 * 9.81 / 1e-16, rel=1e-6)


def test_hansbos_short_form_with_smear():
    spacing = 2 * 0.7875 / cn.Drains(1, 0.066).cell_diameter
    drains = cn.Drains(spacing, 0.066, "triangular", 12, 3, 3, short_form=True)
    assert drains.resistance == pytest.approx(4.619580, abs=5e-7)


@pytest.mark.parametrize(
    ("q", "Eoed", "k", "pressures", "final"),
    [
        (5.08, 718.364, 1.762e-10, [5.014893, 1.862307, 0.04445393], 0.13436),
        (20.35, 623.242, 1.320e-10, [20.32071, 11.53168, 1.018687], 0.62039),
        (81.46, 1510.74, 1.168e-10, [78.03793, 18.25648, 0.099], 1.02449),
    ],
)
def test_the_sample_of_hamriche_and_boukercha(q, Eoed, k, pressures, final):
    # They worked with cv cut to these digits, and not with k itself.
    cv = {5.08: 1.265e-8, 20.35: 0.822e-8, 81.46: 1.765e-8}[q]
    assert k * Eoed / 10 == pytest.approx(cv, abs=1e-11)
    site = linear([0.019], [1 / Eoed], [cv], base_drained=True)
    run = cn.consolidate(site, cn.Uniform(q), [480, 3600, 14400])
    assert run.excess_pressure(0.0095) == pytest.approx(pressures, abs=0.0011)
    assert run.final * 1000 == pytest.approx(final, abs=1e-5)


@pytest.mark.filterwarnings("ignore:.*unusually")
def test_the_soummam_column():
    rows = [(3, 5010, 1e-9), (27, 8040, 0.5e-9), (4, 35000, 1e-3)]
    layers = [cn.Layer("soil", h, 20, cn.LinearLaw(1 / E), k=k) for h, E, k in rows]
    site = cn.Profile(layers, base_drained=True, gamma_w=10)
    run = cn.consolidate(site, cn.Uniform(118.8), np.array([1, 5, 10, 15]) * 360 * day)
    assert run.final == pytest.approx(0.48367, abs=5e-6)
    assert run.settlement == pytest.approx([0.1676, 0.3189, 0.4065, 0.4475], abs=5e-5)
    assert run.excess_pressure(17)[-1] == pytest.approx(15.6, abs=0.05)
    assert run.time_to([0.5, 0.9, 0.99]) / day == pytest.approx(
        [906, 4710, 10180], rel=1e-3
    )


def test_shapes_follow_the_arguments():
    run = cn.consolidate(ONE, UNIT, [year, 0, day])
    assert run.excess_pressure([0.2, 1]).shape == (3, 2)
    assert run.settlement[0] > run.settlement[2] > run.settlement[1] == 0
    assert isinstance(cn.consolidate(ONE, UNIT, day).excess_pressure(0.5), float)


def ground(*layers, **options):
    return lambda: cn.consolidate(cn.Profile(layers, **options), UNIT, day)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (ground(cn.Layer("mud", 1, 18, cn.LinearLaw(1e-3))), "'mud' needs cv or k"),
        (ground(cn.Layer("cap", 1, 18), *ONE.layers), "'cap' is rigid"),
        (ground(*ONE.layers, top_drained=False), "no way out"),
        (lambda: cn.consolidate(ONE, UNIT, [-1]), "times must be"),
        (lambda: cn.consolidate(ONE, UNIT, []), "at least one"),
        (lambda: cn.consolidate(ONE, UNIT, 1, [(day, 0), (0, 1)]), "must not go back"),
        (lambda: cn.consolidate(ONE, UNIT, 1, [0, 1]), "list of .time"),
        (
            lambda: cn.consolidate(ONE, UNIT, 1, drains=cn.Drains(1, 0.1, length=5)),
            "tips",
        ),
        (
            lambda: cn.consolidate(ONE, UNIT, 1, vacuum_history=[(0, 1)]),
            "no drains have",
        ),
        (lambda: cn.consolidate(ONE, cn.PointLoad(5), 1), "infinite"),
        (lambda: cn.consolidate(ONE, UNIT, day).excess_pressure(2), "depths must be"),
        (lambda: cn.consolidate(ONE, UNIT, day).time_to(90), "not a percentage"),
        (lambda: cn.consolidate(ONE, UNIT, day).time_to(1), "for ever"),
        (lambda: cn.consolidate(ONE, cn.Uniform(0), day).degree, "no degree"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
