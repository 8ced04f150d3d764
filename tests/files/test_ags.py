"""AGS files as the dictionary allows them, and as laboratories write them."""

from datetime import datetime

import pytest
from pytest import approx

import consolnb as cn
from consolnb.units import MPa, day, mm, year
from tests.files.samples import INPUTS, X1_STRESS, X1_VOIDS, assert_x1, group, workbook

STARTS = [1.1, *X1_VOIDS[:-1]]
KEYS = {"LOCA_ID": "X1", "SAMP_TOP": "4.00", "SAMP_REF": "7", "SPEC_REF": "1"}
STEPS = {
    **KEYS,
    "CONS_INCN": [1, 2, 3, 4, 5, 6],
    "CONS_IVR": STARTS,
    "CONS_INCF": X1_STRESS,
    "CONS_INCE": X1_VOIDS,
}
MV = [
    float(f"{abs((a - b) / (1 + a) / (s - r)) * MPa:.2g}")
    for a, b, r, s in zip(STARTS, X1_VOIDS, [0, *X1_STRESS], X1_STRESS, strict=False)
]


def cons(order=range(6), **changes):
    columns = {k: v for k, v in (STEPS | changes).items() if v is not None}
    rows = {
        k: [v[i] for i in order] if isinstance(v, list) else v
        for k, v in columns.items()
    }
    return group("CONS", rows)


def cong(units=None, **columns):
    return group("CONG", KEYS | columns, **(units or {}))


def more(**changes):
    """The rows of another specimen, without their headings."""
    return cons(**changes).split(b"\r\n", 3)[3]


SOUND = {
    **{
        name: (INPUTS / f"{name}.ags").read_bytes()
        for name in (
            "unnumbered-row",
            "specimen-per-step",
            "ags-text-keys",
            "other-ags-group",
        )
    },
    "letters": cons(CONS_INCN=["L1", "L2", "L3", "L4", "L5", "U1"]),
    "unloading named after its load": cons(
        CONS_INCN=[1, 2, 3, 4, 5, "3a"], CONS_IVR=None
    )
    + cong(CONG_IVR=1.1),
    "sorted as text": cons(
        [2, 3, 4, 5, 0, 1], CONS_INCN=[f"Inc {n}" for n in range(8, 14)]
    ),
    "sorted by name": cons(
        [1, 5, 4, 3, 2, 0], CONS_INCN=["z", "a", "e", "d", "c", "b"]
    ),
    "no numbers": cons(CONS_INCN=""),
    "a row twice": cons([0, 1, 2, 2, 3, 4, 5]),
    "one end missing": cons(CONS_INCE=[1.085, "", "n/a", 0, 0.84, 0.868]),
    "an ID for each step": cons(SAMP_ID=list("abcdef")),
    "a reference that lost its zero": cons(CONS_IVR=None)
    + cong(SAMP_REF="07", CONG_IVR=1.1),
    "fewer keys in CONG": cons(CONS_IVR=None, SPEC_DPTH=4.1) + cong(CONG_IVR=1.1),
    "e0 on every row": cons(CONS_IVR=1.1),
    "dry density": cons(CONS_IVR=None) + cong(CONG_DDEN=1.28, CONG_PDEN="2.69#"),
    "bulk density": cons(CONS_IVR=None)
    + cong({"CONG_BDEN": "kN/m3"}, CONG_BDEN=17.58, CONG_MCI=40, CONG_PDEN="#2.69"),
    "kg/m3": cons(CONS_IVR=None)
    + cong({"CONG_DDEN": "kg/m3"}, CONG_DDEN=1280, CONG_PDEN=2.69),
    "first mv": cons(CONS_IVR=None, CONS_INMV=MV),
    "decimal commas": cons(
        CONS_IVR=[str(e).replace(".", ",") for e in STARTS],
        CONS_INCE=[str(e).replace(".", ",") for e in X1_VOIDS],
    ),
}


@pytest.mark.parametrize("content", SOUND.values(), ids=SOUND)
def test_one_test_written_in_many_ways(content):
    (test,) = cn.read_oedometer(content)
    assert_x1(test)


