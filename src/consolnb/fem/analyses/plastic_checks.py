"""What a plastic run warns of, and what it assumes."""

from collections.abc import Iterator

from consolnb.fem.analyses.fill import MeshedFill
from consolnb.fem.analyses.site_model import SiteModel
from consolnb.fem.materials.soft_soil import LEAST_FRICTION
from consolnb.fem.materials.zones import yields
from consolnb.ground.column_grid import passive
from consolnb.ground.law import follows
from consolnb.ground.laws import LinearLaw, LogLaw
from consolnb.ground.layer import Layer
from consolnb.ground.profile import Profile
from consolnb.loads.shapes import Circle, Strip

BURIED = (
    "In the mesh, the soil above a buried load is bonded to it, and makes it too "
    "strong. Put the load on the surface, with that soil's weight as the profile's "
    "surcharge."
)


def doubts(site: SiteModel, fill: MeshedFill | None = None) -> Iterator[str]:
    profile = site.problem.profile
    plastic = [i for i, layer in enumerate(profile.layers) if yields(layer)]
    for index in plastic:
        layer = profile.layers[index]
        yield from _soft_soil_doubts(layer)
        dilates = layer.strength and layer.strength.psi
        if dilates and follows(layer.law, LinearLaw) and not layer.drained:
            yield (
                f"Layer {layer.name!r} dilates without limit, so its undrained "
                "strength has no limit, and may hide a collapse. Give it psi=0, or "
                "drained=True if it is a sand."
            )
    if fill and profile.water_depth < 0:
        yield "The fill is not buoyed up by the free water. Give its gamma to suit."
    if not (plastic and site.section.edges):
        return
    for layer in (*([fill.layer] if fill else ()), *profile.layers[: plastic[-1]]):
        if not yields(layer):
            yield (
                f"Layer {layer.name!r} cannot yield, so it holds the soil under it "
                "like a membrane, and may hide a collapse. Give it a law and a "
                "strength."
            )
    if any(load.depth for load in site.section.loads):
        yield BURIED
    if edge := _loose_edge(site):
        yield edge


def _soft_soil_doubts(layer: Layer) -> Iterator[str]:
    if not (follows(layer.law, LogLaw) and layer.strength):
        return
    found = {
        "its creep is left out.": layer.law.Calpha,
        "Soft Soil does not use psi.": layer.strength.psi,
        "its cap can govern before c does. For a cu, use a LinearLaw.": (
            layer.strength.phi < LEAST_FRICTION
        ),
        "k is held at its value in mid-load, so the degree may be 10 % out.": (
            not layer.drained and (layer.cv or layer.ch or layer.Ck)
        ),
    }
    yield from (
        f"Layer {layer.name!r}: {text}" for text, holds in found.items() if holds
    )


def _loose_edge(site: SiteModel) -> str:
    profile = site.problem.profile
    top = profile.layers[0]
    sheer = any(isinstance(load, Strip | Circle) for load in site.section.loads)
    loose = top.strength and not (top.strength.c or profile.surcharge)
    if sheer and loose and not site.rigid:
        return (
            f"With no cohesion, {top.name!r} fails at the edge of a flexible load, "
            "under a pressure that the mesh sets. Give rigid=True, a surcharge, or a "
            "small c."
        )
    return ""


def assumptions(profile: Profile) -> Iterator[str]:
    for name, kind in (("Mohr–Coulomb", LinearLaw), ("Soft Soil", LogLaw)):
        layers = [x for x in profile.layers if x.strength and isinstance(x.law, kind)]
        if layers:
            yield f"{name}: {', '.join(layer.name for layer in layers)}."
    for layer in profile.layers:
        if not (strength := layer.strength):
            continue
        if follows(law := layer.law, LogLaw) and law.Cs is None:
            yield f"Layer {layer.name!r} takes a tenth of Cc for its Cs."
        if follows(law, LinearLaw) and law.nu * (1 + passive(strength.phi)) < 1:
            yield f"Under enough load, {layer.name!r} yields even if it cannot spread."


def hint(site: SiteModel) -> str:
    """A likely cause of a collapse that comes too soon."""
    profile = site.problem.profile
    top = profile.layers[0]
    law = top.law if top.strength and not top.drained else None
    if follows(law, LogLaw) and law.preconsolidation(profile.surcharge) < 1:
        return (
            f"At the surface, {top.name!r} has never carried any stress, so it has no "
            "undrained strength whatever its c. A real crust has a pop or a sigma_p."
        )
    return _loose_edge(site)
