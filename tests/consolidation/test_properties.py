"""What must hold for `consolidate` and its designs on any ordinary site."""

from dataclasses import replace

import numpy as np
import pytest

import consolnb as cn
from consolnb.units import day, year
from tests.consolidation.sites import (
    any_load,
    by_permeability,
    weaker,
    with_clays,
    with_laws,
)
from verification.ordinary import soft_site, split

pytestmark = pytest.mark.filterwarnings("ignore:Creep would settle this ground")
# A design takes a dozen solutions, so few are made on nonlinear ground.
each_kind = pytest.mark.parametrize("seed", range(3))
once = pytest.mark.parametrize("seed", [1])
many = pytest.mark.parametrize("seed", range(4))

TIMES = np.array([0.1, 1, 30]) * year
RAMP = [(0, 0), (40 * day, 1)]
BAND = cn.Drains(1.4, 0.066, smear_ratio=2, permeability_ratio=2)
KINDS = [{"linear": True}, {}, {"creep": True}]
ERROR = 2e-3  # of the final settlement, between two nonlinear solutions


def any_site(seed):
    return soft_site(seed, **KINDS[(seed + seed // 3) % 3])


def pumped(site):
    """Drains with a vacuum, which stop short of the base."""
    return replace(BAND, length=site.boundaries[-1] - 0.5, vacuum=50)


def fed_back(site, load, design, times):
    return cn.consolidate(
        site,
        load,
        times,
        design.history,
        design.drains,
        design.large_strain,
        x=design.x,
        y=design.y,
        vacuum_history=design.vacuum_history,
    )


def preload(site, load, drains=BAND, **options):
    """A design that leaves a fifth of the final settlement, or 0.1 m."""
    options = options or {"by": 200 * day, "most": 4}
    residual = min(cn.settle(site, load).total / 5, 0.1)
    works = {"drains": drains, "build": 40 * day, "life": 30 * year}
    return residual, cn.design_preload(site, load, residual, **works, **options)


@each_kind
@pytest.mark.slow
def test_splitting_a_layer_changes_nothing(seed):
    site, load = any_site(seed), any_load(seed)
    sites = site, split(site, 1 + seed % 2, 0.3)
    for drains in (None, BAND):
        one, two = (cn.consolidate(s, load, TIMES, RAMP, drains) for s in sites)
        size = ERROR * one.settlement[-1]
        assert two.settlement == pytest.approx(one.settlement, abs=size)


@many
def test_splitting_a_layer_changes_no_design(seed):
    site, load = soft_site(seed, linear=True), any_load(seed)
    sites = site, split(site, 1 + seed % 2, 0.3)
    one, two = (cn.design_drains(s, load, BAND, 0.9, year).spacing for s in sites)
    assert two == pytest.approx(one, rel=1e-4)
    one, two = (preload(s, load)[1].surcharge for s in sites)
    assert two == pytest.approx(one, abs=1e-4)


@many
def test_cv_or_the_equivalent_k_changes_nothing(seed):
    site, load = soft_site(seed, linear=True), any_load(seed)
    drains = replace(BAND, discharge=500 / year)

    def answers(ground):
        return [
            *cn.consolidate(ground, load, TIMES, RAMP, drains).settlement,
            cn.design_drains(ground, load, drains, 0.9, year).spacing,
            preload(ground, load, drains)[1].surcharge,
        ]

    assert answers(by_permeability(site)) == pytest.approx(answers(site), rel=1e-6)


@each_kind
@pytest.mark.slow
def test_a_drain_design_fed_back_meets_its_target(seed):
    site, load, by = any_site(seed), any_load(seed), 250 * day
    stopped = {"vacuum_history": [(0, 1), (by, 1), (by, 0)]}
    drains, options = (BAND, {"x": 2}) if seed % 3 == 2 else (pumped(site), stopped)
    design = cn.design_drains(site, load, drains, 0.9, by, history=RAMP, **options)
    run = fed_back(site, load, design, by)
    assert run.degree >= 0.9 and run.primary_degree >= 0.9
    own = cn.settle(site, load, design.x).total
    assert design.final == pytest.approx(own, rel=ERROR)


@each_kind
def test_a_preload_fed_back_meets_its_target(seed):
    site, load = any_site(seed), any_load(seed)
    drains, options = (pumped(site), {}) if seed % 3 else (BAND, {"surcharge": 1.5})
    residual, design = preload(site, load, drains, **options)
    run = fed_back(site, load, design, design.removal + np.array([0, 30 * year]))
    assert np.diff(run.settlement)[0] <= residual
    assert np.diff(run.settlement)[0] == pytest.approx(design.residual, abs=1e-9)


@once
@pytest.mark.slow
def test_creep_and_immediate_settlement_never_widen_the_spacing(seed):
    site = with_laws(soft_site(seed, creep=True), ocr=1 + seed % 5 / 4)
    site, load = with_clays(site, lambda c: replace(c, Eu=4000)), any_load(seed)
    plain = with_clays(with_laws(site, Calpha=0), lambda c: replace(c, Eu=None))
    full, bare = (
        cn.design_drains(s, load, BAND, 0.9, (1 + seed % 4) * year, history=RAMP)
        for s in (site, plain)
    )
    assert full.spacing <= bare.spacing and full.without <= bare.without
    assert fed_back(site, load, full, full.by).degree >= 0.9


@once
@pytest.mark.slow
def test_creep_never_lessens_the_surcharge(seed):
    site, load = soft_site(seed, creep=True), any_load(seed)
    creeping, still = (preload(s, load)[1] for s in (site, with_laws(site, Calpha=0)))
    assert creeping.surcharge >= still.surcharge


@each_kind
@pytest.mark.slow
def test_a_load_of_zero_or_far_away_causes_nothing(seed):
    site = soft_site(seed, creep=True)
    for drains in (None, BAND):
        run = cn.consolidate(site, any_load(seed, 0), TIMES, RAMP, drains)
        assert not run.settlement_from_load.any()
    far = cn.consolidate(site, cn.Strip(50, 2), TIMES, x=200)
    assert far.settlement_from_load == pytest.approx(0, abs=1e-5)
    still = with_laws(site, Calpha=0)
    assert not cn.consolidate(still, any_load(seed, 0), TIMES).settlement.any()


@each_kind
@pytest.mark.slow
def test_more_load_weaker_soil_or_wider_drains_never_look_safer(seed):
    site, load, wider = any_site(seed), any_load(seed), replace(BAND, spacing=1.8)

    def run(ground=site, load=load, drains=BAND):
        return cn.consolidate(ground, load, TIMES, RAMP, drains)

    usual = run()
    assert np.all(run(load=any_load(seed, 1.2)).settlement > usual.settlement)
    assert np.all(run(weaker(site)).settlement > usual.settlement)
    assert np.all(run(drains=wider).primary_degree[:2] < usual.primary_degree[:2])


@many
def test_worse_ground_or_wider_drains_never_need_less(seed):
    site, load = soft_site(seed, linear=True), any_load(seed)
    slower = with_clays(site, lambda c: replace(c, cv=c.cv / 2, ch=c.ch / 2))
    one, two = (cn.design_drains(s, load, BAND, 0.9, year) for s in (site, slower))
    assert two.spacing < one.spacing

    residual, design = preload(site, load)
    works = {"by": 200 * day, "most": 6, "build": 40 * day, "life": 30 * year}
    for ground, fill, drains in (
        (weaker(site), load, BAND),
        (site, any_load(seed, 1.2), BAND),
        (site, load, replace(BAND, spacing=1.8)),
    ):
        other = cn.design_preload(ground, fill, residual, drains=drains, **works)
        assert other.surcharge >= design.surcharge
