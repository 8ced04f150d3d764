"""What an oedometer test measured, and what follows for each of its steps."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Array, Range, check_kind, series, some, warn
from consolnb._display import ShownAsTable
from consolnb.ground.phases import VOID_RATIO
from consolnb.oedometer import logged, rounding

SPECIMEN_HEIGHT = Range(
    "m", above=0, usual=(0.005, 0.5), hint="Give it in m: 20 mm is 20 * mm."
)
_STRESS = Range("kPa", at_least=0, at_most=1e6, hint="Give it in kPa.")
_MV = Range("1/kPa", at_least=-1, at_most=1, hint="0.3 m²/MN is 0.3 / MPa.")
_VOIDS = Range(above=0, below=40, hint="A void ratio is not a percentage.")


@dataclass(frozen=True)
class Step:
    """One change of load, from `start` to `end` (kPa), on the given `branch`.

    The branch is "loading" above every earlier stress, and otherwise "unloading" or
    "reloading". `av` and `mv` are in 1/kPa; `mv` is for the height at the start.
    """

    start: float
    end: float
    branch: str
    av: float
    mv: float

    @property
    def Eoed(self) -> float:
        """Oedometer modulus, kPa; infinite where the specimen did not move."""
        return 1 / self.mv if self.mv else math.inf


@dataclass(frozen=True)
class Flooding:
    """A change of void ratio, from `before` to `after`, at a constant `stress` (kPa).

    `reading` is the position of that stress in the test.
    """

    reading: int
    stress: float
    before: float
    after: float

    @property
    def strain(self) -> float:
        """On the height just before it. A collapse is positive, a swell negative."""
        return (self.before - self.after) / (1 + self.before)

    def __str__(self) -> str:
        moves, name = ("falls", "collapse") if self.strain > 0 else ("rises", "swell")
        return (
            f"At a constant stress of {self.stress:.4g} kPa the void ratio {moves} by "
            f"{abs(self.before - self.after):.3f}: a {name} of "
            f"{100 * abs(self.strain):.2g} %, if the specimen was flooded there. The "
            "mv of that step leaves it out."
        )


@dataclass(frozen=True, eq=False, repr=False, init=False)
class OedometerTest(ShownAsTable):
    """Effective `stress` (kPa) and `void_ratio` at the end of each step, in test order.

    `e0` is the void ratio before loading; a first reading at zero stress gives it too.
    Of readings in a row within 2 % of one stress, the last ends the step, and a
    logger's noisy stresses are smoothed first. A second change under one load is
    listed in `floodings`. A reading that swells under a rising load is kept, listed in
    `suspect` by its position, and warned of.

    `reported_cv` maps a method's name to the laboratory's cv (m²/s, or None) for each
    reading, and `reported_mv` is its mv (1/kPa, or None). `resolution` is the unit of
    each void ratio's last decimal, by default found from the numbers. Where it hides a
    step, the laboratory's mv supplies the missing decimals.
    """

    stress: Array
    void_ratio: Array
    e0: float | None
    name: str
    reported_cv: Mapping[str, tuple[float | None, ...]]
    reported_mv: tuple[float | None, ...]
    resolution: Array
    floodings: tuple[Flooding, ...]
    suspect: tuple[int, ...]
    notes: tuple[str, ...]
    _free_swell = 0.0  # of the void ratio, before any load

    def __init__(
        self,
        stress: ArrayLike,
        void_ratio: ArrayLike,
        *,
        e0: float | None = None,
        name: str = "",
        reported_cv: Mapping[str, Sequence[float | None]] | None = None,
        reported_mv: Sequence[float | None] | None = None,
        resolution: ArrayLike | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        check_kind("OedometerTest: name", name, "text", str)
        owner = f"Test {name!r}" if name else "OedometerTest"
        loads = Range("kPa").array(f"{owner}: stress", stress)
        voids = _VOIDS.array(f"{owner}: void_ratio", void_ratio)
        series(owner, stress=loads, void_ratio=voids)
        # A load cell's noise may go below zero.
        noise = 5 * logged.scatter(loads) if logged.is_logged(loads) else 0
        _STRESS.array(f"{owner}: stress", np.where(loads >= -noise, abs(loads), loads))
        if e0 is not None:
            e0 = VOID_RATIO.number(f"{owner}: e0", e0)
        units = Range(at_least=0, at_most=0.1).array(
            f"{owner}: resolution",
            rounding.resolution_of(voids) if resolution is None else resolution,
        )
        units = units if units.ndim else np.full(loads.size, units)
        mv = list((None,) * loads.size if reported_mv is None else reported_mv)
        _MV.array(f"{owner}: reported_mv", [value for value in mv if value is not None])
        cv = reported_cv or {}
        lists = [("reported_cv", values) for values in cv.values()]
        for key, values in (*lists, ("reported_mv", mv), ("resolution", units)):
            if np.shape(np.array(values, object)) != loads.shape:
                raise ValueError(f"{owner}: {key} needs one value for each reading.")

        remarks, doubts = list(notes), []
        rows, held, smoothed = logged.step_ends(loads, voids)
        dry = logged.before_flooding(loads, voids, rows)
        if smoothed:
            remarks.append("The logged stress is noisy, so it has been smoothed.")
        if held[0] == 0 or (loads[0] == 0 and not smoothed):
            if e0 is not None and abs(e0 - voids[0]) > max(units[0], 0.006):
                doubts.append(
                    f"e0 = {e0:g} is used, but the void ratio at zero stress is "
                    f"{voids[0]:.4g}. One of them is wrong."
                )
            e0 = float(voids[0]) if e0 is None else e0
            free = Flooding(0, 0, float(voids[0]), float(voids[rows[0]]))
            if abs(free.strain) > logged.LEAST_FLOODING and not smoothed:
                doubts.append(str(free))
                vars(self)["_free_swell"] = free.after - free.before
            rows, held, dry = rows[1:], held[1:], dry[1:]
        voids, units = voids[rows], units[rows]
        floodings = tuple(
            Flooding(i, float(held[i]), float(dry[i]), float(voids[i]))
            for i in np.flatnonzero(dry != voids).tolist()
        )
        doubts += map(str, floodings)
        if rows.size < 2:
            cause = f"{owner} needs two or more load steps; got {rows.size}."
            raise ValueError(" ".join([cause, *doubts]))
        mv = [mv[i] for i in rows.tolist()]
        if any(mv) and not floodings:
            voids, units = rounding.refined_by_mv(
                held, voids, units, e0, mv, remarks, doubts
            )
            dry = voids
        series(owner, stress=held, void_ratio=voids, resolution=units)
        suspect = _suspects(held, voids, dry, e0)
        doubts += _doubts(held, voids, dry, units, suspect)
        if e0 is not None and dry[0] > e0 + units[0] + 1e-9:
            remarks.append(
                f"The specimen swells by {100 * (dry[0] - e0) / (1 + e0):.2g} % under "
                "its first load."
            )
        for doubt in doubts:
            warn(f"{owner}: {doubt}")
        cv = {key: tuple(v[i] for i in rows.tolist()) for key, v in cv.items()}
        vars(self).update(
            stress=held, void_ratio=voids, e0=e0, name=name,
            reported_cv=MappingProxyType(cv), reported_mv=tuple(mv), resolution=units,
            floodings=floodings, suspect=suspect, notes=(*remarks, *doubts),
        )  # fmt: skip

    @classmethod
    def from_settlement(
        cls,
        stress: ArrayLike,
        settlement: ArrayLike,
        height: float,
        e0: float,
        *,
        name: str = "",
    ) -> "OedometerTest":
        """From the total shortening (m) of a specimen first `height` m high.

        >>> OedometerTest.from_settlement([50, 100], [1e-3, 2e-3], 0.02, 1).void_ratio
        array([0.9, 0.8])
        """
        shortening = Range("m").array("settlement", settlement)
        strain = shortening / SPECIMEN_HEIGHT.number("height", height)
        return cls(stress, void_ratios(strain, e0), e0=e0, name=name)

    @cached_property
    def branches(self) -> tuple[str, ...]:
        """For each reading: "loading", "unloading" or "reloading"."""
        before = np.append(0, self.stress[:-1])
        falling = self.stress < before
        # A reloading ends at the old peak, give or take the hanger's weights.
        passed = np.maximum.accumulate(np.where(falling, 1.02, 1) * before)
        rising = np.where(self.stress > passed, "loading", "reloading")
        return tuple(np.where(falling, "unloading", rising).tolist())

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """Each change of load. The first, from zero, is there only if `e0` is known."""
        first = 1 if self.e0 is None else 0
        stress = np.append(0, self.stress)[first:]
        initial = np.append((self.e0 or 0) + self._free_swell, self.void_ratio[:-1])
        av = (initial - self._unflooded)[first:] / np.diff(stress) + 0.0
        branches, mv = self.branches[first:], av / (1 + initial[first:])
        starts, ends = stress[:-1].tolist(), stress[1:].tolist()
        return tuple(map(Step, starts, ends, branches, av.tolist(), mv.tolist()))

    @property
    def _unflooded(self) -> Array:
        """The void ratio that each load gave, before any flooding under it."""
        voids = self.void_ratio.copy()
        for flooding in self.floodings:
            voids[flooding.reading] = flooding.before
        return voids


def void_ratios(strain: Array, e0: float) -> Array:
    """Void ratios after each shortening, given as a share of the first height."""
    e0 = VOID_RATIO.number("e0", e0)
    voids = e0 - (1 + e0) * strain
    if np.any(voids <= 0):
        raise ValueError(
            f"A strain of {100 * strain.max():.3g} % would close all the voids, which "
            f"are {100 * e0 / (1 + e0):.3g} % of the specimen at e0 = {e0:g}. Check "
            "the height, and the unit of the settlement."
        )
    return voids


def _suspects(
    stress: Array, voids: Array, dry: Array, e0: float | None
) -> tuple[int, ...]:
    """Of each pair of readings that swell under a rising load, the one out of line."""
    rising, found = np.diff(stress) > 0, []
    noise = 0 if logged.is_stepped(stress) else 6 * logged.scatter(voids)[1:]
    swells = rising & (dry[1:] - voids[:-1] > noise + 1e-12)
    # A clay may go on swelling under its first loads, as long as it compresses later.
    only_at_first = not swells[-1] and not np.any(swells[1:] & ~swells[:-1])
    if e0 is not None and voids[0] > e0 and only_at_first:
        return ()
    for i in np.flatnonzero(swells).tolist():
        # If the reading after next is looser too, the fault is in the first.
        dips = i + 2 < stress.size and rising[i + 1] and voids[i + 2] > voids[i]
        found.append(i if dips and (i == 0 or voids[i + 1] <= voids[i - 1]) else i + 1)
    return tuple(sorted(set(found)))


def _doubts(
    stress: Array, voids: Array, dry: Array, units: Array, suspect: tuple[int, ...]
) -> list[str]:
    doubts = []
    if suspect:
        doubts.append(
            "The specimen runs backwards, swelling under a rising load, at "
            f"{some([f'{stress[i]:g}' for i in suspect])} kPa. Check the record there."
        )
    least = np.maximum(1.5 * units[1:], 0.003 * (1 + voids[1:]))
    if (odd := (np.diff(stress) < 0) & (voids[:-1] - dry[1:] > least)).any():
        doubts.append(
            "The specimen compresses as its load falls to "
            f"{some([f'{s:g}' for s in stress[1:][odd]])} kPa. Check those stresses, "
            "and the order of the steps."
        )
    restarts = (stress[1:] < stress[:-1] / 1.5) & (stress[1:] > 0)
    swelled = voids[1:] - np.maximum.accumulate(dry)[:-1] > 0.05 * (1 + voids[1:])
    reloads = np.append(stress[2:] > stress[1:-1], False)
    if (again := restarts & swelled & reloads & (stress[1:] >= stress[0])).any():
        doubts.append(
            f"Unloaded to {stress[1:][again][0]:g} kPa, the specimen is much looser "
            "than it ever was. Another test may begin there."
        )
    if not 10 <= stress.max() <= 1e5:
        doubts.append(
            f"The greatest stress is {stress.max():g} kPa, which is unusual. "
            "Check its unit."
        )
    return doubts
