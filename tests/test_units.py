import pytest
from scipy import constants

from consolnb import units

KILOPASCALS_PER_PSF = constants.psi / 144 / 1000


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("mm", constants.milli),
        ("cm", constants.centi),
        ("inch", constants.inch),
        ("ft", constants.foot),
        ("minute", constants.minute),
        ("hour", constants.hour),
        ("day", constants.day),
        ("month", constants.Julian_year / 12),
        ("year", constants.Julian_year),
        ("kip", constants.pound_force),
        ("MPa", constants.mega / 1000),
        ("bar", constants.bar / 1000),
        ("psf", KILOPASCALS_PER_PSF),
        ("tsf", constants.short_ton / constants.pound * KILOPASCALS_PER_PSF),
        ("pcf", KILOPASCALS_PER_PSF / constants.foot),
    ],
)
def test_factor_agrees_with_scipy(name, expected):
    assert getattr(units, name) == pytest.approx(expected, rel=1e-14)
