"""What must hold on any ordinary site."""

from dataclasses import replace

import numpy as np
import pytest

import consolnb as cn
from consolnb import columns
from consolnb.units import day
from tests.seepage.sites import changed, relogged, with_k
from verification.ordinary import soft_site

seeds = pytest.mark.parametrize("seed", range(4))
TIMES = np.array([3, 30, 300]) * day


def case(seed, linear=None):
    rng = np.random.default_rng(seed)
    site = soft_site(seed, linear=bool(rng.integers(2)) if linear is None else linear)
    q = rng.uniform(40, 120)
    load = [
        cn.Uniform(q),
        cn.Circle(q, rng.uniform(5, 15)),
        cn.Rectangle(q, 6, 12, depth=rng.uniform(0.5, 2)),
        cn.Rectangle(q, 6, 12, x=rng.uniform(3.5, 5)),
    ][seed % 4]
    length = site.boundaries[-1] * rng.uniform(0.7, 1) if rng.integers(2) else None
    return site, load, columns.Grid(0.8, rng.uniform(1.5, 2.5), length=length), rng


def results(site, load, grid):
    found = columns.compare(site, load, grid).values()
    return np.array([(r.total, r.column_stress) for r in found])


def in_time(site, load, grid):
    return np.array(
        [
            columns.han_ye(site, load, grid, TIMES, stress_ratio=ratio).settlement
            for ratio in (None, 4)
        ]
    )


def designed(site, load, grid, method, met):
    allowed = {"column_allowable": met.column_stress, "soil_allowable": np.inf}
    return columns.design(site, load, grid, met.total, method=method, **allowed)


@seeds
def test_splitting_a_layer_changes_nothing(seed):
    site, load, grid, rng = case(seed)
    other = relogged(site, rng, cuts=17)
    assert results(other, load, grid) == pytest.approx(results(site, load, grid), 1e-3)
    other = relogged(site, rng, cuts=3)
    assert in_time(other, load, grid) == pytest.approx(in_time(site, load, grid), 2e-3)


@seeds
def test_nearly_equal_soils_give_nearly_equal_results(seed):
    site, load, grid, rng = case(seed, linear=True)

    def scattered(layer):
        law = cn.LinearLaw(layer.law.mv * rng.uniform(0.99, 1.01))
        return replace(layer, law=law)

    other = changed(relogged(site, rng), scattered)
    assert results(other, load, grid) == pytest.approx(results(site, load, grid), 0.011)


@seeds
def test_cv_or_the_equivalent_k_changes_nothing(seed):
    site, load, grid, _ = case(seed, linear=True)
    assert in_time(with_k(site), load, grid) == pytest.approx(
        in_time(site, load, grid), rel=1e-6
    )


@seeds
def test_a_design_meets_its_target_however_the_ground_is_logged(seed):
    site, load, grid, rng = case(seed)
    method, met = [*columns.compare(site, load, grid).items()][rng.integers(5)]
    found = designed(site, load, grid, method, met).grid
    result = columns.compare(site, load, found)[method]
    assert result.total <= met.total and result.column_stress <= met.column_stress
    assert found.spacing == pytest.approx(grid.spacing, rel=1e-4)
    again = designed(relogged(site, rng), load, grid, method, met).grid
    assert again.spacing == pytest.approx(grid.spacing, rel=2e-3)


@seeds
def test_a_load_of_zero_causes_nothing(seed):
    site, load, grid, _ = case(seed)
    nothing = replace(load, q=0)
    assert not results(site, nothing, grid).any()
    assert not in_time(site, nothing, grid).any()
    assert "nan" not in repr(columns.compare(site, nothing, grid))
    assert "nan" not in repr(columns.priebe(site, nothing, grid))
    allowed = {"column_allowable": 300, "soil_allowable": 50}
    assert columns.design(site, nothing, grid, 0.05, **allowed).grid is None


@seeds
def test_more_load_softer_soil_or_a_wider_spacing_is_never_safer(seed):
    site, load, grid, rng = case(seed)
    chosen = site.layers[rng.integers(3)]

    def softer(layer):
        if layer is not chosen:
            return layer
        law = layer.law
        if isinstance(law, cn.LinearLaw):
            return replace(layer, law=replace(law, mv=1.3 * law.mv))
        return replace(layer, law=replace(law, Cc=1.3 * law.Cc, Cs=1.3 * law.Cs))

    first = results(site, load, grid)
    for worse in (
        results(site, replace(load, q=1.2 * load.q), grid),
        results(changed(site, softer), load, grid),
        results(site, load, replace(grid, spacing=1.1 * grid.spacing)),
    ):
        assert np.all(worse >= first * (1 - 1e-6))
