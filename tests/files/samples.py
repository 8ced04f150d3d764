"""Small synthetic files, with the habits of real ones."""

import io
from pathlib import Path

import openpyxl
import pytest

STRESS = [12.5, 50, 200, 800, 1600, 200]
VOIDS = [1.48, 1.41, 1.203, 0.95, 0.82, 0.87]
STEPS = "Stress (kPa),Void ratio\n0,1.512\n" + "".join(
    f"{s},{e}\n" for s, e in zip(STRESS, VOIDS, strict=True)
)
PLATE = "Date,Settlement (mm)\n2024-01-05,0\n2024-01-19,120.5\n2024-02-02,480\n"

AGS4 = '''"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_LAT"
"DATA","A1","51°02'11""

"GROUP","CONG"
"HEADING","LOCA_ID","SAMP_TOP","SPEC_DESC","CONG_IVR"
"UNIT","","m","",""
"TYPE","ID","2DP","X","3DP"
"DATA","A1","3.00","Soft clay,
with ""shells""","1.204"
"DATA","A1","7.00","Firm clay","0.800"

"GROUP","CONS"
"HEADING","LOCA_ID","SAMP_TOP","CONS_INCN","CONS_IVR","CONS_INCF","CONS_INCE","CONS_CVRT"
"UNIT","","m","","","kPa","","m2/yr"
"TYPE","ID","2DP","X","3DP","0DP","2DP","2SF"
"DATA","A1","7.00","2","0.781","200","0.75","4.1"
"DATA","A1","3.00","3","1.046","25","1.08",""
"DATA","A1","3.00","1","1.204","50","1.15","2.5"
"DATA","A1","7.00","1","0.800","100","0.78","5.0"
"DATA","A1","3.00","2","1.153","100","1.05","1.2"
'''

AGS3 = """"**CONG"
"*HOLE_ID","*SAMP_TOP",
"*CONG_PDEN","*CONG_REM"
"<UNITS>","m","",""
"B2","4.50","2.70#","Run at 20 °C"
"<CONT>","",""," throughout"

"**CONS"
"*HOLE_ID","*SAMP_TOP","*CONS_INCN",
"*CONS_INCE","*CONS_INCF","*CONS_IVR"
"<UNITS>","m","","","MN/m2",""
"B2","4.50","1","0.70","0.05","0.74"
"B2","4.50","2","0.66","0.10","0.70"
"""


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


INPUTS = Path(__file__).parent / "inputs"
# The test that several of those files hold. Its e0 is 1.1.
X1_STRESS = [25, 50, 100, 200, 400, 100]
X1_VOIDS = [1.085, 1.068, 1.021, 0.931, 0.840, 0.868]


def assert_x1(test, e0=1.1):
    assert (test.stress.tolist(), test.e0) == (X1_STRESS, pytest.approx(e0, abs=0.002))
    assert test.void_ratio == pytest.approx(X1_VOIDS)


def group(name, rows, **units):
    """An AGS4 group from a dict of columns. One value stands for a whole column."""
    size = max((len(v) for v in rows.values() if isinstance(v, list)), default=1)
    columns = [v if isinstance(v, list) else [v] * size for v in rows.values()]
    lines = [
        ["GROUP", name],
        ["HEADING", *rows],
        ["UNIT", *(units.get(heading, "") for heading in rows)],
        *(["DATA", *row] for row in zip(*columns, strict=True)),
    ]
    return "".join(",".join(f'"{c}"' for c in line) + "\r\n" for line in lines).encode()


def csv(heading, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([heading, *rows]).encode()
