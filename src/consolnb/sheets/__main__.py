"""Write a different problem sheet for each student, and the answer key."""

import argparse
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from consolnb._checks import count
from consolnb.files import source
from consolnb.files.export import write_bytes, write_csv
from consolnb.sheets.problems import TOPICS
from consolnb.sheets.versions import MOST_STUDENTS, key_rows, page, versions


def _students(given: str) -> list[str]:
    if re.fullmatch(r"-?[0-9]{1,9}", given):
        return [
            f"Student {i + 1}"
            for i in range(count("students", int(given), MOST_STUDENTS))
        ]
    if (file := source.load(given)).is_zip:
        raise ValueError(
            f"{file.name} is not plain text. Save the names alone as .txt."
        )
    text, notes = file.text(None)
    if notes:
        print("The names are read as Windows-1252. If they look wrong, save as UTF-8.")
    return [name for line in text.splitlines() if (name := " ".join(line.split()))]


def write(
    students: Sequence[str], seed: int, topics: Sequence[str], folder: Path
) -> None:
    sheets = versions(students, seed, topics)
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise ValueError(f"{folder} is in use. Give a new or empty folder with --out.")
    (folder / "students").mkdir(parents=True)
    pages = {
        "all-sheets.html": page(sheets, answers=False),
        "key.html": page(sheets, answers=True),
    }
    for number, (student, problems) in enumerate(sheets.items(), start=1):
        name = "-".join([f"{number:03}", *re.findall(r"\w+", student[:40])])
        pages[f"students/{name}.html"] = page({student: problems}, answers=False)
    for name, html in pages.items():
        write_bytes(folder / name, html.encode(), overwrite=False)
    write_csv(folder / "key.csv", key_rows(sheets), overwrite=False)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m consolnb.sheets", description=__doc__)
    parser.add_argument(
        "students", help="how many, or a text file with a name on each line"
    )
    parser.add_argument(
        "--seed", type=int, required=True, help="a number to keep secret"
    )
    parser.add_argument("--topics", nargs="+", choices=TOPICS, default=list(TOPICS))
    parser.add_argument("--out", type=Path, default=Path("sheets"), help="a new folder")
    given = parser.parse_args(arguments)
    try:
        students, folder = _students(given.students), given.out.expanduser()
        write(students, given.seed, list(dict.fromkeys(given.topics)), folder)
    except (ValueError, OSError) as error:
        sys.exit(str(error))
    print(f"Wrote {len(students)} sheets, from {students[0]!r} to {students[-1]!r},")
    print(f"and their key, in {folder.resolve()}")


if __name__ == "__main__":
    main()
