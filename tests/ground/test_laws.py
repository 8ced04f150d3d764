import pytest
from numpy.testing import assert_allclose

import consolnb as cn


@pytest.mark.parametrize("history", [{"sigma_p": 100}, {"ocr": 10}, {"pop": 90}])
def test_each_decade_takes_its_own_index(history):
    law = cn.LogLaw(1, 0.4, 0.04, **history)
    assert_allclose(2 * law.strain(10, [1, 10, 100, 1000]), [-0.04, 0, 0.04, 0.44])


def test_preconsolidation_is_never_below_the_present_stress():
    law = cn.LogLaw(1, 0.4, 0.04, sigma_p=100)
    assert law.preconsolidation([50, 200]).tolist() == [100, 200]
    assert law.strain(200, 2000) == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cn.LinearLaw(0), "mv must be finite and greater than 0 1/kPa; got 0"),
        (lambda: cn.LinearLaw(None), "mv must be a number; got None"),
        (lambda: cn.LinearLaw([1e-4, 2e-4]), "mv must be one number"),
        (lambda: cn.LinearLaw(1e-4, nu=0.5), "nu must be .* less than 0.5"),
        (lambda: cn.LogLaw(-1, 0.3), "e0 must be"),
        (lambda: cn.LogLaw(1, 0.03, 0.3), "Cs must be at most Cc = 0.03; got 0.3"),
        (lambda: cn.LogLaw(1, 0.3, 0.03, ocr=0.8), "ocr must be .* at least 1"),
        (lambda: cn.LogLaw(1, 0.3, 0.03, 80, 2), "sigma_p = 80 and ocr = 2"),
        (lambda: cn.LogLaw(1, 0.3, ocr=2), "Cs is needed"),
        (lambda: cn.LogLaw(1, 0.3).strain(100, 50), "needs the swelling index Cs"),
        (lambda: cn.LogLaw(1, 0.3).strain(0, 50), "initial effective stress must be"),
        (lambda: cn.Strength(5, 30, psi=35), "psi must be .* at most 30 degrees"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cn.LogLaw(80, 0.3), "e0 = 80 is unusually large"),
        (lambda: cn.LogLaw(0.5, 1.7), "Swapped"),
        (lambda: cn.LogLaw(1, 0.3, 0.03, 1.3), "An OCR is ocr="),
        (lambda: cn.LogLaw(1, 0.3, Calpha=1.2), "not a percentage"),
        (lambda: cn.LinearLaw(0.3), "0.3 / MPa"),
        (lambda: cn.LogLaw(1, 0.3, 0.03, sigma_p=80_000), "in kPa"),
        (lambda: cn.Strength(5, 0.52), "radians"),
    ],
)
def test_unit_slips_warn_at_the_users_line(call, message):
    with pytest.warns(UserWarning, match=message) as caught:
        call()
    assert caught[0].filename == __file__
