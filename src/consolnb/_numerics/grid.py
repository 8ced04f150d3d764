"""Lines of a mesh, close together where the fields change fast."""

import math
from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise

import numpy as np

from consolnb._checks import LENGTH_NOISE, Array

# From 0 to 1, crowded at both ends.
_ALONG = 1 / (1 + np.exp(-np.sinh(np.linspace(-3.9, 3.9, 600))))
_ALONG[[0, -1]] = 0, 1
_MOST_UNKNOWNS = 300_000
_GROWTH = 0.24  # of an element, per unit of distance from a fine one


def refuse_size(unknowns: float) -> None:
    if unknowns > _MOST_UNKNOWNS:
        raise ValueError(
            f"The mesh would have about {unknowns:,.0f} unknowns. The most is "
            f"{_MOST_UNKNOWNS:,}, since memory grows faster than the mesh. Use fewer "
            "elements, or fewer layers."
        )


def middles(edges: Array) -> Array:
    return (edges[:-1] + edges[1:]) / 2


def _distinct(points: Iterable[float]) -> Array:
    ordered = np.unique(list(points))
    return np.asarray(ordered[np.append(True, np.diff(ordered) > LENGTH_NOISE)])


def spaced(start: float, end: float, density: Callable[[Array], Array]) -> Array:
    """Lines from `start` to `end`, as many to a unit of length as `density` says."""
    along = start + (end - start) * _ALONG
    count = np.append(0, np.cumsum(np.diff(along) * middles(density(along))))
    shares = np.linspace(0, count[-1], math.ceil(count[-1] - 1e-6 or 1) + 1)[1:-1]
    return np.array([start, *np.interp(shares, count, along), end])


def graded(sizes: Mapping[float, float], largest: float, fineness: float) -> Array:
    """Lines through each given point, with elements of the given size beside it."""
    points, least = np.array(list(sizes.items())).T

    def density(along: Array) -> Array:
        size = np.min(least + _GROWTH * np.abs(along[:, None] - points), axis=1)
        return np.asarray(fineness / np.minimum(size, largest))

    parts = (spaced(*ends, density)[1:] for ends in pairwise(_distinct(points)))
    return np.concatenate([points.min(keepdims=True), *parts])


def even(points: Iterable[float], number: int) -> Array:
    """About `number` equal elements, with a line through each point."""
    edges = _distinct(points)
    counts = np.maximum(np.round(np.diff(edges) / np.ptp(edges) * number), 1).astype(
        int
    )
    parts = (
        np.linspace(*ends, n + 1)[:-1]
        for ends, n in zip(pairwise(edges), counts, strict=True)
    )
    return np.append(np.concatenate(list(parts)), edges[-1])
