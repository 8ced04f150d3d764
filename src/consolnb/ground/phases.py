"""Phase relations: the shares of solid, water and air in a soil."""

from dataclasses import dataclass

import numpy as np

from consolnb._checks import WATER_WEIGHT, Range, warn

FRACTION = "Give a fraction, not a percentage."
_WEIGHT = Range("kN/m³", above=0, usual=(1, 30), hint="Give a unit weight in kN/m³.")
_SPECIFIC_GRAVITY = Range(above=1, usual=(1, 6), hint="Gs is γs / γw, about 2.7.")
VOID_RATIO = Range(above=0, usual=(0, 15), hint="It is voids over grains, about 1.")
_RANGES = {
    "e": VOID_RATIO,
    "n": Range(above=0, below=1, hint=FRACTION),
    "w": Range(at_least=0, usual=(0, 10), hint=FRACTION),
    "Sr": Range(at_least=0, at_most=1, hint=FRACTION),
    "gamma": _WEIGHT,
    "gamma_dry": _WEIGHT,
}
# Rounded laboratory values of a saturated soil often give a little over 100 %.
_MOST_SATURATION = 1.05


@dataclass(frozen=True)
class Phases:
    """The state of a soil. Ratios are fractions; unit weights are in kN/m³."""

    Gs: float
    e: float
    n: float
    w: float
    Sr: float
    gamma: float
    gamma_dry: float
    gamma_sat: float
    gamma_buoyant: float


def phases(
    Gs: float,
    *,
    e: float | None = None,
    n: float | None = None,
    w: float | None = None,
    Sr: float | None = None,
    gamma: float | None = None,
    gamma_dry: float | None = None,
    gamma_w: float = 9.81,
) -> Phases:
    """Find every phase quantity from Gs and any two independent others.

    Gs is the specific gravity of the grains. Void ratio `e`, porosity `n`, water
    content `w` and saturation `Sr` are fractions; unit weights are in kN/m³.

    >>> round(phases(2.7, w=0.26, Sr=1).e, 3)
    0.702
    """
    Gs = _SPECIFIC_GRAVITY.number("phases: Gs", Gs)
    gamma_w = WATER_WEIGHT.number("phases: gamma_w", gamma_w)
    given = {
        name: allowed.number(f"phases: {name}", value)
        for (name, allowed), value in zip(
            _RANGES.items(), (e, n, w, Sr, gamma, gamma_dry), strict=True
        )
        if value is not None
    }
    stated = ", ".join(f"{name} = {value:g}" for name, value in given.items())
    if len(given) != 2:
        raise ValueError(
            f"phases: give exactly two of {', '.join(_RANGES)}; got {stated or 'none'}."
        )
    rows = np.array([_equation(*item, Gs, gamma_w) for item in given.items()])
    if np.linalg.matrix_rank(rows[:, :2]) < 2:
        raise ValueError(
            f"phases: {stated} are not independent; replace one with another quantity."
        )
    pores, water = np.linalg.solve(rows[:, :2], rows[:, 2]).tolist()
    if not (0 < pores < 1 and -1e-12 <= water <= _MOST_SATURATION * pores):
        raise ValueError(
            f"phases: no soil has {stated} and Gs = {Gs:g}: pores would be "
            f"{pores:.1%} of its volume and water {water:.1%}. {FRACTION}"
        )
    if water > pores + 1e-12:
        warn(f"phases: {stated} give Sr = {water / pores:.3f}; check the measurements.")
    solids = Gs * (1 - pores)
    return Phases(
        Gs=Gs,
        e=pores / (1 - pores),
        n=pores,
        w=water / solids,
        Sr=water / pores,
        gamma=gamma_w * (solids + water),
        gamma_dry=gamma_w * solids,
        gamma_sat=gamma_w * (solids + pores),
        gamma_buoyant=gamma_w * (solids + pores - 1),
    )


def _equation(
    name: str, value: float, Gs: float, gamma_w: float
) -> tuple[float, float, float]:
    """Each definition is linear in the volumes: a · pores + b · water = c."""
    return {
        "e": (1 + value, 0.0, value),
        "n": (1.0, 0.0, value),
        "w": (value * Gs, 1.0, value * Gs),
        "Sr": (-value, 1.0, 0.0),
        "gamma": (Gs, -1.0, Gs - value / gamma_w),
        "gamma_dry": (Gs, 0.0, Gs - value / gamma_w),
    }[name]
