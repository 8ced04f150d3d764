"""Boufarik's inputs are Guebboub and Hamadi's (2015); its results are recomputed."""

from dataclasses import replace

import numpy as np
import pytest
import skfem

import consolnb as cn
from consolnb import columns
from consolnb._numerics.history import History
from consolnb.fem.engine.linear_integrator import LinearIntegrator
from consolnb.fem.engine.model import LoadCase, Model, no_indices
from consolnb.fem.engine.snapshot import Solution
from consolnb.fem.engine.space import Space
from consolnb.fem.materials.elastic import Material, hooke
from consolnb.units import day, mm, year

RAFT = cn.Uniform(68.5)
GRID = columns.Grid(0.8, 2, "square", psi=8)
HAND = GRID.with_area_ratio(1 / 10.25)


def ground(
    moduli, nu=1 / 3, thickness=(4.5, 2, 3.5), gamma=(21, 19, 20), young=False, **flow
):
    stiffer = (1 - nu) / ((1 + nu) * (1 - 2 * nu)) if young else 1
    rows = zip(thickness, gamma, moduli, strict=False)
    layers = [
        cn.Layer("clay", h, g, cn.LinearLaw(1 / (stiffer * E), nu), **flow)
        for h, g, E in rows
    ]
    return cn.Profile(layers, gamma_w=10)


MODULI = 13400, 1451.2, 2768
BOUFARIK = ground(MODULI)


def close(expected):
    return pytest.approx(expected, rel=0.005)


def test_priebes_basic_factor_with_no_columns():
    assert columns.priebe_basic(0, 40) == 1


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        ("n0", [1.5118] * 3),
        ("shift", [1.347, 0.114, 0.224]),
        ("n1", [1.447, 1.506, 1.500]),
        ("y", [0.421, 0.434, 0.433]),
        ("fd", [1, 1.589, 2.161]),
        ("fd_max", [0.724, 6.626, 3.477]),
        ("n_max", [1.339, 4.936, 3.017]),
        ("n2", [1.339, 2.393, 3.017]),
    ],
)
def test_priebes_steps_at_boufarik(step, expected):
    # The source takes 60 MPa as the stone's constrained modulus here.
    result = columns.priebe(BOUFARIK, RAFT, replace(HAND, nu=0), sublayers=1)
    assert [row.steps[step] for row in result.layers] == close(expected)


@pytest.mark.filterwarnings("ignore:.*unusually small")
def test_priebes_settlements_at_boufarik():
    stone = replace(HAND, nu=0)
    result = columns.priebe(BOUFARIK, RAFT, stone, sublayers=1)
    rows = result.layers
    assert [row.untreated / mm for row in rows] == close([23.0, 94.4, 86.6])
    assert [row.total / mm for row in rows] == close([17.2, 39.5, 28.7])
    assert sum(row.untreated / row.steps["n1"] for row in rows) / mm == close(136.4)
    assert 1 / (1 - rows[0].steps["y"] * 24.75 / 68.5) == close(1.180)
    assert (result.untreated / mm, result.total / mm) == close((204.0, 85.3))
    as_built = columns.priebe(BOUFARIK, RAFT, replace(GRID, nu=0), sublayers=1)
    assert as_built.total / mm == close(74.0)
    as_youngs = ground(MODULI, 0.33, young=True), RAFT, replace(GRID, nu=0.33)
    assert columns.priebe(*as_youngs, sublayers=1).total / mm == close(49.9)
    # Weights that give the source's implied overburdens: 48.7, 112.4 and 129.5 kPa.
    weights = zip(BOUFARIK.layers, (21.644, 15, 1.2), strict=True)
    heavy = cn.Profile([replace(each, gamma=g) for each, g in weights], np.inf)
    assert columns.priebe(heavy, RAFT, stone, sublayers=1).total / mm == close(65.0)


def test_balaam_and_booker_at_boufarik():
    site = ground([5873.2], 0.33, [10], [19.19], young=True)
    grid = replace(GRID, nu=0.33).with_area_ratio((0.4 / 1.12) ** 2)
    result = columns.balaam_booker(site, RAFT, grid, plastic=False)
    assert (result.untreated / mm, result.total / mm, 1 / result.factor) == close(
        (78.72, 42.60, 0.5411)
    )
    assert (result.layers[0].steps["F"], result.layers[0].stress_ratio) == close(
        (0.28286, 7.081)
    )
    ratios = [
        1
        / columns.balaam_booker(
            site, cn.Uniform(68), grid.with_area_ratio(0.133), plastic=y
        ).factor
        for y in (False, True)
    ]
    assert ratios == close([0.531, 0.566])


