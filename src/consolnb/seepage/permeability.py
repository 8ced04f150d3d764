"""Permeability from the laboratory and from the grading."""

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Range, Values, broadcast, plain, warn

LENGTH = Range("m", above=0)
_AREA, _TIME = Range("m²", above=0), Range("s", above=0)


def constant_head(
    volume: ArrayLike, time: ArrayLike, head: ArrayLike, length: float, area: float
) -> Values:
    """k (m/s) from the `volume` (m³) that passes in `time` (s) under a steady `head`.

    `length` (m) and `area` (m²) are the specimen's. It suits k above 1e-5 m/s.
    """
    passed, taken, drop = broadcast(
        volume=Range("m³", above=0).array("volume", volume),
        time=_TIME.array("time", time),
        head=LENGTH.array("head", head),
    )
    return plain(passed / (taken * drop) * _length_over_area(length, area))


def falling_head(
    start: ArrayLike,
    end: ArrayLike,
    time: ArrayLike,
    length: float,
    area: float,
    tube_area: float,
) -> Values:
    """k (m/s) from a head that falls from `start` to `end` (m) in `time` (s).

    `length` (m) and `area` (m²) are the specimen's. It suits k below 1e-5 m/s.
    """
    first, last, taken = broadcast(
        start=LENGTH.array("start", start),
        end=LENGTH.array("end", end),
        time=_TIME.array("time", time),
    )
    if np.any(last >= first):
        raise ValueError("The head must fall: end must be less than start.")
    tube = _AREA.number("tube_area", tube_area)
    return plain(tube * np.log(first / last) / taken * _length_over_area(length, area))


def _length_over_area(length: float, area: float) -> float:
    return Range("m", above=0, usual=(0, 2), hint="Give it in m.").number(
        "length", length
    ) / Range("m²", above=0, usual=(0, 1), hint="Give it in m².").number("area", area)


def hazen(d10: ArrayLike, coefficient: float = 1) -> Values:
    """Hazen's k (m/s): the `coefficient`, 1 to 1.5, times d10² with d10 in cm.

    Give `d10` in m. It holds within a factor of about three, for clean and uniform
    sand with d10 from 0.1 to 3 mm.

    >>> round(hazen(0.2e-3), 6)
    0.0004
    """
    size = LENGTH.array("d10", d10)
    if np.any((size < 0.999e-4) | (size > 3.001e-3)):
        warn("Hazen's rule is for d10 from 0.1 to 3 mm. Give it in m: 0.2 * mm.")
    factor = Range(above=0, usual=(0.4, 2)).number("coefficient", coefficient)
    return plain(factor * (100 * size) ** 2)


def warn_if_assumed(quantity: str, share: float) -> None:
    """`share` is the sensitivity: d ln(quantity) / d ln(assumed k)."""
    # The true k may be a tenth of the assumed one, and its share ten times this.
    if share > 0.01:
        warn(
            f"{quantity} depends on an assumed k, and may be wrong tenfold or more. "
            "Give k to each layer that the notes name as assumed."
        )
