"""The tables of plastic soil."""

from consolnb._display import as_table, significant
from consolnb.fem.analyses.curves import CriticalHead, Failure, LoadTest
from consolnb.fem.analyses.element import ElementTest
from consolnb.tables.table import Table
from consolnb.units import mm

_MOST_ROWS = 12


@as_table.register
def load_table(test: LoadTest) -> Table:
    notes = list(test.notes)
    if isinstance(test, Failure):
        notes.insert(0, f"It collapses at {significant(test.capacity)} kPa.")
    columns = {"Pressure (kPa)": test.pressure, "Settlement (mm)": test.settlement / mm}
    return Table(columns, notes=notes, most_rows=_MOST_ROWS)


@as_table.register
def head_table(test: CriticalHead) -> Table:
    columns = {
        "Head (m)": test.head,
        "Heave (mm)": test.heave / mm,
        "Lean (mm)": test.lean / mm,
    }
    verdict = f"It fails at a head of {significant(test.critical)} m."
    return Table(columns, notes=[verdict, *test.notes], most_rows=_MOST_ROWS)


@as_table.register
def element_table(test: ElementTest) -> Table:
    columns = {
        "Strain (%)": 100 * test.strain,
        "Volume (%)": 100 * test.volume_strain.round(12),
        "p′ (kPa)": test.p,
        "q (kPa)": test.q,
        "u (kPa)": test.excess_pressure.round(9),
    }
    return Table(columns, most_rows=_MOST_ROWS)
