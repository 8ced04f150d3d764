import numpy as np
import pytest
from pytest import approx

import consolnb as cn
from consolnb.unsaturated import fit_retention
from tests.files.samples import INPUTS, csv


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
        ("h,theta\n10,0.4\n100,0.3\n", "no unit.*units={'suction'"),
        ("log suction,theta\n1,0.4\n3,0.3\n", "no unit"),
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


def van_genuchten(points, **arguments):
    curve = fit_retention(points, **arguments).curves["van Genuchten"]
    return curve.alpha, curve.n


@pytest.mark.parametrize("units", [None, {"suction": "cm", "water_content": "%"}])
@pytest.mark.parametrize(
    "heading",
    [
        "pF [-],Water Content [Vol%]",
        "pF value,θ (% vol)",
        "Suction (pF),Moisture (vol.-%)",
        "Matric potential pF (log cm),Water content Vol%",
        "log10 h (cm),VWC (%)",
        "suction_pF,theta_%",
        "lg suction (cm),theta (%)",
    ],
)
def test_pf_under_any_heading(heading, units):
    rows = (INPUTS / "pf-heading.csv").read_text().partition("\n")[2]
    points = cn.read_retention(f"{heading}\n{rows}".encode(), units=units)
    assert van_genuchten(points) == approx((0.204, 1.6), rel=0.005)


def test_a_logarithm_of_a_pressure_and_a_logarithmic_axis():
    for text in (
        "log suction (kPa),theta\n1,0.4\n3,0.3",
        "Suction (log axis) (kPa),theta\n10,0.4\n1000,0.3",
    ):
        assert cn.read_retention(text.encode()).suction == approx([10, 1000])


LOOP = (INPUTS / "drying-and-wetting.csv").read_text().splitlines()[1:]
BARE = [row.rpartition(",")[0] for row in LOOP]


@pytest.mark.filterwarnings("ignore:The points do not reach the wet end")
@pytest.mark.parametrize(
    "rows",
    [LOOP, BARE, BARE[8:] + BARE[:8], BARE[::-1], sorted(LOOP), LOOP[:8] + LOOP[:7:-1]],
    ids=[
        "labelled",
        "bare",
        "wetting first",
        "last row first",
        "sorted",
        "both rising",
    ],
)
def test_drying_and_wetting_are_kept_apart(rows):
    content = "\n".join(["Suction (kPa),Water content (-),Path", *rows]).encode()
    with pytest.warns(
        UserWarning, match="a drying and a wetting curve.*branch='wetting'"
    ):
        points = cn.read_retention(content)
    assert van_genuchten(points) == approx((0.204, 1.6), rel=0.02)
    assert van_genuchten(points, branch="wetting") == approx((0.51, 1.6), rel=0.03)


def test_typed_points_are_kept_apart_too():
    suction, water = np.array([row.split(",") for row in BARE], float).T
    with pytest.warns(UserWarning, match="rises and then falls"):
        found = van_genuchten(suction, water_content=water, unit="kPa")
    assert found == approx((0.204, 1.6), rel=0.02)
    with pytest.raises(ValueError, match="leave out branch="):
        fit_retention(suction[:8], water[:8], unit="kPa", branch="wetting")
    with pytest.warns(UserWarning, match="starts again at point 9"):
        again = [*range(8), *range(14, 7, -1)]
        fit_retention(suction[again], water[again], unit="kPa")


def test_points_in_no_order_are_one_curve(rng):
    for _ in range(100):
        suction = 10 ** rng.uniform(0, 3.3, rng.integers(8, 16))
        water = 0.4 * (1 + (0.1 * suction) ** 1.5) ** (-1 / 3) + rng.normal(
            0, 0.002, suction.size
        )
        assert not cn.read_retention(
            csv("Suction (kPa),theta", suction, water)
        ).branches


@pytest.mark.parametrize(
    ("heading", "size"),
    [
        ("Gravimetric water content (%)", 1),
        ("w (%)", 1),
        ("Water content (%)", 1),
        ("Water content (g/g)", 0.01),
    ],
)
def test_water_by_mass_may_be_over_100_per_cent(heading, size):
    suction, water = np.loadtxt(
        INPUTS / "water-by-mass.csv", delimiter=",", skiprows=1
    ).T
    with pytest.warns(UserWarning, match="by mass"):
        points = cn.read_retention(
            csv(f"Suction (kPa),{heading}", suction, size * water)
        )
    fit = fit_retention(points)
    assert fit.water_content("van Genuchten", suction) == approx(water / 100, abs=0.002)


def test_more_water_than_voids():
    with pytest.warns(UserWarning, match="line 2, is taken as 100 %"):
        assert cn.read_retention(b"h (m),Sr (%)\n1,101.5\n9,70").water_content[0] == 1
    with pytest.raises(ValueError, match="line 2: 129 % is more water"):
        cn.read_retention(b"h (m),Volumetric water content (%)\n1,129\n9,70")


@pytest.mark.parametrize(
    "rows",
    [
        BARE[:8] + BARE[11:14:2],
        [*BARE, BARE[2]],
        sorted(row[:-5].replace("we", "W").replace("d", "D") for row in LOOP),
        ["Drying", *BARE[:8], "Wetting", *BARE[:7:-1]],
    ],
    ids=["two wetting points", "dried again", "letters", "subheadings"],
)
def test_other_ways_to_give_a_loop(rows):
    with pytest.warns(UserWarning, match="a drying and a wetting curve"):
        points = cn.read_retention(
            "\n".join(["Suction (kPa),theta,Path", *rows]).encode()
        )
    assert van_genuchten(points) == approx((0.204, 1.6), rel=0.02)


def test_remarks_are_no_branches():
    rows = [f"{BARE[0]},wetted to saturation", *BARE[1:7], f"{BARE[7]},air dried"]
    assert not cn.read_retention(
        "\n".join(["Suction (kPa),theta,Remark", *rows]).encode()
    ).branches
