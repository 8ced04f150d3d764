"""Cc, Cs and the preconsolidation stress, from a compression curve."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Range, check_kind, some, warn_each
from consolnb._display import ShownAsTable
from consolnb._numerics.lines import CannotDraw, Line
from consolnb.ground.laws import LogLaw
from consolnb.oedometer import preconsolidation, slopes
from consolnb.oedometer.preconsolidation import Becker, Casagrande, Curve, PachecoSilva
from consolnb.oedometer.record import OedometerTest
from consolnb.oedometer.slopes import Span, stress_range

Construction: TypeAlias = Casagrande | PachecoSilva | Becker

_LEAST_READINGS = 4  # two for each straight part
_NO_SIGMA_P = re.compile("preconsolidation stress|gives no σ′p")


@dataclass(frozen=True, eq=False, repr=False)
class Compression(ShownAsTable):
    """What `fit_compression` found in a `test`. Stresses are in kPa.

    `sigma_p` maps each construction that could be drawn to its preconsolidation
    stress, and `notes` says why any other could not. `Cs` is None if the test does
    not give it. `picks` holds the choices made, under the names that override them.
    """

    test: OedometerTest
    Cc: float
    Cs: float | None
    in_situ: float | None
    picks: Mapping[str, Any]
    notes: tuple[str, ...]
    _curve: Curve
    _swelling: tuple[Line, Span] | None
    _constructions: Mapping[str, Construction]

    @property
    def sigma_p(self) -> dict[str, float]:
        return {name: drawn.sigma_p for name, drawn in self._constructions.items()}

    @property
    def sigma_p_range(self) -> Span:
        """The least and the greatest of the preconsolidation stresses."""
        if not self._constructions:
            raise ValueError(f"This test gives no σ′p. {' '.join(self.notes)}")
        return min(self.sigma_p.values()), max(self.sigma_p.values())

    @property
    def ocr(self) -> dict[str, float]:
        """The overconsolidation ratio by each construction."""
        if self.in_situ is None:
            raise ValueError(
                "The OCR needs the effective stress in the ground: give "
                "fit_compression in_situ=, in kPa."
            )
        return {name: stress / self.in_situ for name, stress in self.sigma_p.items()}

    def law(
        self,
        sigma_p: float | str | None = None,
        *,
        Cs: float | None = None,
        Calpha: float = 0,
        ocr: float | None = None,
    ) -> LogLaw:
        """The law for a `Layer` of this soil.

        `sigma_p` is a construction's name or a stress; by default the least found,
        which gives the most settlement. With `in_situ` the law carries the OCR, so
        that σ′p grows with depth; without, it carries σ′p itself. `ocr` stands in
        place of `sigma_p`, and `Cs` replaces the test's own. Where the test does not
        give what the law needs, a ValueError says which of these to add.
        """
        if sigma_p is not None and ocr is not None:
            raise ValueError("law: give sigma_p or ocr, but not both.")
        e0, Cs = self._curve.e0, self.Cs if Cs is None else Cs
        if isinstance(sigma_p, str) and self.sigma_p:
            if sigma_p not in self.sigma_p:
                raise ValueError(
                    f"law: sigma_p must be a stress or one of {list(self.sigma_p)}; "
                    f"got {sigma_p!r}."
                )
            sigma_p = self.sigma_p[sigma_p]
        elif ocr is None and (sigma_p is None or isinstance(sigma_p, str)):
            if not self.sigma_p:
                raise ValueError(self._needs(sigma_p=True, Cs=Cs is None))
            sigma_p = self.sigma_p_range[0]
        stress = None
        if ocr is None:
            stress = Range("kPa", above=0).number("law: sigma_p", sigma_p)
            if self.in_situ is not None:
                ocr, stress = max(stress / self.in_situ, 1), None
        if Cs is None and ocr != 1:
            raise ValueError(self._needs(sigma_p=False, Cs=True))
        return LogLaw(e0, self.Cc, Cs, sigma_p=stress, ocr=ocr, Calpha=Calpha)

    def _needs(self, sigma_p: bool, Cs: bool) -> str:
        """What `law` must be given, and why."""
        parts = []
        if sigma_p:
            parts += [
                "This test gives no σ′p.",
                *(note for note in self.notes if _NO_SIGMA_P.search(note)),
                f"Give law(sigma_p=...{', Cs=...' if Cs else ''}), with σ′p in kPa "
                "from another test or from the site's history; or ocr=... in place of "
                "sigma_p. For a normally consolidated soil, law(ocr=1) is enough.",
            ]
        if Cs:
            parts += [note for note in self.notes if note.startswith("No Cs")]
            parts += [] if sigma_p else ["Add Cs=... to the call of law()."]
            parts.append(
                "Take Cs from another test of this soil. It is often 0.1 to 0.2 times "
                f"Cc, which is {self.Cc:.2g} here."
            )
        return " ".join(parts)


def fit_compression(
    test: OedometerTest,
    in_situ: float | None = None,
    *,
    virgin: Span | None = None,
    recompression: Span | None = None,
    swelling: Span | None = None,
    knee: float | None = None,
    loop: int = 1,
    skip: ArrayLike | None = None,
) -> Compression:
    """Cc, Cs and σ′p by Casagrande (1936), Pacheco Silva (1970) and Becker (1987).

    All stresses are in kPa. Each pick is made for you unless given; a pair is the
    lowest and highest stress of the readings to use. σ′p needs four readings on first
    loading, and a bend among them; from only four it is rough, and a warning says so.

    Parameters
    ----------
    in_situ
        The specimen's vertical effective stress in the ground, for the OCR.
    virgin
        The line of slope Cc: the steepest part, with any neighbours within 10 % of it.
    recompression
        The stiff start, for Becker's first line: the readings up to half of the
        knee's stress.
    swelling, loop
        The line of slope Cs: the whole of that unloading, counted from 1. A test
        that never unloads gives the slope of its first two readings.
    knee
        Casagrande's point of greatest curvature. Angles are measured on axes that
        show the virgin line at 45°.
    skip
        Stresses whose readings the lines ignore: the test's suspect ones, and those
        from before a flooding that moved the specimen off its curve.
    """
    wanted = "one OedometerTest, such as read_oedometer(path)[0]"
    check_kind("fit_compression: test", test, wanted, OedometerTest)
    if in_situ is not None:
        in_situ = Range("kPa", above=0).number("in_situ", in_situ)
    notes = list(test.notes)
    readings, used, skipped = slopes.first_loading(test, skip, notes)
    left_out = test.stress[skipped].tolist()
    if left_out:
        stresses = some([f"{stress:g}" for stress in left_out])
        notes.append(f"The lines ignore {stresses} kPa; skip=[] would include it.")

    stress, voids = test.stress[used], readings[used]
    if stress.size < 2:
        raise ValueError(
            f"Cc needs two or more readings on first loading; got {stress.size}."
        )
    if virgin is None:
        on_line = slopes.straight_part(stress, voids)
    else:
        on_line = slopes.within("virgin", virgin, stress)
    e0 = float(test.void_ratio[0]) if test.e0 is None else test.e0
    curve = Curve(stress, voids, on_line, float(np.median(test.resolution[used])), e0)
    Cc = -curve.virgin.slope
    if Cc < 1e-6:
        raise ValueError(
            "The void ratio does not fall as the load rises, so there is no Cc. "
            "Check the columns and the sign of the settlement."
        )
    notes += slopes.limits_of_Cc(curve, chosen=virgin is not None)

    picks: dict[str, Any] = {"virgin": stress_range(stress[on_line]), "skip": left_out}
    found = _constructions(test, curve, knee, recompression, picks, notes)
    stiff = slopes.swelling_line(
        test, curve, skipped, swelling, loop, picks.get("recompression"), notes
    )
    if stiff:
        picks["swelling"] = stiff[1]
    if in_situ and any(drawn.sigma_p < 0.99 * in_situ for drawn in found.values()):
        notes.append(
            "An OCR below 1 suggests a disturbed specimen, or ground that is still "
            "consolidating. law() takes it as 1."
        )
    Cs = abs(stiff[0].slope) if stiff else None
    chosen = MappingProxyType(picks)
    return Compression(test, Cc, Cs, in_situ, chosen, tuple(notes), curve, stiff, found)


def _constructions(
    test: OedometerTest,
    curve: Curve,
    knee: float | None,
    recompression: Span | None,
    picks: dict[str, Any],
    notes: list[str],
) -> dict[str, Construction]:
    stress = curve.stress
    if knee is not None:
        inside = Range("kPa", at_least=stress[0], at_most=stress[-1])
        knee = inside.number("knee", knee)
    before = None
    if recompression is not None:
        before = slopes.within("recompression", recompression, stress)
    if why_not := _no_bend(curve):
        if knee is not None or before is not None:
            why_not += " So knee= and recompression= are not used."
        notes += warn_each([why_not])
        return {}
    if stress.size == _LEAST_READINGS:
        start = int(np.argmax(curve.on_line))
        end = "upwards" if start == 2 else f"to {stress[start + 1]:.4g} kPa"
        notes += warn_each([
            "Four readings on first loading give only a rough σ′p. The curve bends "
            f"somewhere from {stress[start - 1]:.4g} kPa {end}."
        ])  # fmt: skip
    bend = knee or curve.knee()
    if before is None:
        before = stress <= max(bend / 2 * (1 + 1e-6), stress[1])
    picks.update(knee=bend, recompression=stress_range(stress[before]))
    if test.e0 is None:
        notes.append("e0 is not known, so the first void ratio stands for it.")
    drawings: dict[str, Callable[[], Construction]] = {
        "Casagrande": lambda: preconsolidation.casagrande(curve, bend),
        "Pacheco Silva": lambda: preconsolidation.pacheco_silva(curve),
        "Becker": lambda: preconsolidation.becker(curve, before),
    }
    found = {}
    for name, draw in drawings.items():
        try:
            found[name] = draw()
        except CannotDraw as reason:
            notes.append(f"{name}'s construction gives no σ′p: {reason}.")
    return found


def _no_bend(curve: Curve) -> str:
    if curve.stress.size < _LEAST_READINGS:
        return (
            f"Too few points for a preconsolidation stress: {curve.stress.size} on "
            f"first loading, where {_LEAST_READINGS} are needed."
        )
    start = int(np.argmax(curve.on_line))
    dips = curve.angle(curve.x[:start], curve.x[1 : start + 1])
    # Rounding alone can make the steps of a straight line differ by one unit.
    offset = curve.virgin.at(curve.x[0]) - curve.voids[0]
    if not np.any(np.tan(dips) < slopes.BENT) or offset < 2.01 * curve.resolution:
        return (
            "The curve has no bend before its virgin line, or none that rounding could "
            "not cause, so it gives no preconsolidation stress. That lies below about "
            f"{curve.stress[1]:g} kPa, or beyond the test, or the specimen is "
            "disturbed."
        )
    return ""
