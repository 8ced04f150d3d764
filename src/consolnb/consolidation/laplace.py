"""From a transfer function in the Laplace domain to the response to a history.

The contours are the hyperbolas of Weideman and Trefethen (2007). Each serves one decade
of time, and half as far again downwards, to about 1e-12.
"""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from consolnb._checks import Array
from consolnb._numerics.history import History

Complex: TypeAlias = NDArray[np.complex128]

# s. A shorter time since a jump counts as its instant.
INSTANT = 1e-30

_NODES, _RANGE, _ANGLE = 34, 20, 0.995
_HALF_WIDTH = math.acosh(
    ((math.pi - 2 * _ANGLE) * _RANGE + 4 * _ANGLE - math.pi)
    / ((4 * _ANGLE - math.pi) * math.sin(_ANGLE))
)
_SIZE = (4 * math.pi * _ANGLE - math.pi**2) * _NODES / _HALF_WIDTH
_PHASES = 1j * (np.arange(_NODES) + 0.5) * _HALF_WIDTH / _NODES - _ANGLE
# For times up to 1 s. The lower half of the contour mirrors the upper.
_POINTS = _SIZE * (1 + np.sin(_PHASES))
_STEP_WEIGHTS = _SIZE * np.cos(_PHASES) * _HALF_WIDTH / _NODES / math.pi / _POINTS


def contour(decade: int) -> Complex:
    """The values of s (1/s) that serve times up to 10**decade s."""
    return np.asarray(_POINTS / 10.0**decade)


def weights(history: History, times: Array) -> tuple[dict[int, Complex], Array]:
    """By decade, the weights of the transfer function's values at each time.

    The response is the real part of their products, summed, plus the instant response
    times the second array: the jumps that happen at exactly those times.
    """
    by_decade: dict[int, Complex] = {}
    instant = np.zeros(times.size)

    def add(
        rows: NDArray[np.bool_], since: Array, size: float, ramp: float | None
    ) -> None:
        """A step `since` ago, spread over the next `ramp`; None is an endless ramp."""
        lags, indices = since[rows], np.flatnonzero(rows)
        decades = np.ceil(np.log10(lags)).astype(int)
        for decade in np.unique(decades).tolist():
            s, here = contour(decade), decades == decade
            terms = _STEP_WEIGHTS * np.exp(s * (lags[here, None] - (ramp or 0)))
            if ramp is None:
                terms /= s
            elif ramp:
                terms *= np.expm1(s * ramp) / (s * ramp)
            if decade not in by_decade:
                by_decade[decade] = np.zeros((times.size, _NODES), complex)
            by_decade[decade][indices[here]] += size * terms

    for start, end, size in history.changes():
        since, length = times - start, end - start
        if length <= INSTANT:
            instant += size * ((since >= 0) & (since <= INSTANT))
            add(since > INSTANT, since, size, 0)
            continue
        # Long after a ramp, the difference of two endless ones would lose its digits.
        over = since >= 2 * length
        add(over, since, size, length)
        add(~over & (since > INSTANT), since, size / length, None)
        add(~over & (times - end > INSTANT), times - end, -size / length, None)
    return by_decade, instant