def test_what_was_assumed_is_noted():
    assert "SPEC_REF changes" in repr(cn.read_oedometer(SOUND["specimen-per-step"])[0])
    assert "from the densities" in repr(cn.read_oedometer(SOUND["dry density"])[0])


def test_a_last_step_without_a_void_ratio():
    with pytest.warns(UserWarning, match="without a void ratio.*line 10"):
        assert_x1(cn.read_oedometer(INPUTS / "ags-optional-void-ratio.ags")[0])


@pytest.mark.parametrize("starts", [STARTS, [1.1, *[""] * 5]])
def test_no_column_of_final_void_ratios(starts):
    (test,) = cn.read_oedometer(cons(CONS_IVR=starts, CONS_INCE=None, CONS_INMV=MV))
    assert test.void_ratio == approx(X1_VOIDS, abs=0.004)


def test_a_repeated_e0_fills_no_gap():
    with pytest.warns(UserWarning, match="without a void ratio"):
        (test,) = cn.read_oedometer(cons(CONS_IVR=1.1, CONS_INCE=["", *X1_VOIDS[1:]]))
    assert test.void_ratio.tolist() == X1_VOIDS[1:]


def test_the_void_ratios_settle_the_mark_of_the_thousands():
    (test,) = cn.read_oedometer(INPUTS / "ags-thousands.ags")
    assert test.stress.tolist() == [200, 400, 800, 1600, 400]
    table = b'p (kPa),e\n400,1.500\n800,1.400\n"1,600",1.300'
    assert cn.read_oedometer(table)[0].stress[-1] == 1600


@pytest.mark.parametrize(
    "content",
    [
        (INPUTS / "e0-contradicted.ags").read_bytes(),
        cons() + cong(CONG_IVR=0.868),
        cons() + cong(CONG_IVR=1.45),
        cons(CONS_IVR=0.868) + cong(CONG_IVR=1.1),
        cons(CONS_IVR=None) + cong(CONG_IVR=0.868, CONG_DDEN=1.28, CONG_PDEN=2.69),
        cons(CONS_IVR=None) + cong(CONG_IVR=[1.1, 0.6]),
        cons(CONS_IVR=None) + cong(CONG_IVR=[0.6, 1.1]),
    ],
    ids=range(7),
)
def test_a_conflict_over_e0_is_warned_of_and_physics_decides(content):
    with pytest.warns(
        UserWarning, match="e0 is taken as 1.1.*but it is|different rows"
    ) as w:
        assert_x1(cn.read_oedometer(content)[0])
    assert any("e0 is taken" in str(found.message) for found in w)


def test_e0_as_an_argument():
    path = INPUTS / "e0-argument-ignored.ags"
    assert cn.read_oedometer(path, e0=1.1)[0].e0 == 1.1
    assert cn.read_oedometer(path)[0].e0 == approx(2.69 / 1.28 - 1)
    with pytest.warns(UserWarning, match="1.3, from e0=, but it is 1.1 by CONS_IVR"):
        assert cn.read_oedometer(cons(), e0=1.3)[0].e0 == 1.3
    two = cons(CONS_IVR=None) + more(CONS_IVR=None, SAMP_TOP=9)
    with pytest.raises(
        ValueError, match=r"where={'name': ...}, among 'X1, 4 m', 'X1, 9 m'"
    ):
        cn.read_oedometer(two, e0=1.1)
    for where in ({"name": "X1, 9 m"}, {"samp_top": 9}):
        (test,) = cn.read_oedometer(two, e0=1.1, where=where)
        assert (test.name, test.e0) == ("X1, 9 m", 1.1)
    with pytest.raises(ValueError, match="must be among name, LOCA_ID"):
        cn.read_oedometer(two, where={"Hole": "X1"})


def test_references_are_text_and_names_tell_tests_apart():
    content = cons(SPEC_REF="1.1") + more(SPEC_REF="1.10") + more(SAMP_REF="8")
    assert [test.name for test in cn.read_oedometer(content)] == [
        "X1, 4 m, sample 7, specimen 1.1",
        "X1, 4 m, sample 7, specimen 1.10",
        "X1, 4 m, sample 8",
    ]


