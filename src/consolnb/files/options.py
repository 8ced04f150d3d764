"""The arguments by which a user settles what a file leaves in doubt."""

from collections.abc import Mapping
from dataclasses import dataclass

from consolnb._checks import Range, check_kind, count, some, span, warn
from consolnb.files.headings import UNITS, unit_name
from consolnb.files.sheet import Cell

_LENGTHS = "mm cm m in"
_USUAL_UNITS = {
    "stress": "kPa MPa bar kg/cm2 psf tsf",
    "time": "s min h d",
    "strain": "% fraction",
    "suction": "kPa hPa MPa bar cm m pF",
    "water_content": "% fraction",
}


@dataclass(frozen=True)
class Options:
    columns: Mapping[str, str | int]
    units: Mapping[str, str | float]  # names are as `unit_name` writes them
    factors: Mapping[str, float]  # to the package's units
    where: Mapping[str | int, Cell]
    lines: tuple[float, float]
    decimal: str | None
    unused: dict[str, None]  # the arguments that have had no effect yet

    def use(self, argument: str, key: str = "") -> None:
        self.unused.pop(f"{argument}[{key!r}]" if key else argument, None)

    def factor(self, role: str) -> float | None:
        self.use("units", role)
        return self.factors.get(role)

    def warn_of_unused(self, file: str, notes: tuple[str, ...]) -> None:
        """`notes` are those of the result, which say what was read."""
        if self.unused:
            read = "".join(f" {note}" for note in notes if ", and the " in note)
            warn(
                f"{file}: the argument {' and '.join(self.unused)} had no effect, "
                f"since nothing that was read depends on it.{read}"
            )


def unit_advice(role: str) -> str:
    """It suggests no one unit, which could be copied where it is wrong."""
    names = ", ".join(map(repr, _USUAL_UNITS.get(role, _LENGTHS).split()))
    return (
        f"Find the unit where the file came from, and give units={{{role!r}: ...}} "
        f"with its name in place of the dots: {names}, or another."
    )


def checked(
    roles: tuple[str, ...],
    columns: Mapping[str, str | int] | None,
    units: Mapping[str, str | float] | None,
    where: Mapping[str | int, Cell] | None,
    lines: tuple[int, int] | None,
    sheet: str | None,
    decimal: str | None,
    **others: object,
) -> Options:
    """`others` are the arguments that only some files need."""
    for name, given in (("columns", columns), ("units", units), ("where", where)):
        check_kind(name, given, "a dict", Mapping, type(None))
    check_kind("sheet", sheet, "a sheet's name", str, type(None))
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ','; got {decimal!r}.")
    if (sign := others.get("sign")) is True or sign not in (None, 1, -1):
        raise ValueError(
            "sign must be 1 if the column grows as the soil settles, or -1 if it "
            f"falls; got {sign!r}."
        )
    columns, units, where = columns or {}, units or {}, where or {}
    with_units = tuple(role for role in roles if role in UNITS)
    unused = [name for name, value in others.items() if value is not None]
    for name, keys, known in (
        ("columns", columns, roles),
        ("units", units, with_units),
    ):
        if unknown := [key for key in keys if key not in known]:
            raise ValueError(f"{name} takes the keys {known}; got {unknown[0]!r}.")
        unused += [f"{name}[{key!r}]" for key in keys]
    for column in (*columns.values(), *where):
        if not isinstance(column, str):
            count("A column is a heading, or a number that", column, 100_000)
    for value in where.values():
        check_kind("where: each value", value, "text or a number", str, int, float)
    factors = {role: _factor(role, unit) for role, unit in units.items()}
    names = {r: unit_name(u) if isinstance(u, str) else u for r, u in units.items()}
    limits = (0, float("inf")) if lines is None else span("lines", lines, "lines")
    return Options(
        columns, names, factors, where, limits, decimal, dict.fromkeys(unused)
    )


def checked_offsets(offsets: Mapping[int, float] | None) -> dict[int, float]:
    check_kind("offsets", offsets, "a dict of lines and lengths", Mapping, type(None))
    length = Range("m", at_least=-50, at_most=50, hint="Give it in m.")
    return {
        count("offsets: a line", line, 10**8): length.number(f"offsets[{line}]", size)
        for line, size in (offsets or {}).items()
    }


def _factor(role: str, unit: str | float) -> float:
    if not isinstance(unit, str):
        return Range(above=0, below=1e12).number(f"units: {role}", unit)
    if unit_name(unit) not in UNITS[role]:
        raise ValueError(
            f"units: {role} must be a factor or one of {some(list(UNITS[role]), 60)}; "
            f"got {unit!r}."
        )
    return UNITS[role][unit_name(unit)]
