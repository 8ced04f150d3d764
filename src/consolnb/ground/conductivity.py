"""The permeability of the ground as it lies, from whatever its layers say."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, fields
from enum import Enum, auto
from functools import cached_property
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from consolnb._checks import LENGTH_NOISE, Array, Mask
from consolnb._numerics.grid import even, middles
from consolnb.ground.layer import Layer
from consolnb.ground.profile import Profile

_SAND, _CLAY = 1e-4, 1e-9  # m/s, assumed
_LEAST_DRAINED = 1e-7  # m/s
_USUAL_MV = 2e-4  # 1/kPa
_LEAST_STRESS = 10  # kPa. The mv of a LogLaw has no limit at a free surface.
_DECISIVE = 1000  # a ratio of k that an error in an assumed value cannot reverse
_BESIDE = 1e-7  # m


class Source(Enum):
    """Where the k of a layer comes from. The last three are assumptions."""

    K = auto()
    CV = auto()
    CV_WITHOUT_LAW = auto()
    DRAINED = auto()
    NOTHING = auto()

    @property
    def assumed(self) -> bool:
        return self not in (Source.K, Source.CV)


def _mv(layer: Layer, stress: Array) -> Array:
    """The value that goes with cv, 1/kPa.

    For a LogLaw it is the tangent just past the preconsolidation stress, where cv is
    usually measured. mv jumps there, but k does not.
    """
    law, stress = layer.law, np.maximum(stress, _LEAST_STRESS)
    if law is None:
        return 0 * stress + _USUAL_MV
    return np.asarray(law.tangent(stress, law.preconsolidation(stress)))


def soil_of(layer: Layer) -> list[object]:
    """What two layers share if they are one soil, logged twice."""
    own = ("name", "thickness")
    return [getattr(layer, f.name) for f in fields(layer) if f.name not in own]


@dataclass(frozen=True)
class Conductivity:
    """k is the layer's own, or else cv mv γw, or else assumed. kh follows likewise.

    The mv of a LogLaw is taken at the preconsolidation stress of each depth, so the
    result does not depend on how the ground is divided into layers.
    """

    profile: Profile

    @cached_property
    def sources(self) -> list[Source]:
        return [self._source(layer) for layer in self.profile.layers]

    def _source(self, layer: Layer) -> Source:
        if layer.k:
            return Source.K
        if layer.cv and layer.law:
            k = layer.cv * _mv(layer, np.array(100.0)) * self.profile.gamma_w
            if not layer.drained or k >= _LEAST_DRAINED:
                return Source.CV
        if layer.drained:
            return Source.DRAINED
        return Source.CV_WITHOUT_LAW if layer.cv else Source.NOTHING

    def _index(self, z: Array) -> NDArray[np.intp]:
        return np.searchsorted(self.profile.boundaries[1:-1], z)

    def at(self, z: ArrayLike) -> Array:
        """kh and k (m/s), shaped (2, *z.shape). A boundary is in the upper layer."""
        depths = np.clip(np.asarray(z, float), 0, self.profile.boundaries[-1])
        found, owner = np.empty((2, *depths.shape)), self._index(depths)
        stress = np.asarray(self.profile.effective_stress(depths))
        for index in np.unique(owner):
            layer, here = self.profile.layers[index], owner == index
            storage = _mv(layer, stress[here]) * self.profile.gamma_w
            k = layer.k or (layer.cv * storage if layer.cv else self._guess(layer))
            kh = layer.kh or (layer.ch * storage if layer.ch else k)
            if self.sources[index] is Source.DRAINED:
                kh = k = layer.kh or _SAND
            found[0, here], found[1, here] = kh, k
        return found

    def _guess(self, layer: Layer) -> float:
        """For a layer that says nothing. If none does, all are alike."""
        granular = layer.strength and not (layer.strength.c or layer.strength._varies)
        return _SAND if granular and set(self.sources) != {Source.NOTHING} else _CLAY

    def either_side(self, z: ArrayLike) -> tuple[Array, Array]:
        """`at`, just above and just below."""
        return self.at(np.subtract(z, _BESIDE)), self.at(np.add(z, _BESIDE))

    def assumed(self, z: Array) -> Mask:
        return np.array([source.assumed for source in self.sources])[self._index(z)]

    def name(self, z: float) -> str:
        return self.profile.layers[int(self._index(np.array(z)))].name

    @cached_property
    def faces(self) -> Array:
        """The surface, the base, and each depth where k, kh or the weight jumps."""
        profile, base = self.profile, self.profile.boundaries[-1]
        z = np.array(profile.boundaries)
        z = z[(np.diff(z, prepend=0) > _BESIDE) & (z < base - _BESIDE)]
        gamma = np.array([layer.gamma for layer in profile.layers])
        heavier = gamma[self._index(z + _BESIDE)] != gamma[self._index(z - _BESIDE)]
        jumps = np.abs(np.log(np.divide(*self.either_side(z)))).max(axis=0) > 1e-5
        return np.array([0, *z[jumps | heavier], base])

    def slices(self, top: float, bottom: float = math.inf) -> tuple[Array, Array]:
        """The middles and thicknesses (m) of thin slices, for sums over depth."""
        edges = even(np.clip(self.faces, top, bottom), 1000)
        return middles(edges), np.diff(edges)

    def resistance(self, top: float, z: ArrayLike) -> Array:
        """The integral of dz/k from `top` down to each depth, s."""
        depths = np.maximum(np.asarray(z, float), top)
        edges = np.union1d(even(np.maximum(self.faces, top), 1000), depths)
        parts = np.diff(edges) / self.at(middles(edges))[1]
        return np.asarray(np.interp(depths, edges, np.append(0, parts.cumsum())))

    def between(self, top: float, bottom: float = math.inf) -> list[int]:
        """The indices of the layers that lie partly between two depths."""
        return [
            index
            for index, (upper, lower) in enumerate(pairwise(self.profile.boundaries))
            if upper < bottom - LENGTH_NOISE and lower > top + LENGTH_NOISE
        ]

    def require(self, top: float) -> None:
        """Refuse any layer below `top` that says too little for a field of flow."""
        for index in self.between(top):
            layer = self.profile.layers[index]
            if self.sources[index] is Source.NOTHING:
                raise ValueError(
                    f"Layer {layer.name!r} needs k, in m/s, for seepage. Or give it cv "
                    "and a law, or drained=True if it is a sand."
                )
            if layer.ch and layer.k and not layer.law:
                raise ValueError(
                    f"Layer {layer.name!r} needs kh for seepage, or a law with its ch."
                )

    def notes(self, top: float, bottom: float = math.inf) -> tuple[str, ...]:
        """How each k or kh that was not given was found."""
        found = []
        for index in self.between(top, bottom):
            layer, source = self.profile.layers[index], self.sources[index]
            ends = np.clip(self.profile.boundaries[index : index + 2], top, bottom)
            kh, k = (
                " to ".join(dict.fromkeys(f"{value:.2g}" for value in values)) + " m/s"
                for values in self.at(ends + np.array([_BESIDE, -_BESIDE]))
            )
            said = {
                Source.CV: [f"k = cv mv γw = {k}"],
                Source.CV_WITHOUT_LAW: [
                    f"it has cv but no law, so mv = {_USUAL_MV:g} /kPa is assumed, "
                    f"and k = {k}"
                ],
                Source.DRAINED: [f"it is drained and has no k, so {k} is assumed"],
            }.get(source, [])
            if layer.ch and source is not Source.DRAINED:
                said.append(f"kh = ch mv γw = {kh}")
            if said:
                found.append(f"Layer {layer.name!r}: {', and '.join(said)}.")
        return tuple(dict.fromkeys(found))

    def doubts(self, top: float, bottom: float = math.inf) -> tuple[str, ...]:
        """Where an assumed k decides how two soils share the loss of head."""
        found: dict[str, str] = {}
        for index, other in self._rivals(self.between(top, bottom)):
            name, rival = (self.profile.layers[i].name for i in (index, other))
            taken = f"of the same order as that of {rival!r}"
            if self.sources[index] is Source.NOTHING:
                taken = f"equal to that of {rival!r}"
                if set(self.sources) != {Source.NOTHING}:
                    taken = f"{self._guess(self.profile.layers[index]):g} m/s"
            found.setdefault(
                name,
                f"Layer {name!r} has no k, and the result depends on it. It is assumed "
                f"to be {taken}. Give it k, or cv and a law.",
            )
        return tuple(found.values())

    def _rivals(self, indices: list[int]) -> Iterator[tuple[int, int]]:
        layers, sources = self.profile.layers, self.sources
        k = np.log(self.at(middles(np.array(self.profile.boundaries)))[1])
        for pair in combinations(indices, 2):
            close = abs(k[pair[0]] - k[pair[1]]) < math.log(_DECISIVE)
            for one, other in (pair, pair[::-1]):
                matters = {
                    Source.NOTHING: True,
                    Source.CV_WITHOUT_LAW: close,
                    # Sands with a clay between them do not share a loss of head.
                    Source.DRAINED: close and abs(one - other) == 1,
                }.get(sources[one])
                if matters and soil_of(layers[one]) != soil_of(layers[other]):
                    yield one, other
                    break
