"""A different version for each student, as pages and as a key."""

from collections import Counter
from collections.abc import Iterator, Sequence
from html import escape
from itertools import count

from consolnb._checks import some
from consolnb._display import significant
from consolnb.sheets.problems import TOPICS, Draw, Problem

MOST_STUDENTS = 1000  # each problem has several times as many versions
_STYLE = """
body { font: 12pt/1.5 system-ui, sans-serif; max-width: 46em; margin: 2em auto }
section { padding: 0 1em } section + section { break-before: page; margin-top: 4em }
h1 { font-size: 1.4em } li { margin-bottom: .3em } ol > li { break-inside: avoid }
ol ol { margin-bottom: 1em } small { color: #555 }
"""


def versions(
    students: Sequence[str], seed: int, topics: Sequence[str]
) -> dict[str, list[Problem]]:
    """No two students share a problem. A name added at the end changes no other."""
    if not 1 <= len(students) <= MOST_STUDENTS:
        raise ValueError(
            f"Give from 1 to {MOST_STUDENTS} students; got {len(students)}."
        )
    if twice := [repr(name) for name, times in Counter(students).items() if times > 1]:
        raise ValueError(f"These names appear more than once: {some(twice)}.")
    taken: set[str] = set()

    def fresh(student: str, topic: str) -> Problem:
        tries = (TOPICS[topic](Draw(f"{seed}/{student}/{topic}/{i}")) for i in count())
        problem = next(tried for tried in tries if tried.statement not in taken)
        taken.add(problem.statement)
        return problem

    return {
        student: [fresh(student, topic) for topic in topics] for student in students
    }


def page(sheets: dict[str, list[Problem]], *, answers: bool) -> str:
    """HTML that prints with each student on a new sheet of paper."""

    def item(problem: Problem) -> str:
        parts = "".join(
            f"<li>{escape(question)}{f': <b>{significant(value)}</b>' * answers}</li>"
            for question, value in problem.answers.items()
        )
        return f'<li>{escape(problem.statement)}<ol type="a">{parts}</ol></li>'

    title = "Answer key" if answers else "Problem sheet"
    sections = "".join(
        f"<section><h1>{title}: {escape(student)}</h1><small>Water weighs 9.81 kN/m³, "
        "and a year has 365.25 "
        f"days.</small><ol>{''.join(map(item, problems))}</ol></section>"
        for student, problems in sheets.items()
    )
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" '
        f'content="width=device-width"><title>{title}</title><style>{_STYLE}</style>'
        f"{sections}</html>"
    )


def key_rows(sheets: dict[str, list[Problem]]) -> Iterator[list[object]]:
    yield ["Student", "Problem", "Question", "Answer"]
    for student, problems in sheets.items():
        for number, problem in enumerate(problems, start=1):
            for letter, (question, value) in zip(
                "abcdef", problem.answers.items(), strict=False
            ):
                yield [student, f"{number}{letter}", question, value]
