"""From the rows of a record, logged or typed, to one reading for each step."""

from itertools import pairwise

import numpy as np
import scipy
from numpy.typing import NDArray

from consolnb._checks import Array

_SAME_STRESS = 0.02  # readings this close, as a share, belong to one step
_FEWEST_LOGGED = 30  # rows; fewer do not show their own scatter
_LEAST_STEP = 1.2  # ratio of stresses; closer readings lie on a continuous curve
LEAST_FLOODING = 0.003  # strain


def step_ends(stress: Array, voids: Array) -> tuple[NDArray[np.intp], Array, bool]:
    """The last row of each step, its stress, and whether that was smoothed.

    In a test at a constant rate, the rows are 2 % apart.
    """
    floor = np.full(stress.size, min(0.5, 3e-4 * stress.max()))
    rows = _last_rows(stress, floor)
    if not is_logged(stress):
        return rows, stress[rows], False
    noise = scatter(stress)
    filtered = _filtered(stress, noise)
    turns = _turns(filtered, voids, noise)
    smooth = np.maximum(_monotonic(filtered, turns), 0)
    ends = _whole_steps(smooth, np.maximum(4 * noise, floor))
    ways = np.sign(np.diff(stress))
    wavers = np.count_nonzero(np.diff(ways[ways != 0])) > len(turns)
    if stress.min() >= 0 and (not wavers or np.array_equal(ends, rows)):
        return rows, stress[rows], False
    return ends, _held(smooth, ends), True


def is_logged(stress: Array) -> bool:
    """Whether there are many rows, and the stress changes little between most."""
    if stress.size < _FEWEST_LOGGED:
        return False
    small = np.abs(np.diff(stress)) < np.maximum(0.15 * stress[1:], 0.02 * stress.max())
    return bool(small.mean() > 0.8)


def is_stepped(stress: Array) -> bool:
    """Whether these ends of steps come from loads added one by one."""
    low, high = np.sort([stress[:-1], stress[1:]], axis=0)
    return stress.size < _FEWEST_LOGGED or bool(np.mean(high > _LEAST_STEP * low) > 0.5)


def scatter(values: Array) -> Array:
    """The standard deviation of a logger's noise, near each reading."""
    # For white noise, the median size of a second difference is 1.65 deviations.
    bends = np.abs(np.diff(values, 2)) / 1.65
    nearby = scipy.ndimage.median_filter(bends, min(61, bends.size), mode="reflect")
    return np.pad(nearby, 1, mode="edge")


def before_flooding(stress: Array, voids: Array, rows: NDArray[np.intp]) -> Array:
    """The void ratio that each step's load gave, before any later change under it.

    A step that is typed in more rows than the others has been read again. Any other
    has been flooded if it slows down, and then moves more than it did before.
    """
    found, sizes = voids[rows], np.diff(rows, prepend=-1)
    if not is_stepped(stress[rows]):
        return found
    usual = int(np.percentile(sizes, 50, method="lower"))
    # The share of each step's movement that comes with its last row.
    whole = np.abs(np.diff(found, prepend=voids[0])) + 1e-12
    late = np.abs(found - voids[np.maximum(rows - 1, 0)]) / whole
    sudden = (sizes > 1) & (late > 0.75) & (np.median(late) < 0.4) & (usual <= 3)
    for step, last in enumerate(rows.tolist()):
        first = last + 1 - int(sizes[step])
        if usual <= 2 and usual < sizes[step] and not np.ptp(stress[first : last + 1]):
            dry = float(voids[first + usual - 1])
        elif step and sudden[step]:
            dry = float(voids[last - 1])
        else:
            dry = _at_rest(voids[max(first - 1, 0) : last + 1])
        if abs(dry - voids[last]) > LEAST_FLOODING * (1 + dry):
            found[step] = dry
    return found


