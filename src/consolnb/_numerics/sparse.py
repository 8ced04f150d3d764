"""A sparse matrix that is filled and factorised many times on one pattern."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import scipy
from numpy.typing import NDArray

from consolnb._checks import Array

Sparse: TypeAlias = Any
Indices: TypeAlias = NDArray[np.intp]
Solver: TypeAlias = Callable[[Array], Array]


class Pattern:
    """Where each value goes. Values at one place add, and an index of -1 drops one.

    It is faster than a `Dissection` on a line of elements, and swaps any rows it must.
    The order of elimination is found once. `pivoting` is how far a diagonal may fall
    below the rest of its column before rows are swapped, which spoils that order.
    """

    def __init__(
        self, rows: Indices, columns: Indices, size: int, pivoting: float
    ) -> None:
        self._pivoting = pivoting
        kept = (rows >= 0) & (columns >= 0)
        shape = scipy.sparse.csc_array(
            (np.ones(kept.sum()), (rows[kept], columns[kept])), (size, size)
        )
        dominant = shape + scipy.sparse.eye_array(size) * shape.sum()
        self._place = factorised(dominant.tocsc(), "MMD_AT_PLUS_A", 0).perm_c
        self._order = np.argsort(self._place)
        place = self._place.astype(np.intp)
        keys = np.where(kept, place[columns] * size + place[rows], size**2)
        keys, self._slot = np.unique(np.append(keys, size**2), return_inverse=True)
        self._slot = self._slot[:-1]
        self._columns, self._rows = np.divmod(keys[:-1], size)
        starts = np.searchsorted(self._columns, np.arange(size + 1))
        structure = self._rows.astype(np.intc), starts.astype(np.intc)
        ones = np.ones(self._rows.size)
        self._matrix = scipy.sparse.csc_array((ones, *structure), (size, size))

    def factorise(
        self, values: Array, row_scale: Array, column_scale: Array
    ) -> Solver | None:
        """None if singular. The scales multiply the rows and the columns."""
        row_scale, column_scale = row_scale[self._order], column_scale[self._order]
        summed = np.bincount(self._slot, values, self._rows.size + 1)[:-1]
        self._matrix.data = summed * row_scale[self._rows] * column_scale[self._columns]
        if not np.isfinite(self._matrix.data).all():
            return None
        try:
            factors = factorised(self._matrix, "NATURAL", self._pivoting)
        except RuntimeError:
            return None
        order, place = self._order, self._place
        return lambda b: (column_scale * factors.solve(row_scale * b[order]))[place]


def factorised(matrix: Sparse, order: Any, pivoting: float) -> Any:
    return scipy.sparse.linalg.splu(
        matrix, order, pivoting, options={"SymmetricMode": True}
    )
