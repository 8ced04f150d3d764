"""A grid of vertical drains, and the unit cell of soil round each."""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Range, Values, check_fields, check_flag, plain, warn
from consolnb._numerics.history import TIME
from consolnb.ground.column_grid import cell_ratio
from consolnb.ground.layer import CONSOLIDATION_RATE
from consolnb.ground.time_scales import TimeScales

_LEAST_CELL = 1.01  # drain diameters; closer, F is lost in rounding


@dataclass(frozen=True)
class Drains:
    """Vertical drains on a grid, in Barron's (1948) and Hansbo's (1981) unit cell.

    The soil of a cell strains equally at every radius. The drains neither stiffen
    the ground nor carry load, and they discharge at the surface.

    Parameters
    ----------
    spacing, diameter
        Centre to centre, and of one drain, in m. See `band_diameter` for a band.
    pattern
        "triangular" or "square".
    length
        Depth of the tips, m. None is the whole profile.
    smear_ratio, permeability_ratio
        Diameter of the disturbed zone over that of the drain, and horizontal
        permeability of the intact soil over that of the disturbed. Smear needs both.
    discharge
        Flow along one drain at unit gradient, m³/s.
    vacuum
        Suction in the drains, kPa.
    membrane
        True seals the surface, so that a drained surface has the vacuum too. False
        keeps the vacuum in the drains, as when each is piped to the pumps.
    start
        The date (s) from which the drains work.
    short_form
        True takes F = ln(n/s) + (kh/ks) ln s − 3/4, as in a hand calculation. For an
        ideal drain that is 1 % low at n = 15, and 11 % low at n = 4.5.

    Examples
    --------
    >>> import consolnb as cn
    >>> drains = cn.Drains(spacing=4, diameter=1, pattern="square")
    >>> round(drains.cell_diameter, 2), round(drains.resistance, 3)
    (4.51, 0.847)
    """

    spacing: float
    diameter: float
    pattern: str = "triangular"
    length: float | None = None
    smear_ratio: float = 1
    permeability_ratio: float = 1
    discharge: float = math.inf
    vacuum: float = 0
    _: KW_ONLY
    short_form: bool = False
    start: float = 0
    membrane: bool = True

    def __post_init__(self) -> None:
        in_metres = "Give it in m."
        check_fields(
            self,
            "Drains",
            spacing=Range("m", above=0, usual=(0, 30), hint=in_metres),
            diameter=Range("m", above=0, usual=(0, 3), hint=in_metres),
            length=Range("m", above=0),
            smear_ratio=Range(at_least=1, hint="It is ds/dw."),
            permeability_ratio=Range(
                at_least=1, usual=(1, 50), hint="It is kh/ks, intact over disturbed."
            ),
            vacuum=Range(
                "kPa", at_least=0, at_most=101.325, hint="Give a suction as positive."
            ),
            discharge=Range("m³/s", above=0, infinite=True),
            start=TIME,
        )
        if math.isfinite(self.discharge):
            per_second = "Give it in m³/s: 100 m³/year is 100 / year."
            Range("m³/s", usual=(0, 0.1), hint=per_second).number(
                "Drains: discharge", self.discharge
            )
        check_flag("Drains: short_form", self.short_form)
        check_flag("Drains: membrane", self.membrane)
        if not (self.membrane or self.vacuum):
            raise ValueError("Drains: membrane=False is given, but there is no vacuum.")
        cell_ratio("Drains", self.pattern)
        if self.spacing < _LEAST_CELL * self.diameter:
            raise ValueError(
                f"Drains: spacing = {self.spacing:g} m must be greater than diameter "
                f"= {self.diameter:g} m, or the drains overlap. Give both in m."
            )
        if self.smear_ratio > self.spacing_ratio:
            raise ValueError(
                f"Drains: smear_ratio must be at most {self.spacing_ratio:.3g}, where "
                f"the disturbed zone fills the cell; got {self.smear_ratio:g}."
            )
        if self.resistance <= 0:
            raise ValueError(
                f"Drains: short_form gives F = {self.resistance:.2g} at n = "
                f"{self.spacing_ratio:.3g}. Use short_form=False for drains so close."
            )
        if self._idle_smear:
            warn(self._idle_smear)

    @property
    def _idle_smear(self) -> str:
        """A message if only one of the two smear ratios is above 1."""
        if (self.smear_ratio > 1) == (self.permeability_ratio > 1):
            return ""
        given, missing = "smear_ratio", "permeability_ratio"
        if self.permeability_ratio > 1:
            given, missing = missing, given
        return (
            f"{given} = {getattr(self, given):g} has no effect while {missing} is 1, "
            "so there is no smear. Give both; each is often 2 to 4."
        )

    @staticmethod
    def band_diameter(width: float, thickness: float) -> float:
        """Diameter (m) of the round drain with a band's perimeter (Hansbo, 1979).

        >>> round(Drains.band_diameter(0.1, 0.004), 4)
        0.0662
        """
        size = Range("m", above=0, usual=(0, 0.5), hint="Give it in m.")
        sides = size.number("width", width) + size.number("thickness", thickness)
        return 2 * sides / math.pi

    @property
    def cell_diameter(self) -> float:
        """De, the diameter (m) of the cylinder of soil that one drain serves."""
        return cell_ratio("Drains", self.pattern) * self.spacing

    @property
    def spacing_ratio(self) -> float:
        """n, the diameter of the cell over that of the drain."""
        return self.cell_diameter / self.diameter

    @property
    def resistance(self) -> float:
        """F, the cell's resistance to radial flow: with smear, without the well's."""
        n, s, ratio = self.spacing_ratio, self.smear_ratio, self.permeability_ratio
        short = math.log(n / s) + ratio * math.log(s) - 3 / 4
        if self.short_form:
            return short
        intact = s**2 * (1 - s**2 / (4 * n**2))
        smeared = ratio * ((s**4 - 1) / (4 * n**2) - s**2 + 1)
        return (n**2 * short + intact + smeared) / (n**2 - 1)

    def radial_degree(self, times: ArrayLike, ch: float) -> Values:
        """Uh at `times` (s) after loading, for radial flow alone and `ch` in m²/s.

        It is zero until `start`. Well resistance depends on the ground, so only
        `consolidate` includes it.
        """
        if math.isfinite(self.discharge):
            raise ValueError(
                "radial_degree leaves out well resistance, but these drains have "
                f"discharge = {self.discharge:g} m³/s. Use consolidate."
            )
        elapsed = Range("s", at_least=0, infinite=True).array("times", times)
        rate = CONSOLIDATION_RATE.number("ch", ch) * self._uptake()
        # With no layer to go by, the water's path is the width of the cell.
        size = self.cell_diameter
        TimeScales(size, size**2 / float(ch), 1 / rate).check(times=elapsed)
        return plain(-np.expm1(-rate * np.maximum(elapsed - self.start, 0)))

    def _uptake(self, well: Values = 0) -> Values:
        """8 / (F De²), in 1/m²: times ch, it is the rate at which pressure decays."""
        return 8 / ((self.resistance + well) * self.cell_diameter**2)
