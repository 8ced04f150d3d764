import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import cubature, quad

import consolnb as cn

SHAPES = [
    cn.Strip(90, 4),
    cn.Embankment(90, 4, 3),
    cn.Rectangle(90, 4, 7),
    cn.Circle(90, 2),
    cn.PointLoad(90),
    cn.LineLoad(90),
]
POINTS = [(0.3, 0, 0), (1, 2, 0), (0.5, 1.9, 0.3), (2, -3.5, 4), (9, 6, -1)]


def kernel(z, dx, dy):
    """Boussinesq's vertical and mean stress under a unit force."""
    R = np.sqrt(dx**2 + dy**2 + z**2)
    return np.stack([3 * z**3 / R**5, z / R**3], axis=-1) / (2 * np.pi)


def summed(integrand, lower, upper):
    result = cubature(lambda p: integrand(*p.T), lower, upper, rtol=1e-10)
    assert result.status == "converged"
    return result.estimate


def both(load, *point):
    return [load.stress(*point), load.mean_stress(*point)]


@pytest.mark.parametrize(("z", "x", "y"), POINTS)
class TestAgainstIntegrationOfPointLoads:
    def test_point(self, z, x, y):
        assert_allclose(both(cn.PointLoad(1), z, x, y), kernel(z, x, y), rtol=1e-13)

    def test_line(self, z, x, y):
        expected = summed(lambda v: kernel(z, x, v), [-np.inf], [np.inf])
        assert_allclose(both(cn.LineLoad(1), z, x, y), expected, rtol=1e-9)

    def test_rectangle(self, z, x, y):
        expected = summed(lambda u, v: kernel(z, x - u, y - v), [-2, -3.5], [2, 3.5])
        assert_allclose(both(cn.Rectangle(1, 4, 7), z, x, y), expected, rtol=1e-9)

    def test_circle(self, z, x, y):
        def ring(r, angle):
            return r[:, None] * kernel(z, x - r * np.cos(angle), y - r * np.sin(angle))

        expected = summed(ring, [0, 0], [2, 2 * np.pi])
        assert_allclose(both(cn.Circle(1, 2), z, x, y), expected, rtol=1e-9)

    @pytest.mark.parametrize(("crest", "slope"), [(4, 3), (0, 3), (4, 0)])
    def test_embankment_and_strip(self, z, x, y, crest, slope):
        edges = np.array([-crest / 2 - slope, -crest / 2, crest / 2, crest / 2 + slope])

        def lines(u):
            height = np.interp(u, edges, [0, 1, 1, 0])
            return (height * both(cn.LineLoad(1), z, x - u)).T

        expected = sum(summed(lines, edges[[i]], edges[[i + 1]]) for i in range(3))
        load = cn.Embankment(1, crest, slope) if slope else cn.Strip(1, crest)
        assert_allclose(both(load, z, x, y), expected, rtol=1e-9)


def test_das_example_5_1():
    """Principles of Foundation Engineering, 7th ed., prints 19.65 from a table."""
    assert cn.Rectangle(150, 2.5, 5).stress(6.25) == pytest.approx(19.679, abs=5e-4)


@pytest.mark.parametrize(
    ("load", "x", "y", "share"),
    [
        (cn.Strip(1, 4), [0, 2, -2, 3], 0, [1, 0.5, 0.5, 0]),
        (cn.Circle(1, 2), [0, 1.999, 2, 2.001], 0, [1, 1, 0.5, 0]),
        (cn.Rectangle(1, 4, 6), [0, 2, 2, 3], [0, 0, 3, 3], [1, 0.5, 0.25, 0]),
        (cn.Embankment(1, 4, 2), [0, 2, -3, 4, 5], 0, [1, 1, 0.5, 0, 0]),
        (cn.Embankment(1, 4, 0), [0, 2], 0, [1, 0.5]),
        (cn.PointLoad(1) + cn.LineLoad(1), [1], 0, [0]),
    ],
)
def test_the_surface_carries_the_pressure_above_it(load, x, y, share):
    assert_allclose(both(load, 0, x, y), [share, share], atol=1e-12)


def test_a_plane_carries_the_whole_load():
    bank, tank = cn.Embankment(90, 4, 3), cn.Circle(90, 2)
    assert quad(lambda x: bank.stress(5, x), -np.inf, np.inf)[0] == pytest.approx(630)
    rings = quad(lambda r: 2 * np.pi * r * tank.stress(5, r), 0, 2000, limit=200)[0]
    assert rings == pytest.approx(90 * np.pi * 4)


@pytest.mark.parametrize("load", SHAPES, ids=lambda load: type(load).__name__)
def test_symmetry_placement_and_sign(load, rng):
    z, x, y = rng.uniform(0.01, 20, 200), *rng.uniform(-15, 15, (2, 200))
    stress = load.stress(z, x, y)
    assert_allclose(load.stress(z, -x, -y), stress, atol=1e-12)
    moved = replace(load, x=3, y=-2, depth=1.5)
    assert_allclose(moved.stress(z + 1.5, x + 3, y - 2), stress, atol=1e-10)
    assert not moved.stress(1.4, x, y).any()
    assert load.stress(z, 1e5 * x, y).min() >= 0


def test_superposition(rng):
    where = rng.uniform(0.01, 20, 200), *rng.uniform(-15, 15, (2, 200))
    halves = cn.Rectangle(90, 1, 7, x=-1.5) + cn.Rectangle(90, 3, 7, x=0.5)
    assert_allclose(halves.stress(*where), SHAPES[2].stress(*where), atol=1e-12)
    truncated = cn.Embankment(150, 0, 5) + cn.Embankment(-60, 0, 2)
    assert_allclose(truncated.stress(*where), SHAPES[1].stress(*where), atol=1e-12)
    assert_allclose(sum(SHAPES).stress(*where), sum(s.stress(*where) for s in SHAPES))


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        (cn.Uniform(90), 90),
        *zip(SHAPES, [45, 630 / 11, 2520 / 88, 22.5, 90 / 16, 22.5], strict=True),
    ],
)
def test_two_to_one_rule_at_4_m(load, expected):
    assert load.stress_2to1(4, x=1.9) == pytest.approx(expected)
    assert load.stress_2to1(4, x=5.6) == (90 if isinstance(load, cn.Uniform) else 0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cn.Strip(10, 0), "Strip: width must be .* greater than 0 m; got 0"),
        (lambda: cn.Uniform(math.inf), "Uniform: q must be finite"),
        (lambda: cn.Circle(10, 2, depth=-1), "Circle: depth must be"),
        (lambda: cn.Embankment(10, 0, 0), "both are 0"),
        (lambda: cn.Strip(10, 2).stress(-1), "z must be .* at least 0 m; got -1"),
        (lambda: cn.Strip(10, 2).stress([1, 2], [1, 2, 3]), r"z \(2,\), x \(3,\)"),
        (lambda: cn.PointLoad(10).stress(0), "infinite where the PointLoad"),
        (lambda: cn.LineLoad(10, x=2).stress_2to1(0, 2), "infinite where the LineLoad"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