def _at_rest(voids: Array) -> float:
    """The void ratio at which a step stops before it moves again, or else its last."""
    moves = np.abs(np.diff(voids))
    if moves.size < 3:
        return float(voids[-1])
    slowed = moves[1:-1] < np.maximum.accumulate(moves)[:-2] / 3
    noise = np.median(moves) if moves.size > 9 else 0
    resumes = moves[2:] > np.maximum(5 * moves[1:-1], max(5 * noise, 0.2 * moves.max()))
    rest = voids[2:-1]
    larger = np.abs(voids[-1] - rest) > np.abs(rest - voids[0])
    found = np.flatnonzero(slowed & resumes & larger)
    return float(rest[found[0]] if found.size else voids[-1])


def _last_rows(stress: Array, noise: Array) -> NDArray[np.intp]:
    """A logger's stress wavers, so a step ends only at a clear change."""
    ends, held, least = [], float(stress[0]), noise.tolist()
    for row, value in enumerate(stress.tolist()):
        if abs(value - held) > max(_SAME_STRESS * held, least[row]):
            ends.append(row - 1)
            held = value
    return np.array([*ends, stress.size - 1])


def _held(stress: Array, ends: NDArray[np.intp]) -> Array:
    """The stress of each step, from its second half."""
    halves = (np.append(0, ends[:-1] + 1) + ends + 1) // 2
    parts = (stress[a : b + 1] for a, b in zip(halves, ends, strict=True))
    return np.array([np.median(part) for part in parts])


def _whole_steps(stress: Array, noise: Array) -> NDArray[np.intp]:
    """As `_last_rows`, but without the short steps that noise cuts from long ones."""
    ends = _last_rows(stress, noise)
    held, sizes = _held(stress, ends), np.diff(ends, prepend=-1)
    uneven = np.abs(np.diff(np.log(sizes))) > np.log(8)
    least = np.maximum(_SAME_STRESS * held, noise[ends])[:-1]
    apart = np.abs(np.diff(held)) > np.where(uneven, 1.3, 0.4) * least
    return np.compress(np.append(apart, True), ends)


def _filtered(stress: Array, noise: Array) -> Array:
    """A running median, except where it would cut off a real peak."""
    median = scipy.ndimage.median_filter(stress, 5, mode="nearest")
    moves = np.pad(np.abs(np.diff(stress)), 2, mode="edge")
    lone = np.minimum(moves[1:-2], moves[2:-1]) > 5 * np.maximum(moves[:-3], moves[3:])
    return np.where(lone | (np.abs(stress - median) < 5 * noise), median, stress)


def _turns(stress: Array, voids: Array, noise: Array) -> list[int]:
    """The rows at which unloading and reloading begin, by turns.

    The stress must turn by more than its noise, and the specimen must follow it.
    """
    turns: list[int] = []
    loads, e, dial = stress.tolist(), voids.tolist(), (6 * scatter(voids)).tolist()
    way, peak, furthest = 1, 0, e[0]
    for row, least in enumerate((8 * noise).tolist()):
        if way * (loads[row] - loads[peak]) >= 0:
            peak, furthest = row, e[row]
        followed = way * (e[row] - furthest)
        furthest = e[row] if followed < 0 else furthest
        low, high = sorted((loads[row], loads[peak]))
        if high - low > max(least, _SAME_STRESS * high) and (
            followed > dial[row] or (followed >= 0 and high > 1.6 * low > 1.6 * least)
        ):
            turns.append(peak)
            way, peak, furthest = -way, row, e[row]
    return turns


def _monotonic(stress: Array, turns: list[int]) -> Array:
    """The nearest curve that turns only at the given rows."""
    edges = [0, *(turn + 1 for turn in turns), stress.size]
    return np.concatenate([
        scipy.optimize.isotonic_regression(stress[a:b], increasing=i % 2 == 0).x
        for i, (a, b) in enumerate(pairwise(edges))
    ])  # fmt: skip
