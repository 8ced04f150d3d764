"""One control of a slider figure."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from consolnb._checks import Range
from consolnb._display import significant

Choice: TypeAlias = float | int | str


class Slider:
    """A label, the values to choose among, the one to open on, and their unit.

    Values are all numbers or all text. Numbers are sorted, and `start` joins them if
    it is not among them, so a figure always opens on the exact worked case. Text
    values are named cases, and show as a row of buttons.
    """

    def __init__(
        self, label: str, values: Iterable[Choice], start: Choice, unit: str = ""
    ) -> None:
        given = [v.item() if isinstance(v, np.generic) else v for v in (*values, start)]
        *others, opening = given
        if all(isinstance(value, str) for value in given):
            if opening not in others:
                raise ValueError(
                    f"Slider {label!r}: start must be one of {others}; got {start!r}."
                )
            choices = list(dict.fromkeys(others))
        else:
            numbers = Range(infinite=True).array(f"Slider {label!r}: each value", given)
            distinct = ~np.isclose(numbers[:-1], numbers[-1], rtol=1e-9, atol=0)
            kept = [value for value, keep in zip(others, distinct, strict=True) if keep]
            choices = sorted({*kept, opening})
        if len(choices) < 2:
            raise ValueError(
                f"Slider {label!r} needs two or more values; got {choices}."
            )
        self.label, self.unit = label, unit
        self.values: tuple[Choice, ...] = tuple(choices)
        self.start: Choice = opening

    @property
    def _named(self) -> bool:
        """Named cases have no order, so they show as buttons."""
        return isinstance(self.start, str)

    def _phone_height(self) -> int:
        """In px, as figure.css lays it out, for a wide font."""
        if not self._named:
            return 42
        rows, used = 1, 7 * len(self.label) + 6
        for width in (max(7 * len(text) + 22, 44) for text in self._texts()):
            used += width
            if used > 374:
                rows, used = rows + 1, width
        return 36 * rows + 2

    def _texts(self) -> list[str]:
        """Each value as the reader sees it, with enough digits to tell them apart."""
        for digits in range(3, 18):
            texts = [f"{_text(v, digits)} {self.unit}".strip() for v in self.values]
            if len(set(texts)) == len(texts):
                break
        return texts


def _text(value: Choice, digits: int) -> str:
    if isinstance(value, str):
        return value
    return significant(value, digits).replace("-", "−")
