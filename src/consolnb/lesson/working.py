"""A hand calculation, written once, that is both computed and typeset."""

import ast
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby

from consolnb._checks import Range, check_flag, check_kind
from consolnb.lesson.answers import AnswerBox
from consolnb.lesson.formulas import Functions, Typesetter, calculator_keys, evaluate
from consolnb.lesson.quantities import Quantity, rounded, symbol

_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")
_FIGURES = re.compile(r"([1-9]) figures")
# A formula with more symbols and numbers than this is substituted on a new line.
_SHORT = 6
_BREAK = "\N{ZERO WIDTH SPACE}"


@dataclass(frozen=True)
class _Line:
    name: str
    source: str  # the right-hand side
    units: list[str]  # its own, then another in which it is shown too
    figures: int | None
    is_answer: bool

    @property
    def is_given(self) -> bool:
        return self.source == self.name or bool(_NUMBER.fullmatch(self.source))


@dataclass
class _Step:
    words: list[str] = field(default_factory=list)
    lines: list[_Line] = field(default_factory=list)


class Working:
    """A hand calculation that shows its givens, formulas, substitutions and answers.

    `text` has one assignment on each line, with its unit in a comment. A comment on a
    line of its own is Markdown, and begins a step. The lines before the first are the
    givens. `earlier` workings and named `values` lend their numbers, and a line that
    holds only such a name shows it.

    >>> working = Working('''
    ...     gamma = 18  # kN/m³
    ...     z = 2.5  # m
    ...     # The total stress is the weight of the soil above.
    ...     sigma = gamma * z  # kPa
    ... ''')
    >>> working.sigma
    45.0

    Formulas may use the keys of a calculator: pi, sqrt, exp, ln, log (base 10), sin,
    cos, tan, arcsin, arccos and arctan. Angles are in radians unless `degrees` is True.
    Each result is rounded to three significant figures, or four if the first is 1, and
    later lines use it as rounded, so that a calculator repeats every line.

    Units are labels, and are not checked. "m = mm" shows a result in both, and keeps
    it in m. After a comma, "5 figures" sets the rounding and "answer" puts a frame
    round the result. Where no line says "answer", the last one has the frame.
    """

    def __init__(
        self, text: str, /, *earlier: "Working", degrees: bool = False, **values: float
    ) -> None:
        check_kind("Working: text", text, "text", str)
        check_flag("Working: degrees", degrees)
        self._lent: dict[str, Quantity] = {}
        for other in earlier:
            check_kind("Working: each earlier one", other, "a Working", Working)
            self._lent |= other._known
        for name, value in values.items():
            number = Range().number(f"Working: {name}", value)
            short = math.isclose(float(f"{number:.5g}"), number, rel_tol=1e-12)
            self._lent[name] = rounded(number, figures=5 if short else None)
        self._steps, self._degrees = _steps(text), degrees
        self._lines = [line for step in self._steps for line in step.lines]
        if not self._lines:
            raise ValueError("Working: the text holds no line such as 'a = b * c'.")
        self._states = self._compute({}, calculator_keys(degrees))
        self._known: dict[str, Quantity] = self._states[-1]

    def __getattr__(self, name: str) -> float:
        if name.startswith("_") or name not in self._known:
            raise AttributeError(f"This Working has no value named {name!r}.")
        return float(self._known[name])

    def ask(
        self,
        name: str,
        label: str,
        *,
        tolerance: float = 0.02,
        slips: Mapping[str, str] | None = None,
    ) -> AnswerBox:
        """An answer box for the result `name`, in the last unit that it is shown in.

        `slips` maps a mistake, written as the lines that it changes, to a hint:
        {"H_dr = H": "Both boundaries are drained."}. Separate lines by ";". Hints for
        the wrong logarithm and for the wrong unit of angle are added unasked.
        """
        lines = [line for line in self._lines if line.name == name]
        if not lines:
            raise ValueError(f"Working.ask: no line gives a value to {name!r}.")
        unit, keys = lines[-1].units[-1], calculator_keys(self._degrees)

        def result(changes: Mapping[str, str], keys: Functions) -> float:
            found = self._compute(changes, keys)[-1][name]
            return float(found if found.unit == unit else found.to(unit))

        answer, hints = result({}, keys), []
        for slip, hint in (slips or {}).items():
            changes = {
                line.name: line.source
                for part in slip.split(";")
                for line in _lines(part.strip())
            }
            if unknown := changes.keys() - self._known.keys():
                raise ValueError(f"Working.ask: the slip {slip!r} changes {unknown}, "
                                 "which the working does not have.")  # fmt: skip
            hints.append((result(changes, keys), hint))
        for wrong_keys, hint in _wrong_keys(self._degrees):
            with suppress(ValueError):  # then the student's calculator refuses too
                wrong = result({}, wrong_keys)
                if abs(wrong - answer) > 2 * tolerance * abs(answer):
                    hints.append((wrong, hint))
        return AnswerBox(label, answer, unit, tolerance=tolerance, slips=dict(hints))

    def __repr__(self) -> str:
        names = dict.fromkeys(line.name for line in self._lines)
        return ", ".join(
            f"{name} = {float(self._known[name]):g} {self._known[name].unit}".strip()
            for name in names
        )

    def _repr_markdown_(self) -> str:
        answers = [line.is_answer for line in self._lines]
        if not any(answers):
            answers[-1] = True
        written = map(_written, self._lines, self._states, self._states[1:], answers)
        given, *steps = self._steps
        blocks = []
        if given.lines:
            blocks.append(f"*Given:* {', '.join(next(written) for _ in given.lines)}.")
        closing = steps.pop().words if steps and not steps[-1].lines else []
        for number, step in enumerate(steps, start=1):
            mark = f"{number}. " if len(steps) > 1 else ""
            parts = [" ".join(step.words)]
            for given_only, lines in groupby(step.lines, lambda line: line.is_given):
                texts = [next(written) for _ in lines]
                parts += [", ".join(texts)] if given_only else texts
            item = "\n\n".join(parts).replace("\n", "\n" + " " * len(mark))
            blocks.append(mark + item)
        return "\n\n".join([*blocks, " ".join(closing)]).strip()

    def _compute(
        self, changes: Mapping[str, str], keys: Functions
    ) -> list[dict[str, Quantity]]:
        """What is known before the first line, and after each."""
        known = dict(self._lent)
        own = {line.name for line in self._lines}
        for name in changes.keys() - own:
            line = _Line(name, changes[name], [known[name].unit], None, False)
            known[name] = _value(line, line.source, known, keys)
        states = [known]
        for line in self._lines:
            source = changes.get(line.name, line.source)
            known = known | {line.name: _value(line, source, known, keys)}
            states.append(known)
        return states


