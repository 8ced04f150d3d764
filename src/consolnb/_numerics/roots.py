"""Many roots at once."""

from collections.abc import Callable

import numpy as np

from consolnb._checks import Array, Values


def roots(
    function: Callable[..., Array], low: Values, high: Values, *given: Array
) -> Array:
    """Of function(x, *given), element by element. NaN where the sign never changes."""
    from scipy.optimize.elementwise import find_root  # slow to import

    return np.asarray(find_root(function, (low, high), args=given).x)
