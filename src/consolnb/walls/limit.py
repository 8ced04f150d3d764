"""The least embedment, with full active pressure behind and passive in front."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import scipy

from consolnb._checks import Range
from consolnb.ground.profile import Profile
from consolnb.walls.beam import BENDING, Beam, Wall
from consolnb.walls.sides import Sides
from consolnb.walls.validity import refuse_flow, remarks

_CELLS = 800
_NO_EMBEDMENT = (
    "The method asks for no embedment. Either the soil stands by itself, or the wall "
    "would turn the other way, under higher water in front or about too low an anchor."
)
_FACTOR = Range(at_least=1, usual=(1, 4), hint="It divides the passive pressure.")


@dataclass(frozen=True)
class _Trial:
    """A wall of one length. It is too short while `residual` is positive."""

    beam: Beam
    supports: dict[float, float]
    residual: float


def _moment(beam: Beam, at: float, supports: dict[float, float]) -> float:
    return float(beam.statics(at, supports)[1])


def _unpropped(beam: Beam, _floor: float, _anchor: float) -> _Trial:
    return _Trial(beam, {}, _moment(beam, beam.edges[-1], {}))


def _free_earth(beam: Beam, _floor: float, anchor: float) -> _Trial:
    supports = {anchor: float(beam.forces.sum())}
    return _Trial(beam, supports, -_moment(beam, beam.edges[-1], supports))


def _blum(beam: Beam, floor: float, anchor: float) -> _Trial:
    z, pressure = beam.z[beam.z > floor], beam.pressure[beam.z > floor]
    if not (pressure < 0).any():
        return _Trial(beam, {}, 1)
    first, hinge = int(np.argmax(pressure < 0)), floor
    if first:
        hinge = float(np.interp(0, pressure[[first, first - 1]], z[[first, first - 1]]))
    supports = {anchor: _moment(beam, hinge, {}) / (hinge - anchor)}
    if beam.statics(hinge, supports)[0] <= 0:
        raise ValueError(_NO_EMBEDMENT)
    return _Trial(beam, supports, _moment(beam, beam.edges[-1], supports))


def _elastic_line(beam: Beam, _floor: float, anchor: float) -> _Trial:
    toe = beam.edges[-1]
    supports = {anchor: _moment(beam, toe, {}) / (toe - anchor)}
    moved = np.interp(anchor, beam.edges, beam.bending_deflection(supports))
    return _Trial(beam, supports, -float(moved))


_METHODS = {"free earth": _free_earth, "Blum": _blum, "elastic line": _elastic_line}
_ADD_A_FIFTH = (
    "The toe's counter-thrust is a point force: add a fifth to the embedment."
)


def cantilever(
    profile: Profile,
    depth: float,
    *,
    water_inside: float | None = None,
    wall_friction: float = 0,
    passive_factor: float = 1,
    seepage: bool = True,
    EI: float | None = None,
) -> Wall:
    """The shortest unpropped wall for a cut of `depth` (m), by moments about its toe.

    The arguments are those of `anchored`. The deflection is that of bending alone.
    """
    sides = Sides(profile, depth, water_inside, wall_friction, seepage)
    trial = _shortest(sides, _unpropped, 0, passive_factor)
    return _wall(trial, sides, EI, None, ())


def anchored(
    profile: Profile,
    depth: float,
    anchor: float,
    method: str = "free earth",
    *,
    water_inside: float | None = None,
    wall_friction: float = 0,
    passive_factor: float = 1,
    seepage: bool = True,
    EI: float | None = None,
) -> Wall:
    """The shortest wall for a cut of `depth` (m), with one support at `anchor` (m).

    Each layer needs a `strength`; with no friction it is undrained. The profile's
    `surcharge` stays behind the wall. No safety is added but `passive_factor`.

    Parameters
    ----------
    method
        "free earth" lets the toe turn. "Blum" and "elastic line" fix it.
    water_inside
        Depth of the water in front, m, from the ground behind. By default, the floor.
    wall_friction
        δ/φ on both faces, by `characteristics`. Cohesion adds 2c√K, with no adhesion.
    passive_factor
        Divides the effective passive pressure.
    seepage
        The head is lost along the wall, in proportion to length over `k`. That suits a
        wide cut, and may be a tenth low on the moment. False, or wet undrained clay
        beside the wall, gives still water on each side, as where the toe is sealed.
        A layer with no `k` takes cv mv γw, or 1e-4 m/s if it is `drained`. The `notes`
        say so, and a warning is given where an assumed value matters.
    EI
        Bending stiffness, kN·m²/m, for the deflection. It leaves out any movement of
        the toe and of the anchor.

    Examples
    --------
    >>> import consolnb as cn
    >>> sand = cn.Layer("sand", 20, 18, strength=cn.Strength(c=0, phi=30))
    >>> wall = cn.walls.anchored(cn.Profile([sand], water_depth=20), 6, 1)
    >>> round(wall.embedment, 2), round(wall.max_moment)
    (2.31, 131)
    """
    sides = Sides(profile, depth, water_inside, wall_friction, seepage)
    anchor = Range("m", at_least=sides.top, below=depth).number("anchor", anchor)
    if not isinstance(method, str) or method not in _METHODS:
        raise ValueError(f"method must be one of {list(_METHODS)}; got {method!r}.")
    trial = _shortest(sides, _METHODS[method], anchor, passive_factor)
    return _wall(trial, sides, EI, anchor, (f"Method: {method}.",))


def _shortest(
    sides: Sides,
    method: Callable[[Beam, float, float], _Trial],
    anchor: float,
    passive_factor: float,
) -> _Trial:
    factor = _FACTOR.number("passive_factor", passive_factor)
    floor, base = sides.floor, sides.profile.boundaries[-1]

    def tried(toe: float) -> _Trial:
        edges = sides.edges(toe, _CELLS, [anchor])
        back, front = sides.faces(edges)
        net = back.active + back.water - front.passive / factor - front.water
        return method(Beam(edges, net), floor, anchor)

    toes = floor + (base - floor) * np.geomspace(1e-4, 1, 60)
    shorter = None
    for toe in np.union1d(toes, [z for z in sides.breaks if toes[0] < z < base]):
        if tried(toe).residual > 0:
            shorter = toe
        elif shorter is not None:
            found = scipy.optimize.brentq(lambda z: tried(z).residual, shorter, toe)
            trial = tried(found)
            refuse_flow(sides, trial.beam.edges)
            return trial
    if shorter is None:
        raise ValueError(_NO_EMBEDMENT)
    raise ValueError(
        f"No wall that stops above the base of the profile, at {base:g} m, is in "
        "equilibrium. Add the ground below it, dig less, or add supports."
    )


def _wall(
    trial: _Trial,
    sides: Sides,
    EI: float | None,
    anchor: float | None,
    notes: tuple[str, ...],
) -> Wall:
    beam, deflection = trial.beam, None
    if EI is not None:
        bent, toe = beam.bending_deflection(trial.supports), beam.edges[-1]
        if anchor is not None:
            turn = np.interp(anchor, beam.edges, bent) / (toe - anchor)
            bent = bent - turn * (toe - beam.edges)
        deflection = np.interp(beam.z, beam.edges, bent) / BENDING.number("EI", EI)
    wall = beam.wall(sides.floor, trial.supports, deflection, notes)
    if wall.toe_force:
        notes += (_ADD_A_FIFTH,)
    extra = wall.embedment / 5 * bool(wall.toe_force)
    return replace(wall, notes=notes + remarks(sides, beam.edges, extra))
