"""What `settle` returns."""

from dataclasses import dataclass

import numpy as np

from consolnb._checks import Values
from consolnb._display import ShownAsTable
from consolnb.ground.layer import Layer


@dataclass(frozen=True, eq=False, repr=False)
class Parts:
    """Settlements in m, downwards positive: floats, or arrays shaped like x and y."""

    immediate: Values
    primary: Values
    secondary: Values

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    @property
    def total(self) -> Values:
        """Immediate, primary and secondary settlement together, m."""
        return self.immediate + self.primary + self.secondary


@dataclass(frozen=True, eq=False)
class LayerSettlement(Parts):
    """The shortening of the soil between depths `top` and `bottom` (m).

    `initial_stress` and `stress_change` are effective stresses (kPa) at mid-depth.
    `sublayers` holds the slices of the hand method, and is otherwise empty.
    """

    layer: Layer
    top: float
    bottom: float
    initial_stress: float
    stress_change: Values
    sublayers: tuple["LayerSettlement", ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Settlement(Parts, ShownAsTable):
    """The settlement of the surface at `x`, `y` (m), and each layer's share of it.

    `notes` holds every assumption and warning that the numbers rest on.
    """

    layers: tuple[LayerSettlement, ...]
    x: Values
    y: Values
    notes: tuple[str, ...]

    @property
    def differential(self) -> float:
        """Greatest minus least settlement among the points, m."""
        self._need_section("differential")
        return float(np.ptp(self.total))

    @property
    def steepest_slope(self) -> float:
        """Steepest slope (m/m) from each point to the next, in the order given.

        It includes any tilt of the whole, which angular distortion does not.
        """
        self._need_section("steepest_slope")
        if np.ndim(self.total) > 1:
            raise ValueError(
                f"steepest_slope needs a row of points; got shape {self.total.shape}."
            )
        spacing = np.hypot(np.diff(self.x), np.diff(self.y))
        if not spacing.all():
            raise ValueError(
                "steepest_slope needs distinct points; two neighbours coincide."
            )
        return float(np.max(np.abs(np.diff(self.total)) / spacing))

    def _need_section(self, name: str) -> None:
        if np.size(self.total) < 2:
            raise ValueError(
                f"{name} compares two or more points: give settle a list for x or y."
            )
