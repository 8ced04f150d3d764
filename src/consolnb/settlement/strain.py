"""The strain at each depth of one layer."""

from dataclasses import dataclass

import numpy as np

from consolnb._checks import Array
from consolnb.ground.laws import STRESS_NOISE, LogLaw
from consolnb.ground.layer import Layer
from consolnb.loads.change import Loading

# kPa. Stands for zero stress, which quadrature may touch with a vanishing weight.
_NEARLY_ZERO = 1e-30


@dataclass(frozen=True)
class Column:
    """One layer under a row of plan points. Arrays come out as (depths, points)."""

    loading: Loading
    layer: Layer
    top: float
    bottom: float
    x: Array
    y: Array

    @property
    def edges(self) -> Array:
        """Depths that cut the layer into pieces where the stresses are smooth."""
        # A break within rounding of a face would leave a sliver.
        inside = [
            z for z in self.loading.breaks if self.top + 1e-9 < z < self.bottom - 1e-9
        ]
        return np.array([self.top, *sorted(inside), self.bottom])

    def stresses(self, z: Array) -> tuple[Array, Array]:
        """Initial and final effective stress, kPa."""
        depth = z[:, None]
        initial = self.loading.profile.effective_stress(depth)
        return initial, initial + self.loading.stress_change(depth, self.x, self.y)

    def primary(self, z: Array) -> Array:
        law = self.layer.law
        if law is None:
            return np.zeros((z.size, self.x.size))
        initial, final = self.stresses(z)
        if isinstance(law, LogLaw):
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
            return np.zeros((z.size, self.x.size))
        load, where = self.loading.applied, (z[:, None], self.x, self.y)
        deviator = load.stress(*where) - load.mean_stress(*where)
        return np.asarray(1.5 * deviator / self.layer.Eu)

    def refuse_stress_below(
        self, least: float, z: Array, initial: Array, final: Array
    ) -> None:
        remedies = (
            "Give the soil more weight than water, or the profile a surcharge.",
            "A cut cannot remove more than the effective weight of the soil; "
            "place it at its floor with depth=.",
        )
        for when, stress, remedy in zip(
            ("initial", "final"), (initial, final), remedies, strict=True
        ):
            lowest = stress.min(axis=1)
            if lowest.min() <= least:
                raise ValueError(
                    f"Layer {self.layer.name!r}: a LogLaw needs a positive effective "
                    f"stress, but the {when} one is {lowest.min():.3g} kPa at "
                    f"{round(z[lowest.argmin()], 3):g} m. {remedy}"
                )
