"""What must hold for any ordinary soil. The soils are synthetic."""

import numpy as np
import pytest

import consolnb as cn
from consolnb import unsaturated
from consolnb.units import year
from verification.sites import silt

METHODS = {
    "layer": lambda soil, q: unsaturated.consolidate(soil, 1, q, year, fineness=0.4),
    "footing": lambda soil, q: unsaturated.footing(
        soil, 1, cn.Strip(q, 1), year, fineness=0.3
    ),
}


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.slow
def test_no_load_causes_nothing_and_more_load_or_softer_soil_settles_more(method, seed):
    rng = np.random.default_rng(seed)
    saturation, mv, q = rng.uniform([0.55, 5e-5, 30], [0.75, 2e-4, 100])

    def settlement(load, softer=1):
        soil = silt(saturation=saturation, law=cn.LinearLaw(softer * mv))
        return METHODS[method](soil, load).settlement

    assert settlement(0) == pytest.approx(0, abs=1e-9)
    assert 0 < settlement(q) < min(settlement(1.2 * q), settlement(q, softer=1.2))
