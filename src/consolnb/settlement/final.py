"""The final settlement of a site under a load."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import COORDINATE, Array, Range, broadcast, count, plain, warn
from consolnb.ground.laws import LogLaw
from consolnb.ground.layer import Layer
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load
from consolnb.loads.change import Loading
from consolnb.settlement import validity
from consolnb.settlement.quadrature import integrate
from consolnb.settlement.result import LayerSettlement, Settlement
from consolnb.settlement.strain import Column

_MOST_SUBLAYERS = 100_000
# Points integrated together share their refinement, so large groups waste work.
_POINTS_AT_ONCE = 64


def settle(
    profile: Profile,
    load: Load,
    x: ArrayLike = 0,
    y: ArrayLike = 0,
    sublayers: int | None = None,
    *,
    creep: tuple[float, float] | None = None,
) -> Settlement:
    """Settlement (m) of the surface once consolidation is over.

    Each depth strains as in an oedometer, under the stress that an elastic half-space
    would carry there. This holds well short of bearing failure, for flexible loads.
    Nothing below the profile settles. Layers with `Eu` add an immediate part.

    Parameters
    ----------
    x, y
        Plan position, m. Arrays give the settlement along a section or over a plan.
    sublayers
        None integrates over depth, to a relative error under 1e-4. A number is the
        hand method: that many equal slices per layer, each taken at its middle.
    creep
        The end of primary consolidation and the date of interest, in s since loading.
        Between them, layers with `Calpha` add a secondary part over their whole
        thickness, whatever the load.
    """
    loading = Loading(profile, load)
    xs, ys = broadcast(x=COORDINATE.array("x", x), y=COORDINATE.array("y", y))
    if not xs.size:
        raise ValueError("x and y must hold at least one point; got none.")
    if sublayers is not None:
        sublayers = count("sublayers", sublayers, _MOST_SUBLAYERS)
    decades = _creep_decades(creep, profile)
    notes = _method_notes(profile, sublayers, creep)

    rows, edges = [], profile.boundaries
    for layer, top, bottom in zip(profile.layers, edges, edges[1:], strict=False):
        column = Column(loading, layer, top, bottom, xs.ravel(), ys.ravel())
        if sublayers is None:
            rows.append(_integrated(column, decades, xs.shape))
            depths, thickness = validity.sample(column)
        else:
            rows.append(_sliced(column, decades, xs.shape, sublayers))
            _, depths, thickness = _slices(column, sublayers)
        for doubt in validity.doubts(column, depths, thickness, creeps=decades > 0):
            notes.append(f"Layer {layer.name!r}: {doubt}")
            warn(notes[-1])

    return Settlement(
        immediate=sum(row.immediate for row in rows),
        primary=sum(row.primary for row in rows),
        secondary=sum(row.secondary for row in rows),
        layers=tuple(rows),
        x=plain(xs.copy()),
        y=plain(ys.copy()),
        notes=tuple(notes),
    )


def _integrated(
    column: Column, decades: float, shape: tuple[int, ...]
) -> LayerSettlement:
    layer = column.layer
    immediate, primary = np.zeros((2, column.x.size))
    if layer.law or layer.Eu:
        validity.refuse_divergence(column)
    for start in range(0, column.x.size, _POINTS_AT_ONCE):
        some = slice(start, start + _POINTS_AT_ONCE)
        group = replace(column, x=column.x[some], y=column.y[some])
        if layer.Eu:
            immediate[some] = integrate(group.immediate, column.edges, layer.name)
        if layer.law:
            primary[some] = integrate(group.primary, column.edges, layer.name)
    return _whole_layer(column, immediate, primary, decades, shape)


def _slices(column: Column, number: int) -> tuple[Array, Array, Array]:
    """Edges, middles and thicknesses of equal slices."""
    edges = np.linspace(column.top, column.bottom, number + 1)
    return edges, (edges[:-1] + edges[1:]) / 2, np.diff(edges)


def _sliced(
    column: Column, decades: float, shape: tuple[int, ...], number: int
) -> LayerSettlement:
    edges, middles, thickness = _slices(column, number)
    initial, final = column.stresses(middles)
    if isinstance(column.layer.law, LogLaw):
        column.refuse_stress_below(0, middles, initial, final)
    immediate = column.immediate(middles) * thickness[:, None]
    primary = column.primary(middles) * thickness[:, None]
    slices = tuple(
        _row(column.layer, edges[i : i + 2], *values, decades=decades, shape=shape)
        for i, values in enumerate(zip(immediate, primary, initial, final, strict=True))
    )
    whole = _whole_layer(column, immediate.sum(0), primary.sum(0), decades, shape)
    return replace(whole, sublayers=slices)


def _whole_layer(
    column: Column,
    immediate: Array,
    primary: Array,
    decades: float,
    shape: tuple[int, ...],
) -> LayerSettlement:
    faces, middle, _ = _slices(column, 1)
    (initial,), (final,) = column.stresses(middle)
    return _row(column.layer, faces, immediate, primary, initial, final, decades, shape)


def _row(
    layer: Layer,
    faces: Array,
    immediate: Array,
    primary: Array,
    initial: Array,
    final: Array,
    decades: float,
    shape: tuple[int, ...],
) -> LayerSettlement:
    top, bottom = faces.tolist()
    secondary = _creep_rate(layer) * decades * (bottom - top)
    return LayerSettlement(
        immediate=plain(immediate.reshape(shape)),
        primary=plain(primary.reshape(shape)),
        secondary=plain(np.full(shape, secondary)),
        layer=layer,
        top=top,
        bottom=bottom,
        initial_stress=initial.item(),
        stress_change=plain((final - initial).reshape(shape)),
    )


def _creep_rate(layer: Layer) -> float:
    """Strain per tenfold of time."""
    law = layer.law
    return law.Calpha / (1 + law.e0) if isinstance(law, LogLaw) else 0.0


def _creep_decades(creep: tuple[float, float] | None, profile: Profile) -> float:
    if creep is None:
        return 0.0
    times = Range("s", above=0).array("creep", creep)
    if times.shape != (2,) or times[1] < times[0]:
        raise ValueError(
            "creep must be two times in s, the end of primary consolidation and a "
            f"later date; got {creep!r}."
        )
    if not any(map(_creep_rate, profile.layers)):
        raise ValueError("creep is given, but no layer has a LogLaw with Calpha.")
    return math.log10(times[1] / times[0])


def _method_notes(
    profile: Profile, sublayers: int | None, creep: tuple[float, float] | None
) -> list[str]:
    notes = ["Strain is integrated over depth."]
    if sublayers is not None:
        plural = "s" if sublayers > 1 else ""
        notes = [f"Hand method, {sublayers} sublayer{plural} per layer."]
    if creep is None and any(map(_creep_rate, profile.layers)):
        notes.append("Creep is left out: give creep=(start, end) to add it.")
    return notes
