"""Sokolovskii's method of stress characteristics, for sand beside a vertical wall.

Lengths are in embedments, and stresses in γ′ times the embedment. A point is z + ix.
Seepage under the wall has a complex potential, so its body force integrates exactly
along any line, even beside the toe.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from consolnb._checks import Array

ACTIVE, PASSIVE = -1, 1
_SURCHARGE = 1e-6  # keeps the stress above zero in the fan at the top of the wall


class Thrust(NamedTuple):
    """Horizontal and effective, with its moment about the toe."""

    force: float
    moment: float


class Lifted(ValueError):
    """The seepage takes all the stress off some of the sand."""


@lru_cache(maxsize=256)
def thrust(side: int, phi: float, delta: float, flow: float) -> Thrust:
    """Angles are in radians, and `flow` is H / (D i_c)."""
    net = _CharacteristicNet(side, phi, delta, flow)
    # A coarse net finds the start, on the surface, of the line that ends at the toe.
    starts = np.geomspace(1e-3, 200, 36)
    z, _ = net.on_wall(starts, fan=6, required=False)
    far = math.exp(np.interp(0, np.log(z[1:]), np.log(starts[: z.size - 1])))
    starts = far * np.append(np.geomspace(1e-5, 0.08, 60), np.arange(0.09, 2, 0.01))
    z, stress = net.on_wall(starts, fan=16, required=True)
    z, stress = np.append(z[:-1], 1), np.append(stress[:-1], np.interp(1, z, stress))
    lever = (stress * (1 - z))[:-1] + (stress * (1 - z))[1:]
    middles = (stress[:-1] + stress[1:]) * (1 - (z[:-1] + z[1:]) / 2)
    moment = np.sum((lever + 2 * middles) * np.diff(z)) / 6
    return Thrust(float(np.trapezoid(stress, z)), float(moment))


class _CharacteristicNet:
    """Incoming lines run from the surface to the wall, across the outgoing ones.

    A node holds its point, the potential there, the mean stress, and the angle.
    """

    def __init__(self, side: int, phi: float, delta: float, flow: float) -> None:
        self.side, self.flow, self.sine = side, flow, math.sin(phi)
        self.friction, self.mu = side * math.tan(phi), side * (np.pi / 4 - phi / 2)
        self.surface_angle = np.pi / 4 * (1 - side)  # of the major principal stress
        at_wall = math.asin(min(math.sin(delta) / self.sine, 1))
        self.fan_angle = (at_wall + side * delta) / 2

    def _potential(self, point: Any) -> Any:
        inside = point.real + 1j * np.maximum(point.imag, 1e-14)
        return point - self.side * self.flow / np.pi * np.arcsin(inside)

    def _mean_stress(self, sign: int, start: Any, potential: Any, angle: Any) -> Any:
        """The mean stress at the end of a line: incoming for +1, outgoing for -1."""
        gain = potential - start[1]
        growth = np.exp(sign * self.friction * (angle - start[3].real))
        weight = gain.real - sign * self.friction * gain.imag
        return (start[2].real * growth + weight) * growth

    def _direction(self, sign: int, start: Any, angle: Any) -> Any:
        return 1j * np.exp(-1j * ((start[3].real + angle) / 2 - sign * self.mu))

    def _crossing(self, incoming: Any, outgoing: Any) -> Any:
        """The nodes where pairs of lines meet, by the secant method on the angle."""
        a, b = self._direction(1, incoming, 0), self._direction(-1, outgoing, 0)
        gap, along = (outgoing[0] - incoming[0]) / b, a / (a / b).imag
        angle = (incoming[3] + outgoing[3]).real / 2
        before, last_residual = angle, None
        for _ in range(30):
            turn = np.exp(0.5j * angle)  # both lines turn by half of the angle
            point = incoming[0] + (gap * turn).imag * along / turn
            potential = self._potential(point)
            stress = self._mean_stress(1, incoming, potential, angle)
            residual = stress - self._mean_stress(-1, outgoing, potential, angle)
            unconverged = np.abs(residual) > 1e-9 * np.abs(stress)
            if not unconverged.any():
                break
            slope = 4 * self.friction * stress  # as if the node did not move
            if last_residual is not None:
                slope = (residual - last_residual) / (angle - before)
            step = np.where(unconverged, residual / slope, 0).clip(-0.2, 0.2)
            before, last_residual, angle = angle, residual, angle - step
        stress = np.where(unconverged | (stress <= 0), np.nan, stress)
        return point, potential, stress, angle

    def on_wall(self, starts: Array, fan: int, required: bool) -> tuple[Array, Array]:
        """Depth and horizontal stress, down to the first point past the toe."""
        surface = _SURCHARGE / (1 - self.side * self.sine)
        final = self.surface_angle + self.fan_angle
        # The last node found on each incoming line. The first is the corner's fan.
        lines = np.zeros((4, starts.size + 1), complex)
        lines[0, 1:], lines[2], lines[3] = 1j * starts, surface, self.surface_angle
        lines[1] = self._potential(lines[0])
        depths, stresses = [0.0], [0.0]
        with np.errstate(all="ignore"):
            for sweep in range(1, fan + 2 * starts.size + 1):
                arriving, is_odd = divmod(sweep - fan, 2)
                first = max(arriving + 1, 1)
                crossed = self._crossing(lines[:, first:], lines[:, first - 1 : -1])
                if sweep <= fan:
                    turned = self.fan_angle * sweep / fan
                    stress = surface * math.exp(2 * self.friction * turned)
                    lines[2:, 0] = stress, self.surface_angle + turned
                elif not is_odd:
                    start = lines[:, arriving]
                    direction = self._direction(1, start, final)
                    point = start[0] - direction * start[0].imag / direction.imag
                    potential = self._potential(point)
                    stress = self._mean_stress(1, start, potential, final)
                    if not (stress > 0 and point.real > depths[-1]):
                        break
                    lines[:, arriving] = point, potential, stress, final
                    depths.append(point.real)
                    stresses.append(stress * (1 + self.sine * math.cos(2 * final)))
                    if point.real >= 1:
                        break
                lines[:, first:] = crossed
        if len(depths) < 3 or (required and depths[-1] < 1):
            raise Lifted(
                "The seepage lifts the sand in front of the wall, so no passive "
                "pressure can be found."
            )
        return np.array(depths), np.array(stresses)
