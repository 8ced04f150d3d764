import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad

from consolnb import terzaghi

SHAPES = [(1, 1), (0, 1), (1, 0), (0.3, 0.8)]
# Both sides of the change of method at 0.025.
TIMES = [1e-9, 1e-5, 1e-3, 0.0249999, 0.025, 0.06, 0.3, 2, 8]


def transformed(Z, s, top, base, base_drained):
    """Laplace transform of the pressure: shares no series or erfc with the package."""
    k = mpmath.sqrt(s)
    if base_drained:
        ends = top * mpmath.sinh(k * (2 - Z)) + base * mpmath.sinh(k * Z)
        return (top + (base - top) * Z / 2 - ends / mpmath.sinh(2 * k)) / s
    ends = top * mpmath.cosh(k * (1 - Z)) + (base - top) * mpmath.sinh(k * Z) / k
    return (top + (base - top) * Z - ends / mpmath.cosh(k)) / s


def inverted(transform, Tv):
    with mpmath.workdps(25):
        return float(mpmath.invertlaplace(transform, Tv, method="talbot"))


@pytest.mark.parametrize("base_drained", [False, True])
@pytest.mark.parametrize("initial", SHAPES)
@pytest.mark.slow
def test_pressure_matches_laplace_inversion(initial, base_drained):
    Z = np.array([0, 1e-4, 0.02, 0.5, 0.97, 1]) * (2 if base_drained else 1)
    ends = [mpmath.mpf(value) for value in initial]
    expected = [
        [
            inverted(lambda s, z=z: transformed(z, s, *ends, base_drained), Tv)
            for z in map(mpmath.mpf, Z)
        ]
        for Tv in TIMES
    ]
    ours = terzaghi.pressure(Z, TIMES, initial=initial, base_drained=base_drained)
    assert_allclose(ours, expected, rtol=0, atol=1e-13)


@pytest.mark.parametrize(("top", "base"), SHAPES)
def test_degree_matches_laplace_inversion(top, base):
    def outflow(s):
        k = mpmath.sqrt(s)
        lost = top * mpmath.tanh(k) / k + (base - top) * (1 - mpmath.sech(k)) / s
        return lost / s / ((top + base) / 2)

    expected = [inverted(outflow, Tv) for Tv in TIMES]
    assert_allclose(terzaghi.degree(TIMES, initial=(top, base)), expected, rtol=1e-13)


@pytest.mark.parametrize("base_drained", [False, True])
@pytest.mark.parametrize("Tv", [0.004, 0.2])
def test_degree_is_the_water_that_has_left(Tv, base_drained):
    options = {"initial": (20, 70), "base_drained": base_drained}
    length = 2 if base_drained else 1
    left, _ = quad(lambda Z: terzaghi.pressure(Z, Tv, **options), 0, length)
    assert terzaghi.degree(Tv, **options) == pytest.approx(1 - left / (45 * length))


def test_start_and_end():
    assert terzaghi.pressure([0, 1e-9, 1, 2], 0).tolist() == [0, 1, 1, 0]
    assert_allclose(terzaghi.pressure([0, 0.25, 1], 0, initial=(4, 8)), [0, 5, 8])
    tilted = terzaghi.pressure([0, 0.5, 2], 0, initial=(4, 8), base_drained=True)
    assert_allclose(tilted, [0, 5, 0], atol=1e-15)
    assert terzaghi.degree([0, 1e308, np.inf]).tolist() == [0, 1, 1]
    assert terzaghi.pressure(0.5, np.inf) == terzaghi.time_factor(0) == 0


def test_shapes_are_time_then_depth():
    assert terzaghi.pressure(np.linspace(0, 1, 5), [0.1, 0.2, 0.3]).shape == (3, 5)
    assert terzaghi.local_degree([0, 1], 0.1).shape == (2,)
    assert terzaghi.time_factor([[0.1, 0.2]]).shape == (1, 2)
    assert terzaghi.pressure([], [0.1]).shape == (1, 0)
    for value in (
        terzaghi.pressure(1, 1),
        terzaghi.degree(1),
        terzaghi.time_factor(0.5),
    ):
        assert type(value) is float


@pytest.mark.parametrize("initial", SHAPES)
def test_degree_rises_and_inverts(initial, rng):
    Tv = np.sort(10 ** rng.uniform(-14, 0.5, 400))
    U = terzaghi.degree(Tv, initial=initial)
    assert np.all(np.diff(U) > 0)
    assert_allclose(terzaghi.time_factor(U, initial=initial), Tv, rtol=1e-12)


def test_inverse_keeps_its_digits_at_both_ends():
    left = 2.0 ** -np.array([20, 40, 53])
    one_term = 4 / np.pi**2 * np.log(8 / np.pi**2 / left)
    assert_allclose(terzaghi.time_factor(1 - left), one_term, rtol=1e-13)
    assert terzaghi.time_factor(1e-100) == pytest.approx(np.pi / 4e200, 1e-13, abs=0)


def test_uniform_pressure_is_symmetric_bounded_and_falling(rng):
    Z, Tv = rng.uniform(0, 1, 50), np.sort(10 ** rng.uniform(-6, 1, 80))
    u = terzaghi.pressure(Z, Tv)
    assert_allclose(terzaghi.pressure(2 - Z, Tv), u, atol=1e-13)
    assert u.min() >= 0 and u.max() <= 1 and np.diff(u, axis=0).max() <= 0


def test_laboratory_sample_of_hamriche_and_boukercha():
    """The overshoot of their 11 terms at 1 s."""
    per_second = 1.265e-8 / 0.0095**2
    overshoot = 5.08 * terzaghi.partial_sum(1, per_second, terms=11)
    assert overshoot == pytest.approx(5.204, abs=5e-4)


def test_textbook_formulas_err_as_documented():
    U = np.linspace(0.001, 0.999, 999)
    Tv = terzaghi.time_factor(U)
    assert 0.012 < np.abs(terzaghi.approximate_time_factor(U) / Tv - 1).max() < 0.013
    assert 0.003 < np.abs(terzaghi.approximate_degree(Tv) - U).max() < 0.004


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: terzaghi.degree(-0.1), "Tv must be at least 0; got -0.1"),
        (lambda: terzaghi.degree([0.1, np.nan]), "Tv .* got nan"),
        (lambda: terzaghi.degree("0.2"), "Tv must be a number"),
        (lambda: terzaghi.time_factor(90), "got 90. U is a fraction"),
        (lambda: terzaghi.time_factor(1), "takes for ever"),
        (lambda: terzaghi.pressure(2.5, 0.1), "Z must be .* at most 2"),
        (lambda: terzaghi.pressure(1.5, 0.1, initial=(0, 1)), "base_drained=True"),
        (lambda: terzaghi.degree(0.1, initial=(1, -1)), "one sign"),
        (lambda: terzaghi.degree(0.1, initial=(0, 0)), "not both zero"),
        (lambda: terzaghi.pressure(1, 0.1, initial=5), "two pressures"),
        (lambda: terzaghi.partial_sum(1, 0.1, 0), "terms must be a whole number"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
