"""The bytes of a path or an upload, and the text in them."""

import codecs
import os
import re
import reprlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

MOST_BYTES = 50_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
}
_OTHER_TEXTS = {
    re.compile(r"\s*<(!doctype html|html|table)", re.I): "HTML",
    re.compile(r"\s*<(\?xml|!|[\w:.-]+(\s[^<>]*)?>\s*<)"): "XML",
    re.compile(r'\s*(\{\s*"[^"\n]*"\s*:|\[\s*[\[{])'): "JSON",
}


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes

    @property
    def is_zip(self) -> bool:
        return self.content.startswith(b"PK\x03\x04")

    def text(self, encoding: str | None) -> tuple[str, list[str]]:
        """The decoded text, and a note if its encoding had to be assumed."""
        for start, kind in _OTHER_FORMATS.items():
            if self.content.startswith(start):
                raise ValueError(f"{self.name} is {kind}. Save it as .xlsx or CSV.")
        known = encoding or _marked_encoding(self.content)
        notes = []
        try:
            text = self.content.decode(known or "utf-8")
        except (LookupError, TypeError):
            raise ValueError(
                f"encoding must be a name such as 'cp1250'; got {encoding!r}."
            ) from None
        except UnicodeError as error:
            if known:
                raise ValueError(
                    f"{self.name} is not valid {known} ({error}). Save it again as "
                    "UTF-8, or give encoding=."
                ) from None
            text = self.content.decode("cp1252", errors="replace")
            notes.append("Read as Windows-1252; encoding= names another code page.")
        text = text.lstrip("\ufeff").rstrip("\0\x1a")
        if "\0" in text:
            raise ValueError(
                f"{self.name} is not a text file or a workbook. Save it as CSV or "
                ".xlsx."
            )
        for start_of, kind in _OTHER_TEXTS.items():
            if start_of.match(text[:2000]):
                raise ValueError(
                    f"{self.name}: this is {kind}, which is not read. Export its table "
                    "as CSV or .xlsx."
                )
        return text, notes


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 without its mark shows in the zero half of every Latin letter.
    for half, encoding in (
        (content[1:400:2], "utf-16-le"),
        (content[:400:2], "utf-16-be"),
    ):
        if half.count(0) > 0.7 * len(half):
            return encoding
    return None


def load(given: object) -> Source:
    """Take a path, bytes, an open file, or an upload widget or its value."""
    if isinstance(given, str | os.PathLike):
        return _from_path(Path(given))
    name, content = "The file", getattr(given, "value", given)
    if isinstance(content, tuple | list):
        if len(content) != 1:
            raise ValueError(f"Upload one file; got {len(content)}.")
        (content,) = content
    if isinstance(content, Mapping) and "content" in content:
        name, content = str(content.get("name", name)), content["content"]
    elif hasattr(content, "read"):
        name = Path(str(getattr(content, "name", name))).name
        content = content.read(MOST_BYTES + 1)
        if isinstance(content, str):
            content = content.encode("utf-8", errors="replace")
    if not isinstance(content, bytes | bytearray | memoryview):
        raise ValueError(
            "path must be a path, an open file or an upload; got "
            f"{reprlib.repr(given)}."
        )
    _check_size(name, len(content))
    return Source(name, bytes(content))


def _from_path(path: Path) -> Source:
    try:
        path = path.expanduser()
        if not path.is_file():
            raise ValueError(f"There is no file {str(path.absolute())!r}.")
        _check_size(path.name, path.stat().st_size)
        return Source(path.name, path.read_bytes())
    except (OSError, RuntimeError) as error:
        raise ValueError(f"{path.name[:80]!r} cannot be opened: {error}") from None


def _check_size(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(
            f"{name} is over {MOST_BYTES / 1e6:g} MB, the most that is read. Keep only "
            "the columns or the test that you need."
        )
    if not size:
        raise ValueError(f"{name} is empty.")