def test_two_tests_under_one_key_are_parted():
    looser = {k: [e + 1 for e in STEPS[k]] for k in ("CONS_IVR", "CONS_INCE")}
    with pytest.warns(UserWarning, match="share the keys"):
        first, second = cn.read_oedometer(cons() + more(**looser))
    assert_x1(first)
    assert second.e0 == 2.1 and second.name != first.name


@pytest.mark.parametrize("labels", [[1, 2, 4, 3, 5, 6], [1, 2, 3, 4, 5, 3]])
def test_steps_numbered_against_their_void_ratios(labels):
    with pytest.warns(UserWarning, match=f"taken in the order {str(labels)[1:-1]}"):
        assert_x1(cn.read_oedometer(cons(CONS_INCN=labels))[0])


def test_other_kinds_of_test_are_named_and_warned_of():
    with pytest.warns(UserWarning, match="a swelling test"):
        (test,) = cn.read_oedometer(cons() + cong(CONG_TYPE="SWELL"))
    assert test.name == "X1, 4 m, swelling"
    single = cons([0]) + cong(
        {"CONG_SPRS": "kPa"}, CONG_TYPE="SWELLPRESS", CONG_SPRS=85
    )
    with pytest.raises(ValueError, match="reported swelling pressure is 85 kPa"):
        cn.read_oedometer(single)


def test_two_decimals_and_the_laboratorys_mv():
    (test,) = cn.read_oedometer(INPUTS / "coarse-void-ratio.ags")
    reported = [0.18, 0.18, 0.13, 0.094, 0.010, 0.034]
    assert [step.mv * MPa for step in test.steps] == approx(reported, rel=0.03)
    assert "mv, reported" in repr(test) and "0.094" in repr(test)
    with pytest.warns(UserWarning, match="last step is the steepest"):
        assert cn.fit_compression(test).Cs == approx(0.013, abs=0.0005)


def test_an_mv_in_the_wrong_unit_is_not_used():
    with pytest.warns(UserWarning, match="mv does not agree"):
        assert_x1(cn.read_oedometer(cons(CONS_INMV=[mv / 1000 for mv in MV]))[0])


def test_the_cv_of_an_effective_stress_test():
    names = {"ESCT_INCF": X1_STRESS, "ESCT_VRE": X1_VOIDS, "ESCT_INCV": 2.5}
    content = group("ESCG", KEYS | {"ESCG_IVR": 1.1}) + group("ESCT", KEYS | names)
    (test,) = cn.read_oedometer(content)
    assert_x1(test)
    assert test.reported_cv["reported"] == approx([2.5 / year] * 6)


DATES = ["2025-03-03T09:00:00", "2025-03-17T09:00:00", "2025-03-10T09:00:00"]
POINT = {"LOCA_ID": "SP1", "MONG_ID": "P", "MONG_DIS": "0.00"}


def mond(kind, readings, unit, **changes):
    rows = {
        "MOND_DTIM": DATES,
        "MOND_TYPE": kind,
        "MOND_RDNG": readings,
        "MOND_UNIT": unit,
    }
    return group("MOND", POINT | rows | changes)


def rows_of(content):
    return content.split(b"\r\n", 3)[3]


LEVELS = mond("LEV", ["2.500", "2.380", "2.425"], "m")
MONITORED = {
    "levels": LEVELS,
    "beside water": LEVELS + rows_of(mond("WDEP", [1, "dry", 2], "m")),
    "displacement": mond("DSPC", [0, -120, -75], "mm"),
    "mixed units": mond("SETT", [0, 0.12, 75], ["mm", "m", "mm"]),
    "a vertical axis A": mond("DSPA", [0, 120, 75], "mm")
    + group("MONG", POINT | {"MONG_INCA": 90}),
    "a sheet": workbook(
        MOND=[
            [*POINT, "MOND_DTIM", "MOND_TYPE", "MOND_RDNG", "MOND_UNIT"],
            *(
                ["SP1", "P", 0, when, "LEV", level, "m"]
                for when, level in zip(DATES, (2.5, 2.38, 2.425), strict=True)
            ),
        ]
    ),
}