def _wrong_keys(degrees: bool) -> Iterator[tuple[Functions, str]]:
    keys = dict(calculator_keys(degrees))
    yield keys | {"log": keys["ln"]}, "Did you use ln? Here log is to base 10."
    yield keys | {"ln": keys["log"]}, "Did you use log? Here ln is to base e."
    unit = "degrees" if degrees else "radians"
    yield calculator_keys(not degrees), f"Set your calculator to {unit}."


def _steps(text: str) -> list[_Step]:
    steps = [_Step()]
    for row in map(str.strip, text.splitlines()):
        if row.startswith("#"):
            if steps[-1].lines or len(steps) == 1:
                steps.append(_Step())
            steps[-1].words.append(row[1:].strip())
        elif row:
            steps[-1].lines += _lines(row)
    return steps


def _lines(row: str) -> list[_Line]:
    """One line for "a = b * c", or for "a" alone, and two for "a, b = 1, 2"."""
    code, _, comment = row.partition("#")
    left, equals, right = code.partition("=")
    names = [name.strip() for name in left.split(",")]
    sources = [source.strip() for source in right.split(",")] if equals else names
    if len(names) != len(sources) or not all(map(str.isidentifier, names)):
        raise ValueError(f"Working: {row!r} must read 'name = formula  # unit'.")
    notes = [note.strip() for note in comment.split(",")]
    figures = [int(found[1]) for note in notes if (found := _FIGURES.fullmatch(note))]
    units = [n for n in notes if n != "answer" and not _FIGURES.fullmatch(n)] or [""]
    if len(units) > 1:
        raise ValueError(
            f"Working: the comment of {row!r} may hold one unit, 'answer' and, for "
            "example, '4 figures'."
        )
    shown_in = [unit.strip() for unit in units[0].split("=")]
    return [
        _Line(name, source, shown_in, max(figures, default=None), "answer" in notes)
        for name, source in zip(names, sources, strict=True)
    ]


def _value(
    line: _Line, source: str, known: Mapping[str, Quantity], keys: Functions
) -> Quantity:
    try:
        if _NUMBER.fullmatch(source):
            found = Quantity(Decimal(source), line.units[0])
        elif source in known and not line.figures:
            found = Quantity(known[source].digits, line.units[0])
        else:
            value = evaluate(ast.parse(source, mode="eval").body, known, keys)
            if not math.isfinite(value):
                raise ValueError("the result is not finite")
            found = rounded(value, line.units[0], line.figures)
        for unit in line.units[1:]:
            found.to(unit)
    except (ArithmeticError, SyntaxError, ValueError) as error:
        raise ValueError(f"Working: in '{line.name} = {source}', {error}.") from None
    return found


def _written(
    line: _Line,
    before: Mapping[str, Quantity],
    after: Mapping[str, Quantity],
    framed: bool,
) -> str:
    """Each piece is inline mathematics, so that a narrow page breaks between them."""
    found = after[line.name]
    results = [found.tex(), *(found.to(unit).tex() for unit in line.units[1:])]
    sides: list[list[str]] = []
    long = False
    if not line.is_given:
        node = ast.parse(line.source, mode="eval").body
        leaves = [n for n in ast.walk(node) if isinstance(n, ast.Name | ast.Constant)]
        long = len(leaves) > _SHORT
        sides = [Typesetter().pieces(node)]
        numeric = Typesetter(before).pieces(node)
        named = any(isinstance(n, ast.Name) and n.id in before for n in leaves)
        if named and not isinstance(node, ast.Name):
            sides.append(numeric)
    if framed:
        results[-1] = rf"\boxed{{{results[-1]}}}"
    text = ""
    for index, (first, *others) in enumerate([*sides, *([r] for r in results)]):
        start = "{}" if index else symbol(line.name)
        if index == 1 and long and len(sides) == 2:
            text, start = text.rstrip(_BREAK) + "\n\n", r"\quad{}"
        style = r"\displaystyle " if sides else ""
        text += "".join(
            f"${style}{tex}${_BREAK}" for tex in (f"{start} = {first}", *others)
        )
    return text.rstrip(_BREAK)
