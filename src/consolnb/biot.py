"""Two closed forms of Biot's (1941) theory, in which the pore pressure first rises.

Water and grains are incompressible. T = cv t / a², with cv = k / (γw mv) as in an
oedometer, and nu is the drained Poisson's ratio, from 0 to 0.5. Results are right to
1e-10, and are shaped like T.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Range, Values, broadcast, plain
from consolnb._numerics.history import History
from consolnb.consolidation import laplace
from consolnb.consolidation.laplace import Complex

__all__ = ["cryer", "mandel"]

# Nothing is left by then, and later the transforms would cancel.
_OVER = 30


def mandel(T: ArrayLike, nu: ArrayLike) -> Values:
    """Pressure at the centre of Mandel's (1953) slab, over its initial value.

    The slab is 2a wide, in plane strain, squeezed between smooth rigid plates, and
    drains at its free sides. The initial pressure is half of the mean applied stress.

    >>> round(mandel(0.1, nu=0), 4)
    1.1518
    """

    def transfer(root: Complex, coupling: Values) -> Complex:
        sech = 2 * np.exp(-root) / (1 + np.exp(-2 * root))
        return np.asarray((1 - sech) / (1 - coupling / 2 * np.tanh(root) / root))

    return _inverted(transfer, T, nu)


def cryer(T: ArrayLike, nu: ArrayLike) -> Values:
    """Pressure at the centre of Cryer's (1963) sphere, over the applied pressure.

    The sphere has a radius a, is pressed all round, and drains at its surface.

    >>> round(cryer(0.1, nu=0), 4)
    1.4755
    """

    def transfer(root: Complex, coupling: Values) -> Complex:
        cosech = -2 * np.exp(-root) / np.expm1(-2 * root)
        shell = (root / np.tanh(root) - 1) / root**2
        return np.asarray((1 - root * cosech) / (1 - 2 * coupling * shell))

    return _inverted(transfer, T, nu)


def _inverted(
    transfer: Callable[[Complex, Values], Complex], T: ArrayLike, nu: ArrayLike
) -> Values:
    time, ratio = broadcast(
        T=Range(at_least=0, infinite=True).array("T", T),
        nu=Range(at_least=0, at_most=0.5).array("nu", nu),
    )
    coupling = ((1 - 2 * ratio) / (1 - ratio)).reshape(-1, 1)
    step = History.checked("history", None)
    by_decade, found = laplace.weights(step, np.minimum(time, _OVER).ravel())
    for decade, weights in by_decade.items():
        root = np.sqrt(laplace.contour(decade))
        found += np.sum(weights * transfer(root, coupling), axis=1).real
    return plain(np.where(time < _OVER, np.maximum(found.reshape(time.shape), 0), 0))
