"""From a table of stresses and heights, strains or void ratios to oedometer tests."""

import re
from collections.abc import Iterator

import numpy as np

from consolnb._checks import Array, warn
from consolnb.files.initial import Stated, in_column, in_title, initial_void_ratio
from consolnb.files.layout import Layout
from consolnb.files.rows import DataRows
from consolnb.oedometer.record import SPECIMEN_HEIGHT, OedometerTest, void_ratios

_LEAST_STRAIN = 0.005  # of a whole test; less suggests a wrong unit


def tests(layout: Layout, prefix: str) -> Iterator[OedometerTest]:
    """`prefix` comes before the name of each test."""
    table, use = DataRows(layout), layout.options.use
    stresses, values = table.values("stress"), table.values(table.measure)
    groups, mv = table.groups(), table.optional("mv")
    if np.median(stresses) < 0 or np.all(stresses <= 0):
        stresses = 0.0 - stresses
        table.notes.append(
            "The file counts stress as negative, so its sign is reversed."
        )
    _doubt_total_stress(table)
    if table.measure == "settlement" and len(groups) == 1:
        _refuse_other_heights(table, values)
    if len(groups) > 1 and (use("height"), use("e0")) != (None, None):
        table.only_name("e0 and height are those of one specimen, but ")
    for name, rows in groups.items():
        specimen = _Specimen(table, stresses[rows], rows[0], titled=len(groups) == 1)
        name = " ".join(filter(None, [prefix, name])) or layout.sheet.title
        try:
            voids, first = specimen.void_ratios(values[rows])
            test = OedometerTest(
                specimen.stress, voids, e0=first, name=name,
                reported_mv=[mv[row] for row in rows],
                notes=[*table.notes, *specimen.notes, *specimen.doubts],
            )  # fmt: skip
        except ValueError as error:
            raise layout.sheet.refusal(table.lines[rows[0]], str(error)) from None
        for doubt in specimen.doubts:
            warn(f"{layout.sheet.place}{f', {name!r}' * (len(groups) > 1)}: {doubt}")
        yield test


def _doubt_total_stress(table: DataRows) -> None:
    beside = any(re.search(r"\b(pore|interst|back)", h.words) for h in table.headings)
    if beside and not re.search("eff|['’′]", table.heading_of("stress").text, re.I):
        table.doubt(
            f"{table.label_of('stress')} is taken as the effective stress, though a "
            "column of pore pressure stands beside it. If it is the total stress, add "
            "a column of effective stress."
        )


def _refuse_other_heights(table: DataRows, settlement: Array) -> None:
    """A settlement that disagrees with a column of heights may be that of one step."""
    if "settlement" in table.options.columns or len(table.candidates("height")) != 1:
        return
    try:
        heights = table.values("height")
    except ValueError:  # the heights are only a check
        return
    misfit = min(np.ptp(heights + settlement), np.ptp(heights - settlement))
    if misfit > 0.3 * np.ptp(heights) > 0:
        raise table.refusal(
            f"{table.label_of('settlement')} is not the total loss of "
            f"{table.label_of('height')}. To use the heights, give "
            f"columns={{'height': {table.column('height') + 1}}}."
        )


class _Specimen:
    """The rows of one test. Only if `titled` does the title block describe it."""

    def __init__(
        self, table: DataRows, stress: Array, first: int, titled: bool
    ) -> None:
        self.table, self.stress, self.options = table, stress, table.options
        self.heights = in_title(table, "height") if titled else []
        voids = in_title(table, "e0") if titled else []
        self.stated = in_column(table, table.rows[first])
        self.stated += [Stated.written(e0, f"line {line}") for e0, line in voids]
        self.notes: list[str] = []
        self.doubts: list[str] = []

    def void_ratios(self, values: Array) -> tuple[Array, float | None]:
        """After each row, and before loading."""
        measure, unloaded = self.table.measure, self.stress[0] == 0
        if measure == "void_ratio":
            return values, self._e0(float(values[0]))
        e0 = self._e0(None)
        height = None if measure == "strain" else self._height()
        if height is None and measure == "height" and unloaded:
            height = float(values[0])
        missing = {
            "height=... in m": height is None and measure != "strain",
            "e0=...": e0 is None,
        }
        if e0 is None or any(missing.values()):
            raise ValueError(
                f"the table gives the {measure} but no void ratio. From the "
                "laboratory's sheet, give the specimen's initial "
                f"{' and '.join(name for name, lacks in missing.items() if lacks)}."
            )
        size = 1 if measure == "strain" else SPECIMEN_HEIGHT.number("height", height)
        if measure == "height":
            strain = 1 - values / size
        elif measure == "reading" and not unloaded:
            raise ValueError(
                "the dial has no reading at zero stress. Add that row; or, if the dial "
                "began at zero, give "
                f"columns={{'settlement': {self.table.column(measure) + 1}}}."
            )
        else:
            moved = values - values[0] if unloaded else values
            strain = self._sign(moved) * moved / size + 0.0
        if np.ptp(np.append(strain, 0)) < _LEAST_STRAIN:
            self.doubts.append(
                f"The specimen moves by only {100 * np.abs(strain).max():.2g} % in the "
                f"whole test, which is unusual. Check the unit of the {measure}."
            )
        return void_ratios(strain, e0), e0

    def _e0(self, first: float | None) -> float | None:
        """`first` is the void ratio in the first row, if the table gives it."""
        given, unloaded, stated = self.options.use("e0"), self.stress[0] == 0, []
        if unloaded and first and given is None:
            stated.append(Stated.written(first, "the row at zero stress"))
        stated += self.stated
        if self.stated and given is None:
            self.notes.append(f"e0 is given in {self.stated[0].source}.")
        first = None if unloaded else first
        return initial_void_ratio(given, stated, first, self.notes, self.doubts)

    def _height(self) -> float | None:
        given: float | None = self.options.use("height")
        if given is None and self.heights:
            given, line = self.heights[0]
            self.notes.append(f"The initial height is given in line {line}.")
        for height, line in self.heights:
            if given and abs(given - height) > 0.005 * height:
                self.doubts.append(
                    f"The initial height is taken as {given:g} m, but line {line} "
                    f"gives {height:g} m. Check it, and give height= if it is wrong."
                )
        return given

    def _sign(self, moved: Array) -> int:
        """Soil compresses as its load rises. Only the first loads let it swell."""
        if given := self.options.use("sign"):
            return int(given)
        loaded = self.stress > 0
        stress, values = self.stress[loaded], moved[loaded]
        every = slice(None, None, -(-stress.size // 60) or 1)
        stress, values = stress[every], values[every]
        ranks = np.argsort(np.argsort(stress[1:] + stress[:-1])) + 1
        ways = np.sign(np.diff(stress)) * np.diff(values)
        trend = ranks @ np.sign(ways) or ways[ranks == ranks.size].sum() or moved.sum()
        if trend >= 0:
            return 1
        # Compression does not die away as the load rises, but swelling does.
        first, last = abs(values[:1].sum()), abs(ways[-1:].sum())
        fades = np.all(np.diff(stress) > 0) and last < 0.5 * first
        (self.doubts if fades else self.notes).append(
            "The file seems to count settlement as negative, so its sign is reversed. "
            "If the specimen swelled, give sign=1."
        )
        return -1
