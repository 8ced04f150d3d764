"""The problems. Each draws its data, and is solved with the package."""

import math
import random
from collections.abc import Callable
from typing import NamedTuple

from consolnb import columns, seepage, terzaghi, unsaturated
from consolnb.drains import Drains
from consolnb.ground.laws import LogLaw
from consolnb.ground.layer import Layer
from consolnb.ground.profile import Profile
from consolnb.loads.shapes import Rectangle, Uniform
from consolnb.settlement.final import settle
from consolnb.units import day, minute, mm, year


class Problem(NamedTuple):
    statement: str
    answers: dict[str, float]  # by the question, which names the unit


class Draw:
    """Round numbers from a seed, the same on any machine and version of Python."""

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def __call__(self, low: float, high: float, step: float) -> float:
        choices = round((high - low) / step) + 1
        return round(low + step * int(self._random() * choices), 10)


def _stresses(draw: Draw) -> Problem:
    q = draw(60, 200, 10)
    width, length, z = draw(4, 10, 1), draw(12, 30, 2), draw(3, 9, 0.5)
    raft = Rectangle(q, width, length)
    at_corner = raft.stress(z, width / 2, length / 2)
    return Problem(
        f"A flexible raft, {width:g} m by {length:g} m, presses with {q:g} kPa. Find "
        f"the vertical stress that it adds {z:g} m down.",
        {
            "By the 2:1 rule (kPa)": q * width * length / ((width + z) * (length + z)),
            "By Boussinesq, under the centre (kPa)": raft.stress(z),
            "By Boussinesq, under a corner (kPa)": at_corner,
        },
    )


def _settlement(draw: Draw) -> Problem:
    sand, clay = draw(2, 5, 0.5), draw(3, 8, 0.5)
    q, e0 = draw(70, 150, 5), draw(1, 2, 0.05)
    gamma = round(9.81 * (2.7 + e0) / (1 + e0), 1)
    law = LogLaw(
        e0, draw(0.3, 0.6, 0.02), draw(0.04, 0.08, 0.01), ocr=draw(1.2, 1.7, 0.1)
    )
    site = Profile(
        [Layer("sand", sand, 19), Layer("clay", clay, gamma, law)], water_depth=1
    )
    initial = site.effective_stress(sand + clay / 2)
    final = settle(site, Uniform(q), sublayers=1).total
    return Problem(
        f"{sand:g} m of sand (γ = 19 kN/m³) lie on {clay:g} m of clay, with water 1 m "
        f"down. The clay has γ = {gamma:g} kN/m³, e₀ = {law.e0:g}, Cc = {law.Cc:g}, Cs "
        f"= {law.Cs:g} and OCR = {law.ocr:g}. A wide fill adds {q:g} kPa. Treat the "
        "clay as one sublayer, and the sand as rigid.",
        {
            "σ′ in the middle of the clay, before the fill (kPa)": initial,
            "The preconsolidation stress there (kPa)": law.preconsolidation(initial),
            "The final settlement (mm)": final / mm,
        },
    )


def _time(draw: Draw) -> Problem:
    height, t50, clay = draw(18, 25, 1), draw(3, 9, 0.5), draw(3, 6, 0.5)
    final, wait = draw(200, 800, 10), draw(0.5, 2, 0.25)
    cv = terzaghi.time_factor(0.5) * (height * mm / 2) ** 2 / (t50 * minute)
    degree = terzaghi.degree(cv * wait * year / clay**2)
    return Problem(
        f"A specimen {height:g} mm thick, drained at both faces, is half consolidated "
        f"after {t50:g} minutes. It comes from {clay:g} m of clay on rock, drained on "
        f"top, which will settle by {final:g} mm under a load applied at once.",
        {
            "cv (m²/year)": cv * year,
            "The time to 90 % (years)": terzaghi.time_factor(0.9) * clay**2 / cv / year,
            f"The settlement after {12 * wait:g} months (mm)": final * degree,
        },
    )


def _drains(draw: Draw) -> Problem:
    spacing, diameter, ch = draw(1, 2, 0.05), draw(50, 70, 2), draw(2, 6, 0.25)
    drains = Drains(spacing, diameter * mm)
    t90 = math.log(10) * drains.resistance * drains.cell_diameter**2 / (8 * ch / year)
    return Problem(
        f"Drains {diameter:g} mm in equivalent diameter stand {spacing:g} m apart on a "
        f"triangular grid, in clay with ch = {ch:g} m²/year. Ignore smear, well "
        "resistance and vertical flow.",
        {
            "The diameter of one drain's cell (m)": drains.cell_diameter,
            "Barron's F": drains.resistance,
            "The time to 90 % (days)": t90 / day,
        },
    )


def _columns(draw: Draw) -> Problem:
    diameter, spacing = draw(0.6, 1, 0.05), draw(1.6, 2.6, 0.1)
    phi, before = draw(37, 45, 1), draw(100, 400, 10)
    ratio = columns.Grid(diameter, spacing, "square").area_ratio
    factor = columns.priebe_basic(ratio, phi)
    return Problem(
        f"A wide load would settle a clay by {before:g} mm. Stone columns {diameter:g} "
        f"m across, with φ = {phi:g}°, are put {spacing:g} m apart on a square grid. "
        "Take ν = 1/3.",
        {
            "The area ratio Ac/A": ratio,
            "Priebe's basic factor n₀": factor,
            "The settlement that it gives (mm)": before / factor,
        },
    )


def _unsaturated(draw: Draw) -> Problem:
    n, S = draw(0.3, 0.4, 0.01), draw(0.78, 0.9, 0.01)
    modulus, q = draw(6, 15, 0.5), draw(80, 240, 10)
    fill = 1 / (1000 * modulus), n, S
    return Problem(
        f"A fill has a porosity of {n:g}, a degree of saturation of {S:g} and Eoed = "
        f"{modulus:g} MPa. It takes {q:g} kPa with no drainage. Henry's coefficient is "
        "0.02, and the atmosphere is at 101.3 kPa.",
        {
            "Skempton's B for a small load": unsaturated.skempton_b(*fill, p_atm=101.3),
            "Hilf's pore pressure (kPa)": unsaturated.hilf(q, *fill, p_atm=101.3),
        },
    )


def _heave(draw: Draw) -> Problem:
    depth, gamma = draw(2, 5, 0.1), draw(18.5, 21, 0.5)
    head = round(depth * draw(1, 3, 0.1), 1)
    flow, critical = seepage.sheet_pile(head, depth, math.inf, 1e-4), gamma / 9.81 - 1
    return Problem(
        f"A strutted sheet pile stands {depth:g} m deep in a deep, level sand with γ = "
        f"{gamma:g} kN/m³. The water on one side is {head:g} m higher than on the "
        "other.",
        {
            "The exit gradient": flow.exit_gradient,
            "The factor of safety against boiling": critical / flow.exit_gradient,
            "That against lifting Terzaghi's prism": critical * depth / flow.prism_head,
        },
    )


TOPICS: dict[str, Callable[[Draw], Problem]] = {
    "stresses": _stresses,
    "settlement": _settlement,
    "time": _time,
    "drains": _drains,
    "columns": _columns,
    "unsaturated": _unsaturated,
    "heave": _heave,
}
