import pytest
from pytest import approx

import consolnb as cn


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("Suction (kPa),Water content\n0.981,0.4\n98.1,0.25\n", None),
        ("\ufeffh,theta\r\n1.00E+01, 0.40\r\n1.00E+03, 0.25\r\n", {"suction": "cm"}),
        ("Succion (hPa);Teneur en eau (%)\n9,81;40\n981;25\n", None),
        ("Pressure head\tθ\nm\t-\n-0.1\t0.4\n-10\t0.25\n", None),
        ("pF,Sr\n1,0.4\n3,0.25\n", None),
        (
            "h,theta\n1,40\n3,25\n",
            {"suction": "pF", "water_content": "%"},
        ),
    ],
)
def test_one_test_written_in_several_ways(text, units):
    points = cn.read_retention(text.encode(), units=units)
    assert points.suction == approx([0.981, 98.1], rel=1e-5)
    assert points.water_content == approx([0.4, 0.25]) and "98.1" in repr(points)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("h,theta\n10,0.4\n100,0.3\n", "no unit.*'suction': 'cm'"),
        ("log suction (kPa),theta\n1,0.4\n3,0.3\n", "is a logarithm"),
        ("psi,theta\n10,0.4\n100,0.3\n", "name or its unit"),
        ("h (cm),theta\n10,40\n100,30\n", "'water_content': '%'"),
        ("h (cm),theta\n-10,0.4\n100,0.3\n", "Suction is positive"),
        ("a,b\n10,0.4\n100,0.3\n", "no heading names the suction"),
        ("Sample,h (cm),theta\nA,1,0.4\nA,9,0.3\nB,1,0.4\nB,9,0.3\n", "several series"),
    ],
)
def test_what_is_in_doubt_is_asked(text, words):
    with pytest.raises(ValueError, match=words):
        cn.read_retention(text.encode())
