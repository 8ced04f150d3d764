import numpy as np
import pytest
from scipy.optimize import brentq

from consolnb import biot, terzaghi

T = np.geomspace(1e-3, 10, 15)


@pytest.mark.parametrize("nu", [0, 0.2, 0.45])
def test_mandel_against_its_series(nu):
    ratio = 2 * (1 - nu) / (1 - 2 * nu)
    a = np.array(
        [
            brentq(
                lambda a: np.sin(a) - ratio * a * np.cos(a),
                i * np.pi + 1e-3,
                (i + 0.5) * np.pi,
            )
            for i in range(80)
        ]
    )
    sizes = 2 * np.sin(a) * (1 - np.cos(a)) / (a - np.sin(a) * np.cos(a))
    assert biot.mandel(T, nu) == pytest.approx(
        np.exp(-np.outer(T, a**2)) @ sizes, abs=1e-10
    )


@pytest.mark.parametrize("nu", [0, 0.2, 0.45])
def test_cryer_against_its_series(nu):
    eta = (1 - nu) / (2 - 4 * nu)
    a = np.array(
        [
            brentq(
                lambda a: (1 - eta * a**2) * np.sin(a) - a * np.cos(a),
                (i + 0.5) * np.pi,
                (i + 1) * np.pi,
            )
            for i in range(80)
        ]
    )
    sizes = eta * (np.sin(a) - a) / (eta * a * np.cos(a) / 2 + (eta - 0.5) * np.sin(a))
    assert biot.cryer(T, nu) == pytest.approx(
        np.exp(-np.outer(T, a**2)) @ sizes, abs=1e-10
    )


def test_limits():
    assert biot.mandel(T, 0.5) == pytest.approx(terzaghi.pressure(1, T), abs=1e-10)
    for solution in (biot.mandel, biot.cryer):
        assert solution([0, 1e-25, 1e9, np.inf], 0.3) == pytest.approx([1, 1, 0, 0])
        assert solution(T[:, None], [0, 0.3]).shape == (15, 2)
        with pytest.raises(ValueError, match="nu must be"):
            solution(1, 0.6)
