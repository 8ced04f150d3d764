"""Headings on several rows, title blocks, and workbooks of several sheets."""

from datetime import datetime

import pytest
from pytest import approx

import consolnb as cn
from consolnb.units import mm
from tests.files.samples import INPUTS, X1_STRESS, X1_VOIDS, assert_x1, csv, workbook

DATES = [datetime(2025, 2, day) for day in (3, 14, 24)]
ROWS = list(zip(DATES, (0, 120, 84), (0, 120, 204), strict=True))
TITLE = [
    ["Ring road, section 2"],
    ["Contractor:", "Earthworks", None, "Date:", datetime(2025, 3, 1)],
    ["Date installed", "Level (m)", "Chainage"],
    [datetime(2025, 1, 20), 2.5, 1200],
    [],
]


def test_a_heading_split_over_two_rows():
    plate = cn.read_readings(INPUTS / "two-row-heading.xlsx")
    assert (plate.time.size, plate.settlement[-1]) == (8, 0.367)


HEADINGS = {
    "merged above": [["Date", "Settlement (mm)"], [None, "Incremental", "Cumulative"]],
    "three rows": [
        ["Date", "Settlement"],
        [None, "This reading", "Total"],
        [None, "mm", "mm"],
    ],
    "wrapped": [
        ["Survey", "Incremental", "Total"],
        ["date", "settlement (mm)", "settlement (mm)"],
    ],
    "named plate": [[None, "Settlement plate 4"], ["Date", "Rate (mm/week)", "S (mm)"]],
}


@pytest.mark.parametrize("title", [[], TITLE], ids=["bare", "title block"])
@pytest.mark.parametrize("rows", HEADINGS.values(), ids=HEADINGS)
def test_headings_on_several_rows(rows, title):
    plate = cn.read_readings(
        workbook(A=[*title, *rows, *ROWS, [], ["Checked by", "JB"]])
    )
    assert plate.settlement / mm == approx([0, 120, 204])


@pytest.mark.parametrize(
    "heading",
    [
        "Effective,Void\nstress (kPa),ratio",
        "Stress,Void ratio\nσ'v,e\nkPa,-",
        "Applied,\npressure,Voids ratio\n(kN/m2),\nLoading",
        "Test,Incremental loading\nStress (kPa),e",
        "Sample,B2\nStress (kPa),e",
    ],
)
def test_oedometer_headings_on_several_rows(heading):
    assert_x1(cn.read_oedometer(csv(heading, [0, *X1_STRESS], [1.1, *X1_VOIDS]))[0])


def test_the_upper_row_can_change_the_meaning_of_the_lower():
    content = csv(
        "Applied,Incremental\nStress (kPa),Settlement (mm)", [50, 100], [1, 1]
    )
    with pytest.raises(ValueError, match="may hold changes"):
        cn.read_oedometer(content, e0=1, height=0.02)
    both = csv(
        ",Initial,Final\nStress (kPa),Void ratio,Void ratio",
        X1_STRESS,
        [1.1, *X1_VOIDS[:-1]],
        X1_VOIDS,
    )
    assert cn.read_oedometer(both)[0].void_ratio.tolist() == X1_VOIDS


def test_a_contractors_workbook():
    heading = HEADINGS["merged above"]
    summary = [
        ["Plate", "Date", "Settlement (mm)"],
        *([f"SP{i}", d, 9] for i, d in enumerate(DATES)),
    ]
    sheets = {
        "Cover": [["Monthly report"]],
        "Summary": summary,
        "SP1": [*TITLE, *heading, *ROWS],
    }
    assert cn.read_readings(workbook(**sheets)).name == "SP1"
    book = workbook(**sheets, SP2=[*TITLE, *heading, *ROWS[:2]])
    with pytest.raises(ValueError, match=r"Choose one of sheet='SP1', sheet='SP2'\."):
        cn.read_readings(book)
    assert cn.read_readings(book, sheet="SP2").settlement[-1] == 0.12
    with pytest.raises(ValueError, match="each row is of another plate"):
        cn.read_readings(book, sheet="Summary")


def test_a_footer_with_a_number_is_left_out():
    rows = [*HEADINGS["merged above"], *ROWS, ["Maximum", None, 204]]
    with pytest.warns(UserWarning, match="Below the table.*left out: 6"):
        assert cn.read_readings(workbook(A=rows)).time.size == 3


def test_each_sheet_gives_its_own_specimen():
    table = [["Stress (kPa)", "Settlement (mm)"], [50, 1], [100, 2]]
    book = workbook(
        A=[["Initial void ratio", None, 1], ["Initial height (mm):", 20], [], *table],
        B=[["e0 = 2"], ["Specimen height", 3, "cm"], *table],
        C=[["H0 (mm)", "e0"], [25, 1.5], [], *table],
    )
    found = [
        e for test in cn.read_oedometer(book) for e in (test.e0, test.void_ratio[1])
    ]
    assert found == approx([1, 0.8, 2, 1.8, 1.5, 1.3])
    with pytest.warns(UserWarning, match="but it is 1 by line 1"):
        assert cn.read_oedometer(book, sheet="A", e0=1.4)[0].e0 == 1.4
    with pytest.warns(UserWarning, match="used for all 2 sheets"):
        cn.read_oedometer(workbook(A=table, B=table), e0=1, height=0.02)


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (INPUTS / "xml.xml", "XML"),
        (b"<test>\n<step>1,2</step>\n</test>", "XML"),
        (b"<html><table><tr><td>1</td></tr></table>", "HTML"),
        (b'{"stress": [1, 2]}', "JSON"),
    ],
    ids=range(4),
)
@pytest.mark.parametrize(
    "read", [cn.read_oedometer, cn.read_readings, cn.read_retention]
)
def test_formats_that_are_not_read_are_named(read, content, kind):
    with pytest.raises(ValueError, match=f"this is {kind}, which is not read"):
        read(content)


def test_a_title_block_that_gives_two_heights():
    title = "Before\nSpecimen height (mm),20\ne0,1\nAfter\nSpecimen height (mm),18\n"
    content = csv(f"{title}p (kPa),Settlement (mm)", [50, 100], [1, 2])
    with pytest.warns(UserWarning, match="taken as 0.02 m, but line 5 gives 0.018"):
        assert cn.read_oedometer(content)[0].void_ratio == approx([0.9, 0.8])


def test_e0_from_a_column_of_void_ratios_at_the_start():
    heading = "Stress (kPa),Void ratio at start,Void ratio at end"
    assert_x1(
        cn.read_oedometer(csv(heading, X1_STRESS, [1.1, *X1_VOIDS[:-1]], X1_VOIDS))[0]
    )


def test_a_length_is_no_void_ratio():
    with pytest.raises(ValueError, match="holds lengths"):
        cn.read_oedometer(b"p (kPa),LVDT (mm)\n50,5\n99,4", columns={"void_ratio": 2})


@pytest.mark.parametrize(
    "columns", [{"stress": 1, "name": 3}, {"void_ratio": 2, "name": 3}]
)
def test_numbered_columns_must_include_the_stress_and_a_measure(columns):
    with pytest.raises(ValueError, match="line 1: the table has no headings"):
        cn.read_oedometer(b"50,1.1,7\n100,1.0,7\n", columns=columns)


def test_a_heading_that_is_a_unit_may_stand_on_two_rows():
    plate = cn.read_readings(b"Days,S (mm)\nDays,S (mm)\n0,0\n1,2\n3,4")
    assert plate.time == approx([0, 86400, 259200])
    assert plate.settlement == approx([0, 2 * mm, 4 * mm])
