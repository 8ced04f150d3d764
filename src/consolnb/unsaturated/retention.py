"""Retention curves: how suction and the degree of saturation go together."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Array, Range, Values, broadcast, check_fields, plain
from consolnb._numerics.roots import roots
from consolnb.ground.phases import FRACTION, VOID_RATIO

SATURATION = Range(above=0, at_most=1, hint=FRACTION)
OVEN_DRY = 1e6  # kPa
_KPA_AT_PF_0 = 0.1  # a centimetre of water, as Şeker rounds it

_RISES = "Otherwise suction would rise as the soil is wetted."
SUCTION = Range("kPa", at_least=0, hint="Suction is positive.")
_SHAPE = Range(above=0, hint=_RISES)


class Curve(ABC):
    """`residual` is the degree of saturation below which water cannot flow."""

    residual: float

    def suction(
        self, saturation: ArrayLike, void_ratio: ArrayLike | None = None
    ) -> Values:
        """Suction (kPa) at a degree of saturation, which is a fraction."""
        wetness, e = self._state("saturation", SATURATION, saturation, void_ratio)
        with np.errstate(all="ignore"):
            found = self._suction(wetness, e)
        if not np.isfinite(found).all():
            raise ValueError(
                f"saturation = {wetness[~np.isfinite(found)][0]:g} is drier than this "
                f"curve reaches. Its residual saturation is {self.residual:g}."
            )
        return plain(found)

    def saturation(
        self, suction: ArrayLike, void_ratio: ArrayLike | None = None
    ) -> Values:
        """The degree of saturation at a suction (kPa)."""
        with np.errstate(over="ignore"):
            state = self._state("suction", SUCTION, suction, void_ratio)
            return plain(self._saturation(*state))

    def saturation_slope(
        self, saturation: ArrayLike, void_ratio: ArrayLike | None = None
    ) -> Values:
        """Şeker's capacity s: the gain of saturation with strain, at one suction."""
        state = self._state("saturation", SATURATION, saturation, void_ratio)
        return plain(self._slope(*state))

    def _state(
        self, name: str, allowed: Range, value: ArrayLike, void_ratio: ArrayLike | None
    ) -> tuple[Array, ...]:
        e = self._void_ratio(void_ratio)
        return broadcast(**{name: allowed.array(name, value), "void_ratio": e})

    def _void_ratio(self, given: ArrayLike | None) -> Array:
        """Checked against the range in which the curve holds."""
        return VOID_RATIO.array("void_ratio", 1 if given is None else given)

    def _slope(self, saturation: Array, e: Array) -> Array:
        return 0 * saturation

    @abstractmethod
    def _suction(self, saturation: Array, e: Array) -> Array: ...

    @abstractmethod
    def _saturation(self, suction: Array, e: Array) -> Array:
        """Unchecked, and 1 where the suction is negative."""


