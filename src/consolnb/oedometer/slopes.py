"""The readings through which the lines of slope Cc and Cs are drawn."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from consolnb._checks import Array, Mask, Range, count, some, span, warn_each
from consolnb._numerics.lines import Line
from consolnb.oedometer.logged import is_stepped
from consolnb.oedometer.preconsolidation import Curve
from consolnb.oedometer.record import OedometerTest

Span: TypeAlias = tuple[float, float]

_LEAST_RATIO = 1.5  # of stresses; a shorter chord measures mostly noise
_STRAIGHT = 0.9  # share of the steepest slope that still counts as on the line
BENT = 0.8  # a start steeper than this share of Cc shows no bend


def stress_range(stress: Array) -> Span:
    return float(stress.min()), float(stress.max())


def first_loading(
    test: OedometerTest, skip: ArrayLike | None, notes: list[str]
) -> tuple[Array, Mask, Mask]:
    """The void ratios to fit, the readings to use, and the readings that are skipped.

    A flooded specimen moves from a dry curve to a wet one, and no line may join them.
    """
    voids, off_curve = test.void_ratio.copy(), np.zeros(test.stress.size, bool)
    loading = np.array(test.branches) == "loading"
    for flooding in test.floodings:
        i, change = flooding.reading, flooding.before - flooding.after
        # A fall of under half the step's own may be creep, on the same curve.
        if i == 0 or 0 < change < 0.5 * (test.void_ratio[i - 1] - flooding.before):
            continue
        if loading[i:].sum() >= 2:
            off_curve[:i] = True
            notes.append("The lines are those of the flooded specimen.")
        elif loading[i]:
            voids[i] = flooding.before
            notes.append("Cc and σ′p are those of the specimen before it was flooded.")
        else:
            off_curve[i:] = True
    skipped = off_curve | np.isin(np.arange(test.stress.size), test.suspect)
    if skip is not None:
        skipped = _named(test, skip, skipped)
    return voids, loading & ~skipped, skipped


def limits_of_Cc(curve: Curve, chosen: bool) -> list[str]:
    """Notes on how far Cc can be trusted. The user may have `chosen` its readings."""
    notes, stress = list[str](), curve.stress
    on_line, unit = curve.on_line, curve.resolution
    if not chosen and on_line[-1] and on_line.sum() == 2 < stress.size:
        unfinished = (
            "The last step is the steepest, so Cc and σ′p may be too low. Do not use "
            f"them above {stress[-1]:.4g} kPa."
        )
        # A curve that is still turning fast has not reached its virgin line.
        before, last = np.diff(curve.voids[-3:]) / np.diff(curve.x[-3:])
        turning = last < 1.4 * before and stress.size > 4
        notes += warn_each([unfinished]) if turning else [unfinished]
    fall = float(np.ptp(curve.voids[on_line]))
    hidden = unit > 0.005 and np.abs(np.diff(curve.voids)).min() < 0.5 * unit
    if fall < 5.5 * unit or hidden:
        rough = (
            f"The void ratios are rounded to {unit:g}, so Cc may be wrong by "
            f"{100 * unit / fall:.0f} %, and σ′p by more. Ask the laboratory for more "
            "decimals, or for its mv."
        )
        notes += warn_each([rough]) if hidden or fall < 2.5 * unit else [rough]
    return notes


def _named(test: OedometerTest, skip: ArrayLike, usual: Mask) -> Mask:
    stresses = Range("kPa").array("skip", skip).ravel()
    matches = np.isclose(test.stress[:, None], stresses, rtol=1e-3)
    if not (known := matches.any(axis=0)).all():
        raise ValueError(
            f"skip: the test has no reading at {stresses[~known][0]:g} kPa."
        )
    # A stress that names one of the usual readings spares a later visit to it.
    matches &= usual[:, None] | ~matches[usual].any(axis=0)
    return np.asarray(matches.any(axis=1))


def within(name: str, limits: Span, stress: Array) -> Mask:
    low, high = span(name, limits, "kPa")
    inside = (low <= stress) & (stress <= high)
    if inside.sum() < 2:
        raise ValueError(
            f"{name} = {limits!r} must take in two or more of the readings, which are "
            f"at {some([f'{s:g}' for s in stress], 15)} kPa."
        )
    return inside


def straight_part(stress: Array, voids: Array) -> Mask:
    far = np.searchsorted(stress, _LEAST_RATIO * stress * (1 - 1e-9))
    near = np.flatnonzero(far < stress.size)
    if not near.size:
        return np.ones(stress.size, bool)
    far = far[near]
    slopes = (voids[near] - voids[far]) / np.log10(stress[far] / stress[near])
    steepest = int(np.argmax(slopes))
    least = slopes[steepest] - (1 - _STRAIGHT) * abs(slopes[steepest])
    off = np.flatnonzero(slopes < least)
    first = off[off < steepest].max(initial=-1) + 1
    last = off[off > steepest].min(initial=near.size) - 1
    return np.asarray((stress >= stress[first]) & (stress <= stress[far[last]]))


def unloadings(test: OedometerTest) -> list[NDArray[np.intp]]:
    """For each unloading, the positions of its readings above zero stress."""
    unloading = np.array([*test.branches, ""]) == "unloading"
    turns = np.flatnonzero(np.diff(unloading)).reshape(-1, 2)
    return [a + np.flatnonzero(test.stress[a : b + 1] > 0) for a, b in turns]


def swelling_line(
    test: OedometerTest,
    curve: Curve,
    skipped: Mask,
    limits: Span | None,
    loop: int,
    recompression: Span | None,
    notes: list[str],
) -> tuple[Line, Span] | None:
    """`recompression` is the stiff start of the curve, if it has a bend."""
    loops = unloadings(test)
    loop = count("loop", loop, len(loops) or 1)
    if loops:
        used = [i for i in loops[loop - 1] if not skipped[i]]
        stress, voids = test.stress[used], test.void_ratio[used]
    else:
        # Two readings of a continuous curve are too close to give a slope.
        stiff = curve.stress[1]
        if recompression and not is_stepped(test.stress):
            stiff = recompression[1]
        start = (curve.stress <= stiff) | (limits is not None)
        stress, voids = curve.stress[start], curve.voids[start]
    if limits is not None:
        inside = within("swelling", limits, stress)
        stress, voids = stress[inside], voids[inside]
    if stress.size < 2:
        notes.append("No Cs: the unloading has too few readings above zero stress.")
        return None
    line = Line.fitted(np.log10(stress), voids)
    part, change = "unloading" if loops else "start", float(np.ptp(voids))
    unit = float(test.resolution[np.isin(test.void_ratio, voids)].max(initial=0))
    if change < 1e-9:
        notes += warn_each([
            f"No Cs: the void ratio does not change in the {part} of the test. It may "
            "have too few decimals: ask the laboratory for more, or for its mv."
        ])  # fmt: skip
        return None
    # Without a bend or an unloading, only a very flat start is recompression.
    steepest = BENT if loops or recompression or limits else BENT / 2
    if not steepest * curve.virgin.slope < line.slope < -1e-9:
        notes.append(f"No Cs: the {part} of the test has a slope of {-line.slope:.2g}.")
        return None
    if change < 2.5 * unit:
        notes += warn_each([
            f"The void ratios are rounded to {unit:g} and change by only {change:.2g} "
            f"in the {part}, so Cs may be wrong by {100 * unit / change:.0f} %."
        ])  # fmt: skip
    if not loops:
        notes.append("The test never unloads, so Cs is the slope of its start.")
    return line, stress_range(stress)
