"""One implicit step of skeleton, air and water together, by Newton's method."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from consolnb._checks import Array
from consolnb._display import significant, time_unit
from consolnb._numerics.sparse import Indices, Pattern, Solver, Sparse
from consolnb.unsaturated.fluids import Fluids, Terms

_MOST_ITERATIONS = 30
_TOLERANCE = 1e-10
# A factorisation is used again while it cuts the residual to this share.
_QUICK = 0.02
LIFTED = (
    "Trapped air presses harder than the load, so real soil would crack and let it "
    "out. Give the air a face to leave by."
)


class State(NamedTuple):
    nodal: Array  # (3, nodes): the unknowns of the fluids' network
    displacements: Array
    stress: Array  # whatever the skeleton must remember
    contents: Array  # (2, nodes)
    expelled: Array  # air and water


class Answer(NamedTuple):
    resistance: Array
    stress: Array
    slopes: Callable[[], Array]  # of the resistance, at the skeleton's rows and columns


class Skeleton(Protocol):
    """Its equations are one for each node's strain, then one for each displacement.

    Each reads: resistance + `coupling` @ pore stress = share × `force`.
    """

    coupling: Sparse  # in COO form
    force: Array
    scale: Array  # what turns each equation, and each unknown, into a strain
    size: Array
    rows: Indices
    columns: Indices
    remembered: int
    largest_share: float  # of the load, in one step

    def answer(self, unknowns: Array, last: State) -> Answer: ...


class Mixture:
    least_share, longest = 1e-6, math.inf

    def __init__(
        self, fluids: Fluids, skeleton: Skeleton, stress: float, tolerance: float
    ) -> None:
        """`stress` is the size of the load; `tolerance`, that of a step's error."""
        self.fluids, self.skeleton, self._tolerance = fluids, skeleton, tolerance
        self.largest_share = skeleton.largest_share
        soil, network = fluids.soil, fluids.network
        nodes = self._nodes = network.volume.size
        self._size = 2 * nodes + skeleton.force.size
        # The skeleton's equations and unknowns stand round those of the fluids.
        self._own = np.r_[:nodes, 3 * nodes : self._size]
        own = np.append(self._own, -1)
        blocks = nodes * np.arange(3)[:, None]
        each = blocks + np.arange(nodes)
        ends = np.vstack([blocks + network.links[0], blocks + network.links[1]])
        places = [
            (each[1:, None], each),
            *(((blocks[1:] + end)[:, None], ends) for end in network.links),
            (self._own[skeleton.coupling.row], blocks + skeleton.coupling.col),
            (own[skeleton.rows], own[skeleton.columns]),
        ]
        pairs = [np.reshape(np.broadcast_arrays(*pair), (2, -1)) for pair in places]
        self._rows, columns = np.hstack(pairs)
        self._held = each[1:, network.drained].ravel()
        self._pattern = Pattern(
            np.append(self._rows, self._held),
            np.append(columns, self._held),
            self._size,
            1e-3,
        )
        nodal = np.zeros((3, nodes))
        nodal[2] = fluids.face_suction - soil.suction
        contents = fluids.terms(nodal).contents[:, 0]
        moved = np.zeros(self._size - 3 * nodes + skeleton.remembered)
        self.initial = np.concatenate([nodal.ravel(), moved, contents.ravel(), [0, 0]])
        self._stress = max(stress, 1e-3)
        self._down, self._across = np.empty((2, self._size))
        self._down[self._own], self._across[self._own] = skeleton.scale, skeleton.size
        self._down[each[1:]], self._across[each[1:]] = 1 / network.volume, 1 / soil.mv

    def split(self, state: Array) -> State:
        cuts = [3 * self._nodes, self._size, -2 - 2 * self._nodes, -2]
        nodal, moved, stress, contents, expelled = np.split(state, cuts)
        return State(
            nodal.reshape(3, -1), moved, stress, contents.reshape(2, -1), expelled
        )

    def step(
        self, last: Array, start: Array, guess: Array, shares: Array, duration: float
    ) -> Array | None:
        # A longer step would find the same rest, with more rounding.
        duration = min(duration, self.longest)
        unknowns = last[: self._size].copy()
        nodal = unknowns[: 3 * self._nodes].reshape(3, -1)
        held = self._held if duration else self._held[:0]
        change = guess[: self._size] - unknowns
        before, volume = self.split(start), self.fluids.network.volume
        solve, worst, latest = None, np.inf, self.split(last)
        with np.errstate(all="ignore"):
            for iteration in range(_MOST_ITERATIONS):
                self.fluids.restrain(nodal, change[: nodal.size].reshape(3, -1))
                unknowns += change
                unknowns[held] = 0
                terms = self.fluids.terms(nodal)
                lost = volume * (before.contents - terms.contents[:, 0])
                kept = duration * self.fluids.outflow(terms.flows[:, 0]) - lost
                answer = self.skeleton.answer(unknowns[self._own], latest)
                residual = self._residual(answer, terms, kept, shares[0])
                residual[held] = 0
                down = self._scales(terms, duration)
                earlier, worst = worst, np.abs(residual * down).max()
                # Flows in a long step are large differences, so their sum is checked.
                unbalanced = (
                    residual[self._nodes : nodal.size].reshape(2, -1).sum(axis=1)
                )
                if (
                    iteration
                    and worst < _TOLERANCE
                    and np.abs(unbalanced).max() < 10 * _TOLERANCE * volume.sum()
                ):
                    self.fluids.soil._refuse_strain(nodal[0])
                    out = kept.ravel()[held - self._nodes].reshape(2, -1).sum(axis=1)
                    contents = terms.contents[:, 0].ravel()
                    return np.concatenate(
                        [unknowns, answer.stress, contents, before.expelled - out]
                    )
                if not np.isfinite(worst):
                    return None
                if solve is None or worst > _QUICK * earlier:
                    solve = self._factorise(answer, terms, duration, held, down)
                if solve is None:
                    return None
                change = -solve(residual)
        return None

    def _residual(
        self, answer: Answer, terms: Terms, kept: Array, share: float
    ) -> Array:
        skeleton, residual = self.skeleton, np.empty(self._size)
        residual[self._own] = (
            answer.resistance
            + skeleton.coupling @ terms.pore_stress[0]
            - share * skeleton.force
        )
        residual[self._nodes : 3 * self._nodes] = kept.ravel()
        return residual

    def _scales(self, terms: Terms, duration: float) -> Array:
        """What turns each equation into a strain, however long the step."""
        network, down = self.fluids.network, self._down.copy()
        for fluid in range(2):
            ease = np.abs(terms.flows[fluid, 2:4]).sum(axis=0)
            leak = np.bincount(network.links.ravel(), np.tile(ease, 2), self._nodes)
            rows = slice((fluid + 1) * self._nodes, (fluid + 2) * self._nodes)
            down[rows] = 1 / (network.volume + duration * leak / self.fluids.soil.mv)
        return down

    def _factorise(
        self, answer: Answer, terms: Terms, duration: float, held: Indices, down: Array
    ) -> Solver | None:
        coupling, flows = self.skeleton.coupling, duration * terms.flows[:, 1:]
        parts = (
            self.fluids.network.volume * terms.contents[:, 1:],
            flows,
            -flows,
            coupling.data * terms.pore_stress[1:, coupling.col],
            answer.slopes(),
        )
        free = np.ones(self._size)
        free[held] = 0
        values = np.concatenate([part.ravel() for part in parts]) * free[self._rows]
        pinned = ((1 - free) / down / self._across)[self._held]
        return self._pattern.factorise(np.append(values, pinned), down, self._across)

    def error(self, state: Array, predicted: Array) -> float:
        soil, volume = self.fluids.soil, self.fluids.network.volume
        now, miss = self.split(state), self.split(np.abs(state - predicted))
        strain = max(volume @ np.abs(now.nodal[0]), 1e-9 * volume.sum())
        air = max(volume @ np.abs(now.nodal[1]), 0.1 * strain / soil.mv)
        moved = volume @ np.abs(now.contents[1] - soil.porosity * soil.saturation)
        # A pressure of dissolved air matters no more than the gas that is left.
        gas = 1 - now.contents[1] / (soil.porosity - now.nodal[0])
        shares = (
            volume
            @ miss.nodal[0]
            / max(strain, 0.01 * volume.sum() * soil.mv * self._stress),
            volume @ (gas * miss.nodal[1]) / air,
            volume
            @ miss.contents[1]
            / max(moved, strain, 0.01 * volume.sum() * soil.mv * self._stress),
        )
        return float(max(shares) / self._tolerance)

    def lifted(self, state: State) -> bool:
        """Whether the air anywhere presses well above the total stress round it."""
        fluids, soil = self.fluids, self.fluids.soil
        strain, air, water = state.nodal
        pull = soil._chi(fluids.saturation(*state.nodal)) * fluids.suction(air, water)
        net = (
            soil.effective_stress
            + soil._law._gain(soil.effective_stress, strain)
            - pull
        )
        margin = 10 + 0.05 * self._stress
        return bool(np.any((net < -margin) & (air > margin) & (air > water)))

    def failure(self, state: Array, shares: Array, time: float | None) -> ValueError:
        soil, now = self.fluids.soil, self.split(state)
        e = soil._void_ratio(now.nodal[0])
        soil._refuse_strain(np.minimum(now.nodal[0] + 1e-3, 0.99 * soil.porosity))
        name, unit = time_unit(time or 0)
        cause = "Try another fineness."
        if getattr(soil.retention, "e_ref", None):
            cause = (
                "If compression raises χψ faster than it raises the stress, the soil "
                "has no stable state. Check that e_ref is well above e0."
            )
        if e.min() < 0.05 * soil.e0:
            cause = "The law closes the pores: check its stiffness, and the load."
        elif self.lifted(now):
            cause = LIFTED
        return ValueError(
            f"The equations of air and water do not converge at {shares[0]:.1%} of the "
            f"load, after {significant((time or 0) / unit)} {name}. {cause}"
        )
