"""Soft Soil: logarithmic compression, a Cam-clay cap, and Mohr–Coulomb failure.

With p the mean effective stress and q von Mises's deviator, the cap is the ellipse
q² = M² (p + a)(pc − p), where a = c cot φ. Its size is remembered as the p at which it
cuts the line of K0. The bulk modulus is p/κ*, and the shear modulus goes with it as for
a Poisson's ratio of 0.15.

A confined stress is made to keep to the line of K0, so that the oedometer's curve is
exact, up and down. That sets M, and takes two departures from the usual model: an
elastic change of volume is slightly anisotropic, and with cohesion the flow is not
quite normal to the cap.
"""

import math
from dataclasses import replace

import numpy as np
import scipy

from consolnb._checks import Array
from consolnb.fem.materials.constitutive import StressUpdate
from consolnb.fem.materials.elastic import VOLUME
from consolnb.fem.materials.principal import Principal, YieldPlanes
from consolnb.ground.law import ASSUMED_SWELLING
from consolnb.ground.laws import LogLaw, Strength

LEAST_STRESS = 0.05  # kPa, at the start: the logarithm has no stiffness at zero
# Degrees. With less friction than the first, the strength is an undrained one, and the
# cap would have no height. It is then shaped by the second.
LEAST_FRICTION, _USUAL_FRICTION = 5, 20
_LEAST_SWELLING = 0.02  # of Cc
_DEVIATOR = np.diag([1, 1, 1, 0.5]) - np.outer(VOLUME, VOLUME) / 3
_SHEAR = 3 * (1 - 2 * 0.15) / (1 + 0.15)  # 2 G / K
_SQUARES = np.array([1.5, 1.5, 1.5, 3])
_NUDGE = 1e-7
_MOST_ITERATIONS = 60


