"""The bearing capacity of a shallow foundation on untreated ground."""

import math
from dataclasses import dataclass

from consolnb._checks import DEPTH, Range
from consolnb._display import ShownAsTable
from consolnb.ground.laws import Strength, check_uniform

STRESS = Range("kPa", at_least=0)
_WIDTH = Range("m", above=0, usual=(0, 500), hint="Give it in m.")


@dataclass(frozen=True, repr=False)
class Bearing(ShownAsTable):
    """A `net` ultimate pressure over the `overburden` at founding level, in kPa."""

    net: float
    overburden: float
    notes: tuple[str, ...] = ()

    @property
    def ultimate(self) -> float:
        return self.net + self.overburden

    def allowable(self, factor: float = 3) -> float:
        """The pressure (kPa) that leaves this factor of safety on the net capacity."""
        return self.net / Range(at_least=1).number("factor", factor) + self.overburden


def sides(width: float, length: float) -> tuple[float, float]:
    """The shorter and the longer, m. A strip is infinitely long."""
    width = _WIDTH.number("width", width)
    length = Range("m", above=0, infinite=True).number("length", length)
    return min(width, length), max(width, length)


def bearing_cpt(qc: float, kc: float, overburden: float = 0) -> Bearing:
    """From the mean cone resistance `qc` (kPa) under the base, and a bearing factor.

    `kc` is about 0.1 to 0.4; take it from your code, for the soil and the embedment.
    """
    resistance = Range("kPa", above=0, usual=(50, math.inf), hint="Give it in kPa.")
    factor = Range(above=0, at_most=1).number("kc", kc)
    return Bearing(
        factor * resistance.number("qc", qc), STRESS.number("overburden", overburden)
    )


def bearing_c_phi(
    strength: Strength,
    gamma: float,
    width: float,
    length: float = math.inf,
    depth: float = 0,
) -> Bearing:
    """From c and φ, for a central, vertical load on one soil. Lengths are in m.

    `gamma` (kN/m³) is buoyant for a drained check below the water table. Nq and Nc
    are Prandtl's and Reissner's, Nγ = 2 (Nq - 1) tan φ, and the shape factors are
    1 + 0.2 B/L on cohesion and 1 - 0.2 B/L on weight.
    """
    check_uniform("strength", strength)
    phi = math.radians(Range("degrees", at_most=50).number("phi", strength.phi))
    gamma = Range("kN/m³", at_least=0, usual=(0, 30)).number("gamma", gamma)
    width, length = sides(width, length)
    overburden = gamma * DEPTH.number("depth", depth)
    tangent, shape = math.tan(phi), 0.2 * width / length
    log_Nq = math.pi * tangent + 2 * math.asinh(tangent)
    Nc = math.expm1(log_Nq) / tangent if phi else 2 + math.pi
    weight = (1 - shape) * gamma * width * tangent
    return Bearing(
        Nc * (tangent * (weight + overburden) + (1 + shape) * strength.c), overburden
    )