@pytest.mark.parametrize("content", MONITORED.values(), ids=MONITORED)
def test_settlement_from_monitoring(content):
    plate = cn.read_readings(content)
    assert (plate.name, plate.origin) == ("SP1 P", datetime(2025, 3, 3, 9))
    assert plate.time / day == approx([0, 7, 14])
    assert plate.settlement / mm == approx([0, 75, 120])


def test_the_stated_sign_keeps_heave_as_heave():
    stated = group("MONG", POINT | {"MONG_RSCC": "Displacement up +ve"})
    plate = cn.read_readings(stated + mond("DSPC", [0, 12, 7], "mm"))
    assert plate.settlement / mm == approx([0, -7, -12])


def test_choosing_among_instruments():
    two = LEVELS + rows_of(mond("LEV", [3, 2.9, 2.95], "m", LOCA_ID="SP2"))
    with pytest.raises(
        ValueError, match=r"where={'LOCA_ID': 'SP1'}, where={'LOCA_ID': 'SP2'}"
    ):
        cn.read_readings(two)
    assert cn.read_readings(two, where={"LOCA_ID": "SP2"}).settlement[-1] == approx(0.1)
    unknown = mond("DSTL", [0, 120, 75], "mm")
    with pytest.raises(ValueError, match=r"type DSTL.*where={'MOND_TYPE'"):
        cn.read_readings(unknown)
    assert cn.read_readings(unknown, where={"MOND_TYPE": "DSTL"}).settlement[-1] == 0.12


def test_each_reader_points_to_the_other():
    with pytest.raises(ValueError, match="MOND group is for read_readings"):
        cn.read_oedometer(LEVELS)
    with pytest.raises(ValueError, match="with read_oedometer"):
        cn.read_readings(cons())


@pytest.mark.parametrize(
    "words", ["Settlement +ve, heave -ve", "Positive down negative up", "Negative up"]
)
def test_a_sign_that_names_both_ways(words):
    content = group("MONG", POINT | {"MONG_RSCC": words}) + mond(
        "DSPC", [0, -9, -5], "mm"
    )
    assert cn.read_readings(content).settlement[-1] == -9 * mm


def test_a_level_under_a_code_of_the_contractors_own():
    content = mond("Z", [2.5, 2.38, 2.425], "m")
    chosen = {"where": {"MOND_TYPE": "Z"}}
    with pytest.warns(UserWarning, match="columns={'reading': 2}"):
        cn.read_readings(content, **chosen)
    assert cn.read_readings(content, columns={"reading": 2}, **chosen).settlement[
        -1
    ] == approx(0.12)


def test_a_collapse_between_two_rows_and_a_swell_before_the_first_load():
    lower = {
        k: [e - 0.15 * (i >= n) for i, e in enumerate(STEPS[k])]
        for k, n in (("CONS_IVR", 3), ("CONS_INCE", 3))
    }
    with pytest.warns(UserWarning, match="100 kPa the void ratio falls by 0.150"):
        (test,) = cn.read_oedometer(cons(**lower))
    assert test.steps[3].av == approx(0.09 / 100)
    swelling = cons(CONS_IVR=[1, *STARTS[1:]], CONS_INCF=[0, *X1_STRESS[1:]])
    with pytest.warns(UserWarning, match="0 kPa the void ratio rises by 0.085"):
        (test,) = cn.read_oedometer(swelling)
    assert (test.e0, test.steps[0].av) == approx((1, 0.017 / 50))


def test_stresses_that_all_have_thousands():
    content = cons(CONS_INCF=[f"{40 * s:,}" for s in X1_STRESS])
    assert cn.read_oedometer(content)[0].stress[0] == 1000


def test_a_specimen_without_a_stress_or_a_step_number_is_refused_by_line():
    content = group("CONS", {"LOCA_ID": "A", "CONS_INCF": "SWELL", "CONS_INCE": 1})
    with pytest.raises(ValueError, match=r"line 4: 'A': two or more .* it has 0"):
        cn.read_oedometer(content)