class SoftSoil:
    planes: YieldPlanes | None

    def __init__(self, law: LogLaw, strength: Strength) -> None:
        swelling = ASSUMED_SWELLING * law.Cc if law.Cs is None else law.Cs
        scale = math.log(10) * (1 + law.e0)
        self._law, self.lambda_ = law, law.Cc / scale
        self.kappa = max(swelling, _LEAST_SWELLING * law.Cc) / scale
        phi = strength.phi if strength.phi >= LEAST_FRICTION else _USUAL_FRICTION
        friction = math.radians(phi)
        self.K0, self._shift = 1 - math.sin(friction), strength.c / math.tan(friction)
        self._eta = 3 * (1 - self.K0) / (1 + 2 * self.K0)  # q / p at rest
        self._M2 = self._eta * (self._eta + 3)
        self._tilt = (self._eta - _SHEAR) * _DEVIATOR[1]
        strength = replace(strength, psi=0)
        self.planes = self._planes = YieldPlanes(strength, _DEVIATOR[:3, :3])
        self._opening = YieldPlanes(strength, _DEVIATOR[:3, :3] + 1 / _SHEAR)

    def cap(self, vertical: Array) -> Array:
        """The memory of soil that starts under a vertical effective stress."""
        return np.asarray(self._law.preconsolidation(vertical) * (1 + 2 * self.K0) / 3)

    def round_cap(self, pressure: Array) -> Array:
        """The same under an all-round stress."""
        size, spread = self._law.preconsolidation(pressure), 1 + self._eta**2 / self._M2
        gap = size - self._shift
        return np.asarray(
            (gap + np.sqrt(gap**2 + 4 * spread * size * self._shift)) / (2 * spread)
        )

    def elastic(self, stress: Array) -> Array:
        shape = np.outer(VOLUME + self._tilt, VOLUME) + _SHEAR * _DEVIATOR
        return np.asarray(np.multiply.outer(stress @ VOLUME / 3 / self.kappa, shape))

    def update(self, stress: Array, hardening: Array, strain: Array) -> StressUpdate:
        growth = np.zeros(len(stress))
        found, excess = self._after(stress, hardening, strain, growth)
        on_cap = np.flatnonzero(excess > 1e-11)
        given = stress[on_cap], hardening[on_cap], strain[on_cap]
        growth[on_cap], found[on_cap] = self._harden(*given, excess[on_cap])

        def tangent() -> Array:
            # By differences of the return: four strains, and then the cap's growth.
            nudges = _NUDGE * np.array([*[self.kappa] * 4, self.kappa / self.lambda_])
            moved = (
                np.column_stack([strain, growth]) + np.diag([0, *nudges])[:, None, 1:]
            )
            flat = moved.reshape(-1, 5)
            copies = np.tile(stress, (6, 1)), np.tile(hardening, 6)
            answers = np.column_stack(self._after(*copies, flat[:, :4], flat[:, 4]))
            first, *others = answers.reshape(6, -1, 5)
            slopes = (np.array(others) - first).transpose(1, 2, 0) / nudges
            own = slopes[on_cap]
            slopes[on_cap] -= own[:, :, 4:] * own[:, 4:] / own[:, 4:, 4:]
            return np.asarray(slopes[:, :4, :4])

        return StressUpdate(found, hardening * np.exp(growth), tangent)

    def _after(
        self, stress: Array, hardening: Array, strain: Array, growth: Array
    ) -> tuple[Array, Array]:
        """The stress if the cap grows by exp(`growth`), and how far outside it is."""
        eta, M2, shift = self._eta, self._M2, self._shift
        plastic = (self.lambda_ - self.kappa) * growth
        elastic = np.clip((strain @ VOLUME - plastic) / self.kappa, -200, 200)
        before = np.maximum(stress @ VOLUME / 3, 1e-12)
        p = before * np.exp(elastic)
        shear = _SHEAR * before / self.kappa * scipy.special.exprel(elastic)  # 2 G
        at_rest = hardening * np.exp(np.minimum(growth, 200))
        beyond = (eta * at_rest) ** 2 / (at_rest + shift)
        size = at_rest + beyond / M2
        sideways = (M2 * (at_rest + shift) - beyond) / (3 * eta * at_rest)
        squeezing = np.maximum(M2 * (2 * p + shift - size), 1e-12 * size)
        kept = squeezing / (squeezing + 3 * shear * sideways * plastic)
        trial = (
            stress
            - np.outer(stress @ VOLUME / 3, VOLUME)
            + shear[:, None] * (strain @ _DEVIATOR)
        )
        trial += np.outer(p - before, self._tilt)
        mean = np.outer(p, VOLUME)
        found = mean + kept[:, None] * trial
        failing = self._planes.outside(Principal(found).values)
        if failing.size:
            axes = Principal(found[failing])
            closed = self._planes.returned(axes.values)[0]
            found[failing] = axes.stress(closed)
        reach = p + (found - mean) ** 2 @ _SQUARES / (M2 * (p + shift))
        if failing.size and shift:
            opened = self._opening.returned(axes.values)[0]
            found[failing] = axes.stress(self._cracked(closed, opened, size[failing]))
        return found, np.log(reach / size)

    def _cracked(self, closed: Array, opened: Array, size: Array) -> Array:
        """From the principal stresses with cracks closed, towards those with them open.

        With no drainage, a crack that opens raises p by suction, which is the strength
        of a crust. It stops at the cap, or it would consolidate a soft clay too.
        """
        p, rise = closed.mean(axis=1), (opened - closed).mean(axis=1)
        shear, more = closed - p[:, None], opened - closed - rise[:, None]
        # The cap's function along the way is a t² + 2 b t + c.
        M2, shift = self._M2, self._shift
        a = 1.5 * np.sum(more**2, axis=1) + M2 * rise**2
        b = 1.5 * np.sum(shear * more, axis=1) + M2 * rise * (p + (shift - size) / 2)
        c = 1.5 * np.sum(shear**2, axis=1) - M2 * (p + shift) * (size - p)
        share = (np.sqrt(np.maximum(b**2 - a * c, 0)) - b) / np.maximum(a, 1e-300)
        return np.asarray(closed + np.clip(share, 0, 1)[:, None] * (opened - closed))

    def _harden(
        self, stress: Array, hardening: Array, strain: Array, excess: Array
    ) -> tuple[Array, Array]:
        """The growth that brings the cap to the stress: secants, kept in a bracket."""
        growth, found = np.full(excess.size, np.nan), np.full(stress.shape, np.nan)
        left = np.arange(excess.size)
        low, high, last = 0 * excess, np.full(excess.size, np.inf), 0 * excess
        guess = excess * self.kappa / self.lambda_
        for iteration in range(_MOST_ITERATIONS if left.size else 0):
            reached, miss = self._after(
                stress[left], hardening[left], strain[left], guess
            )
            growth[left], found[left] = guess, reached
            low, high = np.where(miss > 0, guess, low), np.where(miss > 0, high, guess)
            going = (np.abs(miss) > 1e-12) & (high - low > 1e-14 * guess)
            if not going.any():
                return growth, found
            with np.errstate(all="ignore"):
                secant = guess - miss * (guess - last) / (miss - excess)
            safe = (
                (low < secant)
                & (secant < high)
                & (iteration < 10 or iteration % 2 == 0)
            )
            secant = np.where(safe, secant, np.minimum((low + high) / 2, 3 * guess))
            left, low, high, last, excess, guess = (
                part[going] for part in (left, low, high, guess, miss, secant)
            )
        found[left] = np.nan  # the step fails, and is cut
        return growth, found
