"""Sliders for the judgement in a graphical construction."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from consolnb._numerics.lines import CannotDraw
from consolnb.explore.figure import SliderFigure, showing_refusals
from consolnb.explore.slider import Slider
from consolnb.figures import oedometer, time_curves
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, GREEN, GREY, INK, RED
from consolnb.monitoring import Forecast, asaoka, hyperbolic
from consolnb.oedometer import time_curve
from consolnb.oedometer.compression import Compression, fit_compression
from consolnb.oedometer.preconsolidation import Casagrande
from consolnb.oedometer.rate import Rate
from consolnb.units import minute, mm, year

_MOST_CHOICES = 12


def picks(result: Compression | Rate | Forecast) -> SliderFigure:
    """Move the chosen points of `fit_compression`, `fit_cv` or a forecast.

    The sliders open on the result's own choices.
    """
    if isinstance(result, Compression):
        return _knee_and_line(result)
    if isinstance(result, Rate):
        return _straight_start(result)
    if isinstance(result, Forecast):
        return _readings_so_far(result)
    raise ValueError(
        "picks takes the result of fit_compression, fit_cv, asaoka or hyperbolic; "
        f"got a {type(result).__name__}."
    )


def _spread(values: list[float]) -> list[float]:
    return values[:: -(-len(values) // _MOST_CHOICES) or 1]


def _knee_and_line(result: Compression) -> SliderFigure:
    stress, chosen = result._curve.stress, result.picks
    centre = result.sigma_p.get("Casagrande") or result.sigma_p_range[0]
    panels = Panels(
        "Casagrande's construction. Choose the point of maximum curvature A, and the "
        "readings through which the virgin compression line is drawn.",
        height=oedometer.CONSTRUCTION_HEIGHT,
    )
    ax = oedometer.bend_panel(panels, result, "", chosen["knee"] / 4, 4 * centre)

    def draw(knee: float, line: str = "") -> str:
        virgin = spans.get(line, chosen["virgin"])
        # Becker's first line would otherwise follow the choice of A.
        kept = {name: chosen[name] for name in ("skip", "recompression")}
        tried = fit_compression(result.test, knee=knee, virgin=virgin, **kept)
        oedometer.draw_virgin(ax, tried)
        if isinstance(drawn := tried._constructions.get("Casagrande"), Casagrande):
            oedometer.draw_casagrande(ax, tried, drawn)
        found = ", ".join(f"{name} {s:.0f}" for name, s in tried.sigma_p.items())
        return f"Cc = {tried.Cc:.3g}. σ′p in kPa: {found or 'none'}"

    low, high = chosen["virgin"]
    starts = _spread([s for s in stress[1:-1].tolist() if low / 2.1 <= s <= 2.1 * low])
    pairs = {
        (low, high),
        *((s, end) for s in starts for end in (high, stress[-1]) if s < end),
    }
    spans = {f"{pair[0]:.4g} to {pair[1]:.4g} kPa": pair for pair in sorted(pairs)}
    knees = np.clip(
        chosen["knee"] * 2 ** np.linspace(-1.2, 0.8, 11), stress[0], stress[-1]
    )
    sliders = {"knee": Slider("Stress at A", knees, chosen["knee"], "kPa")}
    if len(spans) > 1:
        sliders["line"] = Slider("Line through", spans, f"{low:.4g} to {high:.4g} kPa")
    return SliderFigure(panels, showing_refusals(draw), **sliders)


def _straight_start(result: Rate) -> SliderFigure:
    if "Taylor" not in result.cv:
        raise ValueError(f"picks needs Taylor's construction. {' '.join(result.notes)}")
    curve, scale = result._curve, result._constructions["least squares"].scale
    first, last = result.picks["early"]
    panels = Panels(
        "Taylor's construction. Choose the last reading to which the first line is "
        "fitted.",
        height=oedometer.CONSTRUCTION_HEIGHT,
    )
    ax = time_curves.root_time_panel(panels, result)

    def draw(until: float) -> str:
        used = curve.within("early", (first, until * minute), 2)
        x, y = np.sqrt(curve.time[used] / minute), curve.settlement[used] / mm
        ax.plot(x, y, "o", color=INK, mfc="none", ms=8, label="readings used")
        try:
            drawn = time_curve.taylor(curve, scale, (first, until * minute))
        except CannotDraw as reason:
            return f"No cv: {reason}."
        time_curves.draw_taylor(ax, drawn)
        t90, cv = time_curve.T90 * drawn.scale, result.drainage_path**2 / drawn.scale
        return f"t90 = {t90 / minute:.3g} min, cv = {cv * year:.3g} m²/year"

    ends = curve.time[(curve.time > first) & (curve.time < 1.5 * scale)] / minute
    until = Slider("Line fitted up to", _spread(ends.tolist()), last / minute, "min")
    return SliderFigure(panels, draw, until=until)


def _readings_so_far(result: Forecast) -> SliderFigure:
    readings, start = result.readings, result.start
    name, unit = readings._time_unit
    panels = Panels(
        "The forecasts that would have been made from the readings up to a date."
    )
    ax = panels.add(f"Time ({name})", "Settlement (mm)")
    time = np.linspace(start, 2 * result.end - start, 50)
    ax.set(xlim=(readings.time[0] / unit, time[-1] / unit))
    ax.set_ylim(1.5 * result.final / mm, min(readings.settlement.min() / mm, 0))
    shown = slice(None, None, 1 + readings.time.size // 150)
    x, y = readings.time[shown] / unit, readings.settlement[shown] / mm
    ax.plot(x, y, "o", color=GREY, mfc="none", ms=4, mew=0.6, label="not used")

    def draw(end: float) -> str:
        used = (x >= start / unit) & (x <= end)
        ax.plot(x[used], y[used], "o", color=BLUE, ms=4, label="used")
        last = end * unit * (1 + 1e-12)
        step = min(result._step or np.inf, (last - start) / (4 if result._step else 8))
        methods = (
            ("Asaoka", partial(asaoka, step=step), RED, "-"),
            ("hyperbolic", hyperbolic, GREEN, "--"),
        )
        texts = []
        for label, method, colour, style in methods:
            found, words = _tried(partial(method, readings, start, end=last))
            curve = found.settlement(time) / mm if found else np.zeros(0)
            ax.plot(time[: curve.size] / unit, curve, style, color=colour, label=label)
            texts.append(f"{label} {words}")
        return "; ".join(texts)

    dates = np.unique(
        readings.time[(readings.time >= start) & (readings.time <= result.end)]
    )
    if dates.size < 6:
        raise ValueError(
            "picks needs six or more readings, so that some can be left out."
        )
    ends = _spread((dates[4:] / unit).tolist())
    return SliderFigure(
        panels, draw, end=Slider("Readings up to", ends, result.end / unit, name)
    )


def _tried(forecast: Callable[[], Forecast]) -> tuple[Forecast | None, str]:
    """A forecast in a few words, since an early one is expected to fail."""
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", UserWarning)
        try:
            found = forecast()
        except ValueError:
            return None, "gives no forecast yet"
    return found, f"{found.final / mm:.0f} mm{' (doubtful)' if doubts else ''}"