def test_the_elastic_cell_against_finite_elements():
    radii = np.append(
        np.linspace(0, 0.4, 3), np.linspace(0.4, GRID.cell_diameter / 2, 9)[1:]
    )
    space = Space(skfem.MeshQuad.init_tensor(radii, [0, 1.0]), axisymmetric=True)

    def soil(x, _z, _element):
        tangent = hooke(
            np.where(x < 0.4, 1 / GRID.Eoed, 1 / 3000), np.where(x < 0.4, GRID.nu, 0.2)
        )
        return Material(tangent, np.ones((2, x.size)), np.zeros(x.size, bool))

    (x, z), top = space.nodes, space.facets(lambda x, z: z == 0)
    load = LoadCase(
        space.force(top, lambda *_: 68.5, downwards=True),
        np.zeros(space.linear.N),
        History.checked("", None),
    )
    sides = np.flatnonzero((x < 1e-9) | (x > radii[-1] - 1e-9))
    model = Model(
        space,
        soil,
        sides,
        np.flatnonzero(z > 1 - 1e-9),
        no_indices(),
        (load,),
        space.nodes_on(top),
    )
    meshed = Solution(LinearIntegrator(model, 1)).at(0)
    cell = columns.balaam_booker(ground([3000], 0.2, [1]), RAFT, GRID, plastic=False)
    assert cell.total == pytest.approx(meshed.displacement(0, 0).z, rel=1e-5)
    assert cell.column_stress == pytest.approx(meshed.stress(0.2, 0.5).zz, rel=1e-5)


@pytest.mark.filterwarnings("ignore:.*unusually large")
def test_stiff_stone_that_yields_at_once_against_a_rigid_plastic_cell():
    a, nu, weightless = GRID.area_ratio, 0.3, ground([2000], 0.3, [1], [10])
    result = columns.balaam_booker(weightless, RAFT, replace(GRID, E=1e12, psi=0))
    # At constant volume the stone spreads by half of its strain. Lamé gives the rest.
    lame, G = nu / (1 - nu), (1 - 2 * nu) / (2 - 2 * nu)
    radial = lame + ((lame + G) * a + G) / (1 - a)
    factor = a * np.tan(np.radians(65)) ** 2 * radial + 1 - a + lame * a
    assert result.factor == pytest.approx(factor, rel=1e-5)


def test_the_stresses_of_stonec():
    found = cn.Rectangle(69.5, 6.6, 24).stress([2, 4, 6, 8, 10], 0.37 * 6.6, 0.37 * 24)
    assert found == pytest.approx([49.71, 36.11, 27.51, 21.62, 17.46], abs=0.005)


@pytest.mark.filterwarnings("ignore:.*spacing")
def test_no_columns_or_equal_stiffness_improve_nothing():
    for result in columns.compare(BOUFARIK, RAFT, replace(GRID, spacing=1e5)).values():
        assert result.factor == pytest.approx(1, abs=1e-7)
    alike = ground([60_000], 0, [10], [10], young=True)
    results = columns.compare(replace(alike, surcharge=500), RAFT, replace(GRID, nu=0))
    assert [result.factor for result in results.values()] == pytest.approx([1] * 5)


def test_the_angle_at_which_priebes_quadratic_is_linear():
    phi = np.degrees(np.arcsin(0.6))
    for angle in (phi, phi + 1e-9, 30, 45):
        shift = (
            columns.priebe(BOUFARIK, RAFT, replace(GRID, phi=angle))
            .layers[1]
            .steps["shift"]
        )
        assert columns.priebe_basic(1 / (1 + shift), angle) == pytest.approx(
            GRID.Eoed / 1451.2
        )


def test_at_great_depth_the_stone_cannot_yield():
    results = columns.compare(replace(BOUFARIK, surcharge=5000), RAFT, GRID)
    deeper = columns.priebe(replace(BOUFARIK, surcharge=9000), RAFT, GRID)
    assert results["homogenised"].total <= results["Priebe"].total == deeper.total
    assert results["Balaam–Booker, yielding"].total == pytest.approx(
        results["Balaam–Booker, elastic"].total
    )


def test_heavier_stone_bulges_more():
    light, alike, heavy = (
        columns.priebe(
            ground([2000], thickness=[6], gamma=[18]), RAFT, replace(GRID, gamma=g)
        ).total
        for g in (None, 18, 24)
    )
    assert light == pytest.approx(alike) and heavy > 1.01 * light


@pytest.mark.filterwarnings("ignore:.*void ratio below zero")
def test_on_random_sites_the_methods_keep_their_order_and_settles_baseline(rng):
    for _ in range(15):
        law = cn.LogLaw(2, rng.uniform(0.3, 1), 0.05, ocr=rng.uniform(1, 2))
        layers = [
            cn.Layer("crust", 1, 18, cn.LinearLaw(2e-4)),
            cn.Layer("clay", rng.uniform(4, 12), 16, law),
            cn.Layer("rock", 1, 22),
        ]
        site, load = (
            cn.Profile(layers, rng.uniform(0, 2)),
            cn.Rectangle(rng.uniform(20, 150), 8, 15, depth=rng.choice([0, 0.5])),
        )
        grid = columns.Grid(
            0.8, rng.uniform(1.2, 3), length=rng.uniform(2, 5), phi=rng.uniform(35, 45)
        )
        results = columns.compare(site, load, grid)
        priebe, yielding, elastic, mean, _ = (
            result.total for result in results.values()
        )
        assert results["Priebe"].untreated == pytest.approx(
            cn.settle(site, load).total, rel=1e-4
        )
        assert (
            mean <= min(priebe, elastic)
            and elastic <= yielding < results["Priebe"].untreated
        )
        below = [row for row in results["Priebe"].layers if row.top >= grid.length]
        assert below and all(row.total == row.untreated for row in below)
        assert "nan" not in repr(results) + repr(results["Priebe"])


