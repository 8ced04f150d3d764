import io
import re
import zipfile
from datetime import datetime

import numpy as np
import openpyxl
import pytest

import consolnb as cn
from consolnb.units import mm, year
from tests.files.samples import AGS3, AGS4, STEPS, STRESS, VOIDS, workbook

FRENCH = STEPS.replace(",", ";").replace(".", ",")
ROWS = [(0, 1.512), *zip(STRESS, VOIDS, strict=True)]


def with_heading(text, content=STEPS):
    return (text + content[content.index("\n") :]).encode()


SAME = {
    "clean": STEPS.encode(),
    **{e: STEPS.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "Windows-1252": ("Œdomètre n° 3\r\n" + FRENCH.replace("\n", "\r\n")).encode(
        "cp1252"
    ),
    "old Mac": STEPS.replace("\n", "\r").encode(),
    "French": with_heading("CONTRAINTE EFFECTIVE en kPa;Indice des vides", FRENCH),
    "tabs": FRENCH.replace(";", "\t").encode(),
    "spaces": with_heading("Stress (kPa)  e", STEPS.replace(",", "   ")),
    "declared": ("sep=|\n" + STEPS.replace(",", "|")).encode(),
    "title": ("Load and void ratio, test 3\nDate:,2024-05-01\n\n" + STEPS).encode(),
    "empty rows": STEPS.replace("\n", "\n,\n\n").encode(),
    "units row": with_heading("σ'v,e\n[kN/m²],[-]"),
    "start and end": with_heading("Contraintes (kPa),Void ratio at end of increment"),
    "snake case": with_heading("stress_kN_m2,void_ratio"),
    "thousands": STEPS.replace("1600", '"1,600"').encode(),
    "French thousands": FRENCH.replace("1600", "1\u202f600").encode(),
    "remarks": (
        STEPS.replace("\n200,0.87", "\nUnloading\n200,0.87") + "Checked"
    ).encode(),
    "logged": STEPS.replace("\n50,", "\n50.1,1.45\n49.8,1.42\n50,").encode(),
    "workbook": workbook(Notes=[["Site"]], B1=[["Test"], [], ["p (kPa)", "e"], *ROWS]),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_a_file_as_people_save_it_gives_the_clean_result(content):
    (test,) = cn.read_oedometer(content)
    assert (test.e0, test.stress.tolist(), test.void_ratio.tolist()) == (
        1.512,
        STRESS,
        VOIDS,
    )


@pytest.mark.parametrize(
    ("unit", "kPa"),
    [
        ("MPa", 1000),
        ("bar", 100),
        ("kg/cm²", 98.0665),
        ("psf", 0.0478803),
        ("TSF", 95.7605),
    ],
)
def test_units_of_stress(unit, kPa):
    text = f"Pressure ({unit}),e\n{100 / kPa},1\n{200 / kPa},0.9"
    assert cn.read_oedometer(text.encode())[0].stress == pytest.approx(
        [100, 200], rel=1e-6
    )


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Tassement (mm)", "0 1 2"),
        ("ΔH (cm)", "0 -0.1 -0.2"),
        ("Displacement (mm)", "5 6 7"),
        ("ΔH/H (%)", "0 5 10"),
        ("Settlement (in)", f"0 {1 / 25.4} {2 / 25.4}"),
        ("Height (m)", "0.02 0.019 0.018"),
        ("Axial strain (%)", "0 5 10"),
        ("Dial reading (1/100 mm)", "950 850 750"),
    ],
)
def test_void_ratio_from_each_measure(heading, values):
    rows = zip((0, 50, 100), values.split(), strict=True)
    text = f"Load step,Load (kPa),{heading}\n" + "\n".join(
        f"1,{s},{v}" for s, v in rows
    )
    height = None if "%" in heading else 20 * mm
    (test,) = cn.read_oedometer(text.encode(), height=height, e0=1)
    assert test.void_ratio == pytest.approx([0.9, 0.8])


def test_a_percentage_cell_is_not_read_as_a_fraction():
    rows = [["Stress (kPa)", "Strain (%)"], [50, 0.05], [100, 0.1]]
    book, file = openpyxl.load_workbook(io.BytesIO(workbook(A=rows))), io.BytesIO()
    for cell in book.active["B"][1:]:
        cell.number_format = "0.0%"
    book.save(file)
    assert cn.read_oedometer(file.getvalue(), e0=1)[0].void_ratio == pytest.approx(
        [0.9, 0.8]
    )


