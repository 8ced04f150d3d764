"""Lines of a mesh, close together where the fields change fast."""

import math
from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np

from consolnb._checks import LENGTH_NOISE, Array

# From 0 to 1, crowded at both ends.
_ALONG = 1 / (1 + np.exp(-np.sinh(np.linspace(-3.9, 3.9, 600))))
_ALONG[[0, -1]] = 0, 1


def middles(edges: Array) -> Array:
    return (edges[:-1] + edges[1:]) / 2


def _distinct(points: Iterable[float]) -> Array:
    ordered = np.unique(list(points))
    return np.asarray(ordered[np.append(True, np.diff(ordered) > LENGTH_NOISE)])


def graded(
    sizes: Mapping[float, float], largest: float, fineness: float, growth: float = 0.24
) -> Array:
    """Lines through each given point, with elements of the given size beside it.

    Their size grows by `growth` for each unit of distance from such a point.
    """
    points, least = np.array(list(sizes.items())).T
    lines = [points.min(keepdims=True)]
    for start, end in pairwise(_distinct(points)):
        along = start + (end - start) * _ALONG
        size = np.min(least + growth * np.abs(along[:, None] - points), axis=1)
        density = fineness / np.minimum(size, largest)
        count = np.append(
            0, np.cumsum(np.diff(along) * (density[1:] + density[:-1]) / 2)
        )
        shares = np.linspace(0, count[-1], math.ceil(count[-1] - 1e-6 or 1) + 1)[1:-1]
        lines += [np.interp(shares, count, along), np.array([end])]
    return np.concatenate(lines)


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