def test_han_and_ye():
    grid = columns.Grid(0.8, 2.4, "square")

    def degree(k, kh, **options):
        site = replace(
            ground([1100], 0.3, [5], young=True, k=k, kh=kh), gamma_w=9.81, **options
        )
        return columns.han_ye(site, RAFT, grid, 30 * day, stress_ratio=5).degree

    Uv, Ur = degree(1.16e-9, 1e-30), degree(1.16e-9, 3.47e-9, top_drained=False)
    assert (Uv, Ur) == pytest.approx((0.185, 0.973), abs=5e-4)
    assert degree(1.16e-9, 3.47e-9) == pytest.approx(1 - (1 - Uv) * (1 - Ur))


def test_han_and_ye_with_smear_and_a_clogged_column():
    grid = replace(GRID, k=2e-6, smear_ratio=1.3, permeability_ratio=4)
    site = ground([2000], thickness=[8], k=1e-20, kh=1e-9)
    a, z = grid.area_ratio, np.array([2, 4, 7.5])
    F = cn.Drains(2, 0.8, "square", None, 1.3, 4).resistance + 4 * z * (
        16 - z
    ) / 0.8**2 * 1e-9 / 2e-6 * (1 - a)
    ch = 1e-9 * 2000 / 10 * (1 + 4 * a / (1 - a))
    exact = 68.5 * np.exp(-8 * ch * 30 * day / (F * grid.cell_diameter**2))
    run = columns.han_ye(site, RAFT, grid, 30 * day, stress_ratio=4)
    assert run.excess_pressure(z) == pytest.approx(exact, rel=2e-3)


def test_han_and_ye_end_at_priebes_settlement():
    clay = cn.Layer("clay", 9, 16, cn.LogLaw(2, 0.7, 0.07), cv=1 / year)
    site = cn.Profile([cn.Layer("sand", 1, 19, drained=True), clay], water_depth=1)
    grid, load = replace(GRID, length=7), cn.Embankment(80, 12, 8)
    run = columns.han_ye(site, load, grid, 1000 * year)
    assert run.settlement == pytest.approx(
        columns.priebe(site, load, grid).total, rel=1e-4
    )


@pytest.mark.parametrize(
    ("limit", "column", "soil", "governs"),
    [
        (0.05, 800, 60, "settlement"),
        (0.2, 250, 60, "the stress in a column"),
        (0.2, 500, 0, "bearing capacity"),
    ],
)
def test_a_design_just_meets_the_check_that_governs(limit, column, soil, governs):
    found = columns.design(
        BOUFARIK, RAFT, GRID, limit, column_allowable=column, soil_allowable=soil
    )
    result, a = columns.priebe(BOUFARIK, RAFT, found.grid), found.grid.area_ratio
    uses = [
        result.total / limit,
        result.column_stress / column,
        68.5 / (a * column + (1 - a) * soil),
    ]
    assert (
        found.governs == governs
        and 1 - 1e-6 < max(uses) <= 1
        and governs in repr(found)
    )


def test_columns_that_are_not_needed_or_not_enough():
    allowed = {"column_allowable": 300, "soil_allowable": 100}
    assert columns.design(BOUFARIK, RAFT, GRID, 0.3, **allowed).grid is None
    with pytest.raises(ValueError, match=r"No spacing will do.*settles by"):
        columns.design(BOUFARIK, RAFT, replace(GRID, length=6), 0.05, **allowed)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: columns.Grid(2, 0.8), "overlap"),
        (lambda: columns.priebe_basic(10.25, 40), "not A/Ac"),
        (lambda: GRID.with_area_ratio(10.25), "not A/Ac"),
        (lambda: GRID.with_area_ratio(0.9), "overlap"),
        (lambda: replace(GRID, psi=45), "psi must be"),
        (
            lambda: columns.priebe(BOUFARIK, RAFT, replace(GRID, length=12)),
            "at most 10 m",
        ),
        (
            lambda: columns.priebe(BOUFARIK, cn.Uniform(-5), GRID),
            "only for compression",
        ),
        (
            lambda: columns.priebe(cn.Profile([cn.Layer("rock", 5, 22)]), RAFT, GRID),
            "no settlement",
        ),
        (lambda: columns.priebe(BOUFARIK, RAFT, cn.Drains(2, 0.8)), "a columns.Grid"),
        (lambda: columns.han_ye(BOUFARIK, RAFT, GRID, day), "needs cv or k"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
