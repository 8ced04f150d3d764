"""Three methods that start from the stiffness of the stone."""

from dataclasses import replace

import numpy as np

from consolnb._checks import Range, Values, check_flag
from consolnb.columns.result import Improved, Improvement, improvement
from consolnb.columns.slices import Ground, Piece, sliced, total
from consolnb.ground.column_grid import Grid, passive
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load

_SETTLEMENT = Range("m", above=0, usual=(0, 5), hint="Give it in m.")


def homogenise(
    profile: Profile,
    load: Load,
    grid: Grid,
    x: float = 0,
    y: float = 0,
    sublayers: int | None = None,
) -> Improvement:
    """Settlement on the mean of the constrained moduli, weighted by area.

    The stone neither bulges nor yields, so under a wide load no method gives less. To
    average Young's moduli instead, give the stone `nu=0` and the soil `mv=1/E`.
    Arguments are as for `settle`.
    """
    return by_mean(sliced(profile, load, grid, x, y, sublayers))


def by_mean(ground: Ground) -> Improvement:
    a, Eoed = ground.grid.area_ratio, ground.grid.Eoed
    return improvement(
        "homogenised", ground, lambda piece: Improved(1 + a * (Eoed * piece.mv - 1), {})
    )


def balaam_booker(
    profile: Profile,
    load: Load,
    grid: Grid,
    x: float = 0,
    y: float = 0,
    sublayers: int | None = None,
    *,
    plastic: bool = True,
) -> Improvement:
    """Settlement of a cell under a smooth, rigid raft, after Balaam and Booker (1981).

    If `plastic`, the stone flows by Mohr and Coulomb's law, with dilatancy, wherever
    its stress passes that law; the soil stays elastic. That follows the idea of their
    1985 paper, in equations derived here. Slices pass no shear to each other. A layer's
    `steps` hold "F", the elastic radial strain of the column over its vertical strain.
    """
    check_flag("plastic", plastic)
    return by_cell(sliced(profile, load, grid, x, y, sublayers), plastic)


def by_cell(ground: Ground, plastic: bool) -> Improvement:
    name = f"Balaam–Booker, {'yielding' if plastic else 'elastic'}"
    return improvement(name, ground, lambda p: _cell(p, ground.grid, plastic))


def _lame(Eoed: Values, nu: float) -> tuple[Values, Values]:
    return Eoed * nu / (1 - nu), Eoed * (1 - 2 * nu) / (2 - 2 * nu)


def _cell(piece: Piece, grid: Grid, plastic: bool) -> Improved:
    a, Kp, zero = grid.area_ratio, passive(grid.phi), 0 * piece.mv
    lame, G = _lame(grid.Eoed + zero, grid.nu)
    soil_lame, soil_G = _lame(1 / piece.mv, piece.nu)
    # Each stress, as multiples of the vertical strain, the column's radial strain, and
    # its plastic vertical strain.
    dilatancy = passive(grid.psi)
    vertical = np.array([lame + 2 * G, 2 * lame, lame * dilatancy - lame - 2 * G])
    radial = np.array([lame, 2 * (lame + G), (lame + G) * dilatancy - lame])
    soil_vertical = np.array([1 / piece.mv, -2 * soil_lame * a / (1 - a), zero])
    soil_radial = np.array(
        [soil_lame, -2 * ((soil_lame + soil_G) * a + soil_G) / (1 - a), zero]
    )
    yield_function = vertical - Kp * radial

    def per_unit_load(last_condition: Values) -> Values:
        rows = [
            a * vertical + (1 - a) * soil_vertical,
            radial - soil_radial,
            last_condition,
        ]
        return np.linalg.solve(np.transpose(rows, (2, 0, 1)), np.array([1.0, 0, 0])).T

    rates = elastic = per_unit_load([zero, zero, zero + 1])
    if plastic:
        approach = np.sum(yield_function * elastic, axis=0) * piece.q
        margin = (Kp * grid.K0 - 1) * piece.initial
        plastic_share = np.maximum(approach - margin, 0) / np.maximum(approach, 1e-30)
        rates = elastic + plastic_share * (per_unit_load(yield_function) - elastic)
    stress = np.sum(vertical * rates, axis=0) * piece.q
    return Improved(piece.mv / rates[0], {"F": -elastic[1] / elastic[0]}, stress)


def springs(
    profile: Profile,
    load: Load,
    grid: Grid,
    x: float = 0,
    y: float = 0,
    sublayers: int | None = None,
    *,
    untreated: float | None = None,
) -> Improvement:
    """Settlement by COPREC and SOFFONS: soil and columns as parallel springs.

    The soil's spring is the pressure over its settlement down to the tips. A column's
    is E over its length, or over 1.5 times the load's width if that is less.
    `untreated` (m) scales the soil to another estimate, such as Ménard's. A layer's
    `steps` hold "k_soil" and "k_column", in kN/m³.
    """
    ground = sliced(profile, load, grid, x, y, sublayers)
    if untreated is not None:
        given = _SETTLEMENT.number("untreated", untreated)
        if not total(ground.pieces):
            raise ValueError(f"A load of zero cannot cause untreated = {given:g} m.")
        scale = given / total(ground.pieces)
        pieces = [replace(piece, mv=scale * piece.mv) for piece in ground.pieces]
        ground = replace(ground, pieces=pieces)
    return by_springs(ground)


def _first_reaching(pieces: list[Piece], stress: float) -> float:
    """The least depth (m) at which the load adds this stress (kPa)."""
    piece = next(piece for piece in pieces if piece.q.max() >= stress)
    order = np.argsort(piece.z)
    z, q = piece.z[order], piece.q[order]
    if not (first := int(np.argmax(q >= stress))):
        return piece.top
    return float(np.interp(stress, q[first - 1 : first + 1], z[first - 1 : first + 1]))


def by_springs(ground: Ground) -> Improvement:
    grid, treated = ground.grid, [p for p in ground.pieces if p.treated and p.q.any()]
    if not treated:
        return improvement("springs", ground, lambda _: None)
    q = max(piece.q.max() for piece in treated)
    # The column's spring starts at the depth of the load, which may be embedded.
    head = _first_reaching(treated, q / 10)
    k_column = grid.E / min(treated[-1].bottom - head, 1.5 * ground.width)
    k_soil = q / total(treated)
    factor = 1 + grid.area_ratio * (k_column / k_soil - 1)
    found = Improved(factor, {"k_soil": k_soil, "k_column": k_column})
    return improvement("springs", ground, lambda _: found)
