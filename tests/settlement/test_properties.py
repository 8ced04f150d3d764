"""What must hold for `settle` on any ordinary site."""

from dataclasses import replace

import numpy as np
import pytest

import consolnb as cn
from consolnb.units import year
from tests.consolidation.sites import any_load, by_permeability, weaker
from verification.ordinary import soft_site, split

pytestmark = pytest.mark.parametrize("seed", range(8))


@pytest.mark.filterwarnings("ignore:Secondary compression is greater")
@pytest.mark.filterwarnings("ignore:.*it ends overconsolidated")
def test_splitting_a_layer_changes_nothing(seed):
    site, load = soft_site(seed, creep=True), any_load(seed)
    options = {"x": [0, 3, 15], "creep": (5 * year, 50 * year)}
    whole = cn.settle(site, load, **options).total
    parts = cn.settle(split(site, seed % 3, 0.3), load, **options).total
    assert parts == pytest.approx(whole, rel=2e-4)  # each is good to 1e-4


def test_cv_or_k_changes_nothing(seed):
    site, load = soft_site(seed, linear=True), any_load(seed)
    assert cn.settle(by_permeability(site), load).total == cn.settle(site, load).total


def test_a_load_of_zero_causes_nothing(seed):
    site = soft_site(seed, creep=True)
    assert cn.settle(site, any_load(seed, 0)).total == 0
    with pytest.warns(UserWarning, match="whatever the load|ends overcons") as caught:
        cn.settle(site, any_load(seed, 0), creep=(5 * year, 50 * year))
    assert any("whatever the load" in str(w.message) for w in caught)


def test_more_load_or_weaker_soil_settles_more(seed):
    site, load = soft_site(seed, linear=seed % 2), any_load(seed)
    x = [0, 3, 15]
    usual = cn.settle(site, load, x).total
    assert np.all(cn.settle(site, replace(load, q=1.1 * load.q), x).total > usual)
    assert np.all(cn.settle(weaker(site), load, x).total > usual)
