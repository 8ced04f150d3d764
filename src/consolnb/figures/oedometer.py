"""The compression curve, and the constructions for the preconsolidation stress."""

import numpy as np
from matplotlib.axes import Axes

from consolnb._checks import Array, Values
from consolnb._display import significant
from consolnb._numerics.lines import Line
from consolnb.figures.marks import letter, mark_answer, thin_line
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, GREEN, GREY, INK, PURPLE, RED, log_axis
from consolnb.oedometer.compression import Compression
from consolnb.oedometer.preconsolidation import Becker, Casagrande, PachecoSilva
from consolnb.oedometer.record import OedometerTest

_AXES = "Effective stress (kPa)", "Void ratio e"
CONSTRUCTION_HEIGHT = 3.7  # inches
_MOST_MARKERS = 60


def make_tall(panels: Panels) -> None:
    """A construction needs more height than a plain curve, for its letters."""
    panels._height = max(panels._height, CONSTRUCTION_HEIGHT)


def curve_panel(panels: Panels, test: OedometerTest, title: str = "") -> Axes:
    """Every reading above zero stress, with each branch in its own style."""
    shown = test.stress > 0
    stress, voids = test.stress[shown], test.void_ratio[shown]
    drawn = np.append(voids, test._unflooded[shown])
    room = 0.08 * (np.ptp(drawn) or 0.1)
    ax = panels.add(
        *_AXES, title=title, ylim=(drawn.min() - room, drawn.max() + 2 * room)
    )
    log_axis(ax, stress.min() / 1.3, stress.max() * 1.3)
    sound = ~np.isin(np.arange(shown.size), test.suspect)[shown]
    branches = np.array(test.branches)[shown][sound]
    styles = {
        "loading": (BLUE, "o-"),
        "unloading": (GREEN, "v-"),
        "reloading": (PURPLE, "^-"),
    }
    for branch, (colour, style) in styles.items():
        ends = np.flatnonzero(branches == branch)
        if ends.size:
            # Each step is its own piece, so that two loops are not joined.
            steps = np.column_stack([np.maximum(ends - 1, 0), ends, ends]).ravel()
            x, y = stress[sound][steps], voids[sound][steps]
            y[1::3] = test._unflooded[shown][sound][ends]
            x[2::3] = np.nan
            every = slice(1, None, 3 * (1 + ends.size // _MOST_MARKERS))
            ax.plot(
                x, y, style, color=colour, lw=1, ms=4, markevery=every, label=branch
            )
    for i, flooding in enumerate(test.floodings):
        x, y = np.full(2, flooding.stress), np.array([flooding.before, flooding.after])
        label = "" if i else "flooding"
        ax.plot(x, y, "s-", color=GREY, lw=1.5, ms=4, markevery=[1], label=label)
    if not sound.all():
        ax.plot(stress[~sound], voids[~sound], "x", color=INK, label="suspect")
    return ax


def _log_line(
    ax: Axes, line: Line, stresses: Values, style: str, colour: str, label: str
) -> None:
    """Draw a line that is straight against the logarithm of stress."""
    thin_line(ax, stresses, line.at(np.log10(stresses)), style, colour, label)


def draw_virgin(
    ax: Axes, result: Compression, label: str = "virgin compression line"
) -> None:
    _log_line(ax, result._curve.virgin, ax.get_xlim(), "--", RED, label)


def _slopes_panel(panels: Panels, result: Compression) -> None:
    swelling = "" if result.Cs is None else f", Cs = {result.Cs:.2g}"
    ax = curve_panel(panels, result.test, f"Cc = {result.Cc:.3g}{swelling}")
    draw_virgin(ax, result, "slope Cc")
    if result._swelling:
        line, (low, high) = result._swelling
        _log_line(ax, line, [low / 1.5, high * 1.5], ":", INK, "slope Cs")
    if result.sigma_p:
        ax.axvspan(
            *result.sigma_p_range, color=RED, alpha=0.15, lw=0.5, label="range of σ′p"
        )
    if result.in_situ:
        ax.axvline(result.in_situ, color=GREY, linestyle="-.", lw=1, label="σ′v0")


def bend_panel(
    panels: Panels,
    result: Compression,
    title: str,
    left: float,
    right: float,
    top: float = 0,
) -> Axes:
    """First loading between two stresses, on axes that show the virgin line at 45°."""
    curve = result._curve
    top = max(top, float(curve.smooth(max(np.log10(left), curve.x[0]))))
    lowest = curve.virgin.at(np.log10(right))
    ax = panels.add(*_AXES, title=title, ylim=(lowest, top + 0.15 * result.Cc))
    log_axis(ax, left, right)
    ax.set_aspect(1 / result.Cc)
    x = np.linspace(curve.x[0], curve.x[-1], 120)
    ax.plot(10**x, curve.smooth(x), color=BLUE, lw=1)
    every = 1 + curve.x.size // _MOST_MARKERS
    ax.plot(curve.stress, curve.voids, "o", color=BLUE, ms=4, markevery=every)
    return ax


def draw_casagrande(ax: Axes, result: Compression, drawn: Casagrande) -> None:
    knee, right = drawn.knee, ax.get_xlim()[1] / 1.25
    level = drawn.tangent.at(np.log10(knee))
    for name, line, left, style, colour, label in (
        ("B", Line(0, level), knee, "-", GREEN, "horizontal line AB"),
        ("C", drawn.tangent, knee / 2, "-", PURPLE, "tangent AC"),
        ("D", drawn.bisector, knee, "-.", INK, "bisector AD"),
    ):
        _log_line(ax, line, [left, right], style, colour, label)
        letter(ax, name, right, line.at(np.log10(right)), 1, 0)
    ax.plot(knee, level, "D", color=INK, ms=4)
    letter(ax, "A", knee, level, -0.7, -1.2)
    crossing = result._curve.virgin.at(np.log10(drawn.sigma_p))
    mark_answer(ax, drawn.sigma_p, crossing, "σ′p")
    letter(ax, "E", drawn.sigma_p, crossing, 0.6, 1.4)


def _pacheco_silva(ax: Axes, result: Compression, drawn: PachecoSilva) -> None:
    level = result._curve.virgin.at(np.log10(drawn.sigma_p))
    left, turn, e0 = ax.get_xlim()[0], drawn.turn, drawn.e0
    thin_line(ax, [left, turn], [e0, e0], "-", GREEN, "AB, at e₀")
    ax.plot([turn, turn], [e0, level], color=PURPLE, lw=1.6, label="vertical BC")
    thin_line(ax, [turn, drawn.sigma_p], [level, level], "-", INK, "horizontal CD")
    mark_answer(ax, drawn.sigma_p, level, "σ′p")
    letter(ax, "A", 1.01 * left, e0, 1, 0.8)
    letter(ax, "B", turn, e0, 0.8, 0.8)
    letter(ax, "C", turn, level, -0.6, -1.1)
    letter(ax, "D", drawn.sigma_p, level, 1, 0.8)


def _becker(panels: Panels, title: str, stress: Array, drawn: Becker) -> None:
    right = min(3.4 * drawn.sigma_p, 1.05 * stress[-1])
    top = 1.1 * max(np.interp(right, stress, drawn.work), drawn.after.at(right))
    bottom = -0.15 * top
    ax = panels.add(
        _AXES[0], "Work W (kJ/m³)", title=title, xlim=(0, right), ylim=(bottom, top)
    )
    every = 1 + stress.size // _MOST_MARKERS
    ax.plot(stress, drawn.work, "o", color=BLUE, ms=4, markevery=every)
    first = np.array([0.02 * right, max(0.7 * right, drawn.sigma_p)])
    thin_line(ax, first, drawn.before.at(first), "-", GREEN, "recompression AB")
    start = max(drawn.after.reaches(bottom / 2), 0) if drawn.after.slope > 0 else 0
    second = np.array([start, 0.95 * right])
    thin_line(ax, second, drawn.after.at(second), "--", RED, "virgin compression CD")
    crossing = drawn.after.at(drawn.sigma_p)
    mark_answer(ax, drawn.sigma_p, crossing, "σ′p")
    letter(ax, "A", first[0], drawn.before.at(first[0]), 0.4, 1.2)
    letter(ax, "B", first[1], drawn.before.at(first[1]), 1, 0)
    letter(ax, "C", second[0], drawn.after.at(second[0]), -1, -0.3)
    letter(ax, "D", second[1], drawn.after.at(second[1]), -0.8, 0.8)
    letter(ax, "E", drawn.sigma_p, crossing, -0.5, 1.3)


def compression_panel(panels: Panels, result: Compression, name: str) -> None:
    if name == "slopes":
        _slopes_panel(panels, result)
        return
    drawn = result._constructions[name]
    make_tall(panels)
    # No construction is good to a tenth of a kilopascal.
    stress = round(drawn.sigma_p) if drawn.sigma_p >= 10 else drawn.sigma_p
    title = f"{name}: σ′p = {significant(stress)} kPa"
    if isinstance(drawn, Becker):
        _becker(panels, title, result._curve.stress, drawn)
        return
    right = 3 * drawn.sigma_p
    if isinstance(drawn, Casagrande):
        left = min(drawn.knee, drawn.sigma_p) / 2.6
        ax = bend_panel(panels, result, title, left, right)
        draw_virgin(ax, result)
        draw_casagrande(ax, result, drawn)
    else:
        ax = bend_panel(panels, result, title, drawn.turn / 2.5, right, drawn.e0)
        draw_virgin(ax, result)
        _pacheco_silva(ax, result, drawn)