@dataclass(frozen=True)
class Seker(Curve):
    """Şeker's (1983) curve: pF = psi0 ((1 − S)/S)^psi1, where ψ = 0.1 × 10^pF kPa.

    `psi0` is the pF at half saturation. With `e_ref`, compression below that void ratio
    raises the curve, by the strain to the power `psi2` (twice `psi1` unless given).
    It then holds only for void ratios up to `e_ref`, which is the default.

    >>> round(Seker(4.449, 0.24).suction(0.7), 1)
    426.9
    """

    psi0: float
    psi1: float
    psi2: float | None = None
    e_ref: float | None = None
    residual: float = 0.25

    def __post_init__(self) -> None:
        check_fields(
            self,
            "Seker",
            psi0=Range(above=0, at_most=20, hint="It is a pF, not a suction in kPa."),
            psi1=_SHAPE,
            psi2=Range(above=0),
            e_ref=VOID_RATIO,
            residual=Range(above=0, below=0.5, hint=FRACTION),
        )
        if self.psi2 is not None and self.e_ref is None:
            raise ValueError(
                "Seker: psi2 needs e_ref, the void ratio of the loose soil from which "
                "strain is counted."
            )

    @property
    def _exponent(self) -> float:
        return self.psi2 or 2 * self.psi1

    @property
    def _pivot(self) -> float:
        """The dryness at which compression leaves the curve where it is."""
        return float(self._dryness(self.residual))

    def _dryness(self, saturation: Values) -> Values:
        return ((1 - saturation) / saturation) ** self.psi1

    def _strain(self, e: Array) -> Array:
        if self.e_ref is None:
            return 0 * e
        return np.maximum(self.e_ref - e, 0) / (1 + self.e_ref)

    def _line(self, e: Array) -> tuple[Array, Array]:
        """The intercept and the slope of pF against ((1 − S)/S)^psi1, the dryness."""
        lift = self._strain(e) ** self._exponent / (self._pivot - 1)
        return lift * self._pivot, self.psi0 - lift

    def _void_ratio(self, given: ArrayLike | None) -> Array:
        e = super()._void_ratio(self.e_ref if given is None else given)
        if self.e_ref is not None and np.any(e > self.e_ref + 1e-9):
            raise ValueError(
                f"Seker: the void ratio reaches {e.max():.4g}, and the curve is not "
                f"defined above e_ref = {self.e_ref:g}. Give the e_ref of the loose "
                "soil, or none."
            )
        if np.any(self._line(e)[1] <= 0):
            raise ValueError(
                f"Seker: at a void ratio of {e.min():.4g}, suction would rise as the "
                f"soil is wetted. psi0 = {self.psi0:.4g} and psi1 = {self.psi1:.4g} "
                f"are too small for so much compression from e_ref = {self.e_ref:g}."
            )
        return e

    def _suction(self, saturation: Array, e: Array) -> Array:
        entry, slope = self._line(e)
        return np.asarray(
            _KPA_AT_PF_0 * 10 ** (entry + slope * self._dryness(saturation))
        )

    def _saturation(self, suction: Array, e: Array) -> Array:
        entry, slope = self._line(e)
        pF = np.log10(np.maximum(suction / _KPA_AT_PF_0, 1))
        return np.asarray(
            1 / (1 + (np.maximum(pF - entry, 0) / slope) ** (1 / self.psi1))
        )

    def _slope(self, saturation: Array, e: Array) -> Array:
        if self.e_ref is None:
            return 0 * saturation
        strain, dryness = self._strain(e), self._dryness(saturation)
        if self._exponent < 1 and not strain.all():
            raise ValueError(
                "Seker: the slope is infinite at e_ref. Give a lower void ratio."
            )
        by_strain = self._exponent * strain ** (self._exponent - 1)
        by_strain *= (self._pivot - dryness) / (self._pivot - 1)
        spread = saturation**2 * ((1 - saturation) / saturation) ** (1 - self.psi1)
        return np.asarray(by_strain * spread / self.psi1 / self._line(e)[1])


@dataclass(frozen=True)
class VanGenuchten(Curve):
    """van Genuchten's (1980) curve: Se = [1 + (alpha ψ)^n]^(1/n − 1).

    Se runs from 0 at the `residual` saturation to 1. `alpha` is in 1/kPa, which is 10.2
    times its value in 1/cm. The void ratio has no effect.

    >>> round(VanGenuchten(0.1, 2).saturation(10), 4)
    0.7071
    """

    alpha: float
    n: float
    residual: float = 0

    def __post_init__(self) -> None:
        check_fields(
            self,
            "VanGenuchten",
            alpha=Range("1/kPa", above=0),
            n=Range(above=1, hint=_RISES),
            residual=Range(at_least=0, below=1, hint=FRACTION),
        )

    def _suction(self, saturation: Array, e: Array) -> Array:
        mobile = np.maximum(saturation - self.residual, 0) / (1 - self.residual)
        power = mobile ** (self.n / (1 - self.n))
        return np.asarray((power - 1) ** (1 / self.n) / self.alpha)

    def _saturation(self, suction: Array, e: Array) -> Array:
        power = (self.alpha * np.maximum(suction, 0)) ** self.n
        mobile = (1 + power) ** (1 / self.n - 1)
        return np.asarray(1 - (1 - self.residual) * (1 - mobile))


@dataclass(frozen=True)
class FredlundXing(Curve):
    """Fredlund and Xing's (1994) curve: S = C / ln[e + (ψ/a)^n]^m, with `a` in kPa.

    The factor C bends the curve down beyond `residual_suction` (kPa), to reach zero at
    a million kPa. The void ratio has no effect.
    """

    a: float
    n: float
    m: float
    residual_suction: float = 1500
    residual: ClassVar[float] = 0  # type: ignore[misc]

    def __post_init__(self) -> None:
        size = Range("kPa", above=0)
        check_fields(
            self, "FredlundXing", a=size, n=_SHAPE, m=_SHAPE, residual_suction=size
        )

    def _suction(self, saturation: Array, e: Array) -> Array:
        def excess(suction: Array, wanted: Array) -> Array:
            return self._saturation(suction, e) - wanted

        return roots(excess, 0, OVEN_DRY, saturation)

    def _saturation(self, suction: Array, e: Array) -> Array:
        held = np.clip(suction, 0, OVEN_DRY)
        bend = np.log1p(held / self.residual_suction)
        factor = 1 - bend / np.log1p(OVEN_DRY / self.residual_suction)
        return np.asarray(factor / np.log(np.e + (held / self.a) ** self.n) ** self.m)