def test_several_tests_keep_the_files_order():
    text = b"Sample,Stress (kPa),e\nZ,50,1\n,100,0.9\nA,50,2\nA,100,1.8\nTotal,300,5.7"
    assert [(t.name, t.void_ratio[0]) for t in cn.read_oedometer(text)] == [
        ("Z", 1),
        ("A", 2),
    ]
    assert cn.read_oedometer(text, where={"sample": "a"})[0].name == "A"
    table = [["Stress (kPa)", "e"], *ROWS]
    assert [t.name for t in cn.read_oedometer(workbook(Z=table, A=table))] == ["Z", "A"]


def test_a_path_an_open_file_and_an_upload(tmp_path):
    path = tmp_path / "é test.csv"
    path.write_text(STEPS)
    upload = cn.explore.Upload()
    upload._repr_mimebundle_()
    button, status = upload._box.children
    assert upload.file is None
    entry = {"name": "<b>.csv", "content": memoryview(STEPS.encode()), "size": 1}
    button.value = [{**entry, "type": "", "last_modified": datetime.now()}]
    for given in (path, str(path), io.StringIO(STEPS), upload.file, button):
        assert cn.read_oedometer(given)[0].void_ratio.tolist() == VOIDS
    assert "<b>" not in status.value


AMBIGUOUS = {
    "no unit": (
        "Title\nStress,e\n50,1\n100,0.9",
        2,
        "no unit",
        {"units": {"stress": "kPa"}},
    ),
    "odd unit": ("Stress (cwt),e\n50,1\n100,0.9", 1, "'cwt'", {"units": {"stress": 1}}),
    "kilograms": (
        "Load (kg),e\n2,1\n4,0.9",
        1,
        "load in kg",
        {"units": {"stress": 25}},
    ),
    "two columns": (
        "Total stress (kPa),Effective stress (kPa),e\n70,50,1\n120,100,0.9",
        1,
        "2 columns",
        {"columns": {"stress": "effective stress"}},
    ),
    "repeated heading": (
        "p (kPa),e,e\n50,2,1\n100,1.8,0.9",
        1,
        "repeated",
        {"columns": {"void_ratio": 3}},
    ),
    "second table": (
        "p (kPa),e\n50,1\n100,0.9\np (kPa),e\n50,2\n100,1.8",
        4,
        "repeated",
        {"lines": (1, 3)},
    ),
    "no headings": (
        "50,1\n100,0.9",
        1,
        "no headings",
        {"columns": {"stress": 1, "void_ratio": 2}, "units": {"stress": "kPa"}},
    ),
    "unknown headings": (
        "Spannung (kPa),e\n50,1\n100,0.9",
        1,
        "names the stress",
        {"columns": {"stress": 1}},
    ),
    "by step": (
        "p (kPa),Incremental settlement (mm),Height (mm)\n0,0,20\n50,0,20\n100,1,19",
        1,
        "may hold changes",
        {"columns": {"height": 3}, "e0": 1},
    ),
    "against heights": (
        "p (kPa),ΔH (mm),H (mm)\n0,0,21\n50,1,20\n100,1,19",
        1,
        "not the total",
        {"columns": {"height": 3}, "e0": 1.1},
    ),
    "divider": (
        "p (kPa),e\n50,1\n100,0.9\nSample B\n50,2\n100,1.8",
        4,
        "another series",
        {"lines": (2, 3)},
    ),
    "no height": (
        "p (kPa),ΔH (mm)\n50,0\n100,1",
        2,
        "no void ratio",
        {"height": 0.02, "e0": 1},
    ),
}


@pytest.mark.parametrize(
    ("text", "line", "cause", "fix"), AMBIGUOUS.values(), ids=AMBIGUOUS
)
def test_an_ambiguity_names_file_line_cause_and_the_fix(
    text, line, cause, fix, tmp_path
):
    path = tmp_path / "lab.csv"
    path.write_text(text, encoding="utf-8")
    with pytest.raises(
        ValueError, match=f"lab.csv, line {line}: .*{cause}.*{next(iter(fix))}="
    ):
        cn.read_oedometer(path)
    (test,) = cn.read_oedometer(path, **fix)
    assert [*test.stress, *test.void_ratio] == pytest.approx([50, 100, 1, 0.9])


