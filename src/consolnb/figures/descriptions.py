"""Sites and loads in words, for labels, captions and screen readers."""

import math

from consolnb.ground.laws import LinearLaw, LogLaw
from consolnb.ground.layer import Layer
from consolnb.ground.profile import Profile
from consolnb.loads import shapes
from consolnb.loads.base import Load
from consolnb.loads.drawdown import Drawdown
from consolnb.units import MPa

_LOADS: dict[type, str] = {
    shapes.Uniform: "a wide load of {q:.4g} kPa",
    shapes.Strip: "{q:.4g} kPa on a strip {width:g} m wide",
    shapes.Embankment: (
        "an embankment of {q:.4g} kPa, with a crest of {crest_width:g} m and slopes "
        "{slope_width:g} m wide"
    ),
    shapes.Rectangle: "{q:.4g} kPa on {width:g} m by {length:g} m",
    shapes.Circle: "{q:.4g} kPa on a circle of radius {radius:g} m",
    shapes.PointLoad: "a force of {force:g} kN",
    shapes.LineLoad: "a line load of {force:g} kN/m",
    Drawdown: "a fall of {upper:g} m in the water table",
}


def describe_site(profile: Profile, load: Load | None) -> str:
    loads = [_LOADS[type(p)].format(**vars(p)) for p in (load.parts if load else ())]
    under = f" under {', and '.join(loads)}" if loads else ""
    depth = profile.water_depth
    water = f"The water table is {depth:g} m down."
    if math.isinf(depth):
        water = "There is no water table."
    elif depth == 0:
        water = "The water table is at the surface."
    elif depth < 0:
        water = f"Water stands {-depth:g} m above the ground."
    return f"The site{under}. {water}"


def describe_layer(layer: Layer) -> str:
    weight = f"{layer.gamma:.3g}"
    if layer.gamma_above is not None:
        weight = f"{layer.gamma_above:.3g} / {weight}"
    lines = [f"{layer.name}, γ = {weight} kN/m³"]
    if len(lines[0]) > 28:
        lines = [layer.name, f"γ = {weight} kN/m³"]
    if isinstance(law := layer.law, LogLaw):
        lines.append(f"e₀ = {law.e0:.3g}, Cc = {law.Cc:.3g}")
    elif isinstance(law, LinearLaw):
        lines.append(f"mv = {law.mv * MPa:.3g} m²/MN")
    return "\n".join(lines)
