"""The strain at each depth of one layer."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from consolnb._checks import LENGTH_NOISE, Array, count
from consolnb.ground.law import STRESS_NOISE, is_nonlinear
from consolnb.ground.layer import Layer
from consolnb.loads.change import LoadCase, Loading
from consolnb.settlement.quadrature import cut_at_zeros, sample

# kPa. Stands for zero stress, which quadrature may touch with a vanishing weight.
_NEARLY_ZERO = 1e-30
_MOST_SUBLAYERS = 100_000


@dataclass(frozen=True)
class Column:
    """One layer under a row of plan points.

    Depths z are shaped (depths,) if the points share them, or else (depths, points).
    Results are shaped (depths, points).
    """

    loading: Loading
    layer: Layer
    top: float
    bottom: float
    x: Array
    y: Array
    # Load cases, each at its greatest share, to stand in place of the whole loading.
    cases: tuple[LoadCase, ...] = ()

    @cached_property
    def floor(self) -> Array:
        """The depth above which a cut has removed the soil, under each point."""
        return self.loading.floor(self.x, self.y)

    @cached_property
    def edges(self) -> Array:
        """Depths that cut the layer into pieces where the stresses are smooth."""
        return self.cut_at(self.loading.levels | self.loading.water_tables)

    def cut_at(self, depths: Iterable[float]) -> Array:
        first, last = self.top + LENGTH_NOISE, self.bottom - LENGTH_NOISE
        inside = sorted(z for z in depths if first < z < last)
        return np.array([self.top, *inside, self.bottom])

    def pieces(self, depths: Iterable[float] = ()) -> list[tuple[float, float]]:
        """The top and bottom of each part, between the loads' levels and `depths`."""
        return [*pairwise(self.cut_at({*self.loading.levels, *depths}).tolist())]

    def slices(self, number: int, depths: Iterable[float] = ()) -> list[Array]:
        """For the hand method: the edges of so many equal slices in each piece."""
        number = count("sublayers", number, _MOST_SUBLAYERS)
        return [np.linspace(*ends, number + 1) for ends in self.pieces(depths)]

    def strain_edges(self) -> Array:
        """`edges` under each point, and the depths where the law changes branch."""
        edges, law = np.repeat(self.edges[:, None], self.x.size, axis=1), self.layer.law
        if is_nonlinear(law):
            z, _ = sample(self.edges)
            initial, final = self.stresses(z)
            edges = cut_at_zeros(edges, z, final - initial + STRESS_NOISE)
            for kink in law._kinks(initial):
                for stress in (initial, final):
                    edges = cut_at_zeros(edges, z, stress - kink - STRESS_NOISE)
        return edges

    def stresses(self, z: Array) -> tuple[Array, Array]:
        """Initial and final effective stress, kPa. Dug soil is left as it was."""
        depth = _by_point(z)
        initial = self.loading.profile.effective_stress(depth)
        where = depth, self.x, self.y
        peaks = [
            c.history.peak * (c.stress_change(*where) + c.suction) for c in self.cases
        ]
        change = sum(peaks) if peaks else self.loading.stress_change(*where)
        final = initial + np.where(depth < self.floor, 0, change)
        return np.broadcast_to(initial, final.shape), final

    def primary(self, z: Array) -> Array:
        if self.layer.law is None:
            return np.zeros((len(z), self.x.size))
        return self.strain(z, *self.stresses(z))

    def strain(self, z: Array, initial: Array, final: Array) -> Array:
        law = self.layer.law
        assert law is not None
        if is_nonlinear(law):
            self.refuse_stress_below(-STRESS_NOISE, z, initial, final)
            initial = np.maximum(initial, _NEARLY_ZERO)
            final = np.maximum(final, _NEARLY_ZERO)
        try:
            return np.asarray(law.strain(initial, final))
        except ValueError as error:
            raise ValueError(f"Layer {self.layer.name!r}: {error}") from None

    def immediate(self, z: Array) -> Array:
        """Hooke's law at constant volume, as in Steinbrenner's (1934) method."""
        if self.layer.Eu is None:
            return np.zeros((len(z), self.x.size))
        load, where = self.loading.applied, (_by_point(z), self.x, self.y)
        deviator = load.stress(*where) - load.mean_stress(*where)
        return np.where(where[0] < self.floor, 0, 1.5 * deviator / self.layer.Eu)

    def refuse_stress_below(
        self, least: float, z: Array, initial: Array, final: Array
    ) -> None:
        remedies = (
            "Give the soil more weight than water, or the profile a surcharge.",
            "The ground would lift. Place a cut at its floor with depth=, and if it is "
            "below the water table add the Drawdown that keeps it dry.",
        )
        for when, stress, remedy in zip(
            ("initial", "final"), (initial, final), remedies, strict=True
        ):
            if stress.min() <= least:
                depth = np.broadcast_to(_by_point(z), stress.shape).flat[
                    stress.argmin()
                ]
                raise ValueError(
                    f"Layer {self.layer.name!r}: a {type(self.layer.law).__name__} "
                    f"needs a positive effective stress, but the {when} one is "
                    f"{stress.min():.3g} kPa at {round(depth, 3):g} m. {remedy}"
                )


def columns_under(loading: Loading, x: Array, y: Array) -> list[Column]:
    """Each layer of the loaded profile, under a row of plan points."""
    return [Column(loading, *span, x, y) for span in loading.profile._spans]


def _by_point(z: Array) -> Array:
    return z.reshape(len(z), -1)