def test_a_mark_that_may_group_thousands():
    text = b"p (kPa);e\n800;2\n1.600;1"
    with pytest.raises(ValueError, match=r"line 3: '1.600' could be 1.6 or 1600"):
        cn.read_oedometer(text)
    assert cn.read_oedometer(text, decimal=",")[0].stress[1] == 1600


def test_the_second_of_two_tables():
    text = b"p (kPa),e\n50,1\n100,0.9\n\np (bar),e\n1,2\n2,1.8"
    for first in (5, 6):
        assert cn.read_oedometer(text, lines=(first, 7))[0].stress.tolist() == [
            100,
            200,
        ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0....", "old .xls"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"p (kPa),e\n50,1\n100,O.9", "line 3: 'O.9' is not a number"),
        (b"p (kPa),e\n50,1,05\n100,0,9", "line 2: 3 values stand under 2"),
        (b'p (kPa),e,Note\n50,1,"a\n100,0.9,\n200,0.8,', "line 2: a quotation mark"),
        (workbook(Form=[["Lab"], ["Spannung:", 5, 10, 20, 40, "kPa"]]), "line 2.*form"),
        ("no such file.csv", "no file"),
        (7, "must be a path"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(content, message):
    with pytest.raises(ValueError, match=message):
        cn.read_oedometer(content)


def test_size_limits(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(ValueError, match="over 50 MB"):
        cn.read_oedometer(tmp_path / "big.csv")
    with zipfile.ZipFile(
        tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as book:
        for part in range(21):
            book.writestr(f"{part}.xml", bytes(10**7))
    with pytest.raises(ValueError, match="unpacks to over 200 MB"):
        cn.read_oedometer(tmp_path / "a.xlsx")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_ags4_out_of_order_with_breaks_and_stray_quotes(encoding):
    soft, firm = cn.read_oedometer(AGS4.replace("\n", "\r\n").encode(encoding))
    assert (soft.name, soft.e0, firm.name) == ("A1, 3 m", 1.204, "A1, 7 m")
    assert soft.stress.tolist() == [50, 100, 25]
    assert soft.void_ratio.tolist() == [1.153, 1.046, 1.08]  # the finer of each pair
    assert soft.reported_cv["root time"] == pytest.approx(
        (2.5 / year, 1.2 / year, None)
    )


def test_ags3_with_wrapped_headings():
    (test,) = cn.read_oedometer(AGS3.encode("cp1252"))
    assert (test.e0, *test.stress, *test.void_ratio) == (0.74, 50, 100, 0.70, 0.66)


def test_ags_groups_as_sheets():
    head = [
        "PROJ_ID",
        "HOLE_ID",
        "SAMP_TOP",
        "CONS_INCN",
        "CONS_INCF",
        "CONS_INCE",
        "STOP",
    ]
    steps = [
        ["Group", "CONS"],
        head,
        ["P", "H", 3, 1, 25, 2.1],
        [None, "H", 3, 2, 50, 2],
        ["STOP"],
    ]
    general = [["HOLE_ID", "SAMP_TOP", "CONG_IVR"], ["H", 3, 2.3]]
    (test,) = cn.read_oedometer(workbook(CONS=steps, Empty=[], CONG=general))
    assert (test.e0, *test.stress, *test.void_ratio) == (2.3, 25, 50, 2.1, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (AGS4[: AGS4.index('"GROUP","CONS"')], "line 6: the file has no CONS group"),
        (AGS4.replace("CONS_CVRT", "CONS_INCF"), "line 14: .*CONS_INCF is repeated"),
        (AGS3.replace('"2","0.66"', '"1","0.66"'), "line 13: step 1 .* on line 12"),
    ],
    ids=["no CONS", "heading twice", "step twice"],
)
def test_ags_refusals(text, message):
    with pytest.raises(ValueError, match=message):
        cn.read_oedometer(text.encode())


def test_one_bad_specimen_does_not_hide_the_others():
    with pytest.warns(UserWarning, match="line 17, CONS_INCF is ''.*left out"):
        (test,) = cn.read_oedometer(AGS4.replace('"200"', '""').encode())
    assert test.name == "A1, 3 m"


def test_a_backward_reading_in_a_file_is_pointed_out():
    with pytest.warns(UserWarning, match=re.escape("rising load, at 200 kPa")):
        (test,) = cn.read_oedometer(STEPS.replace("1.203", "1.5").encode())
    assert np.array_equal(test.stress, STRESS)
