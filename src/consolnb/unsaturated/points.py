"""The measured points of a retention test, and the branches that they lie on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from consolnb._checks import Array, Range, series, warn
from consolnb._display import ShownAsTable
from consolnb.ground.phases import FRACTION
from consolnb.unsaturated.retention import OVEN_DRY, SUCTION

_BY_VOLUME = Range(at_least=0, at_most=1, hint=FRACTION)
_BY_MASS = Range(at_least=0, below=50)
_FEWEST_IN_A_RUN = 3


@dataclass(frozen=True, eq=False, repr=False)
class RetentionPoints(ShownAsTable):
    """Measured `suction` (kPa) and `water_content` (a fraction), in file order.

    `branches` says "drying" or "wetting" for each point, if that is known. A water
    content `by_mass` may be over 1.
    """

    suction: Array
    water_content: Array
    notes: tuple[str, ...] = ()
    branches: tuple[str, ...] = ()
    by_mass: bool = False


def checked_points(
    suction: Array, water_content: object, labels: Sequence[str] | None = None,
    by_mass: bool = False, notes: Iterable[str] = (), place: str = "",
    unit: str | None = None,
) -> RetentionPoints:  # fmt: skip
    """Refuse what is impossible, and warn of mixed branches and likely wrong units."""
    if np.any(SUCTION.array("suction", suction) > OVEN_DRY * (1 + 1e-9)):
        advice = f"Is the unit really {unit!r}?" if unit else "Check its unit."
        raise ValueError(
            f"A suction of {suction.max():.3g} kPa is more than an oven gives, which "
            f"is a million. {advice}"
        )
    water = (_BY_MASS if by_mass else _BY_VOLUME).array("water_content", water_content)
    series("The points", suction=suction, water_content=water)
    branches, doubts = (tuple(labels), []) if labels else _branches(suction, water)
    if len(set(branches)) > 1:
        turns = " The suction rises and then falls, or falls and then rises."
        doubts.append(
            f"The points lie on a drying and a wetting curve.{'' if labels else turns} "
            "fit_retention takes the drying one, unless it is given branch='wetting'."
        )
    if suction.max() < 2 and water.size > 2:
        doubts.append(
            f"The greatest suction is only {suction.max():.3g} kPa, at which few soils "
            "drain. Check its unit: the numbers may be pF, or MPa."
        )
    if water.max() < 0.02:
        doubts.append(
            f"The greatest water content is only {100 * water.max():.2g} %. If the "
            "numbers are fractions, give units={'water_content': 'fraction'}."
        )
    for doubt in doubts:
        warn(f"{place}: {doubt}" if place else doubt)
    return RetentionPoints(suction, water, (*notes, *doubts), branches, by_mass)


def _branches(suction: Array, water: Array) -> tuple[tuple[str, ...], list[str]]:
    """Each point's branch, from the rise or fall of suction, and any doubt."""
    ways, starts, way = [], [0], 0.0
    for i, step in enumerate(np.sign(np.diff(suction)).tolist(), start=1):
        if step * way < 0:
            # Of two points at the turn, the second begins the new run.
            starts.append(i - 1 if i > 1 and suction[i - 1] == suction[i - 2] else i)
            ways.append(way)
            way = 0
        else:
            way = way or step
    runs = [slice(a, b) for a, b in pairwise([*starts, suction.size])]
    ways.append(way or -(ways or [0])[-1])
    sizes = [run.stop - run.start for run in runs]
    if len(runs) < 2 or np.mean(sizes) < _FEWEST_IN_A_RUN:
        return (), []
    gap = _gap(suction, water, *runs[:2])
    # A few points in no order may seem to form runs, but they still lie on one curve.
    pooled = water[np.lexsort((water, suction))]
    zigzag = np.max(pooled - np.minimum.accumulate(pooled)) > 0.03 * np.ptp(water)
    loop = ways[0] * ways[1] < 0 and min(sizes) > _FEWEST_IN_A_RUN
    if abs(gap) < 0.015 * np.ptp(water) or not (zigzag or loop):
        return (), []
    if ways[0] * ways[1] < 0:
        # At one suction, a drying soil holds more water than a wetting one.
        names = ["drying" if way * ways[0] * gap > 0 else "wetting" for way in ways]
        found = np.repeat(names, sizes).tolist()
        if (driest := int(np.argmax(suction))) + 1 in starts:
            found[driest] = "drying"  # even in a file that lists its last point first
        return tuple(found), []
    return (), [
        f"The suction starts again at point {starts[1] + 1}, with other water "
        "contents: a wetting curve, or another specimen. One curve is fitted to all. "
        "To keep them apart, give only one, as with lines= of read_retention."
    ]


def _gap(suction: Array, water: Array, first: slice, second: slice) -> float:
    """How much wetter the first run is than the second, where they overlap."""
    x, order = np.log(suction + 1e-3), np.argsort(suction[first])
    along = np.interp(x[second], x[first][order], water[first][order], np.nan, np.nan)
    gaps = (along - water[second])[np.isfinite(along)]
    return float(gaps.mean()) if gaps.size else 0.0
