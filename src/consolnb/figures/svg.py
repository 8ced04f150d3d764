"""Matplotlib drawings as compact SVG that can sit inside a page."""

import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import pairwise
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.patheffects import Normal
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

# A fixed salt gives equal drawings equal text, so that they are stored once.
_SETTINGS: dict[Any, str] = {"svg.fonttype": "none", "svg.hashsalt": "consolnb"}
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
_TAG = re.compile(r"<[^>]+>")
_LONG_NUMBER = re.compile(r"-?\d+\.\d{2,}")
_GEOMETRY = re.compile(r' (d|x|y)="([^"]*)"')
_GROUP_ID = re.compile(r'<g id="[^"]*"')
_OUTLINED = re.compile(r'<g id="size-([\d.]+)"')
_ID_OR_REFERENCE = re.compile(r'( id="|url\(#|href="#)')
_FONT = re.compile(r"font-family: [^;\"]*")
# Verdana has the metrics of DejaVu Sans, with which matplotlib lays text out.
_FONTS = "font-family: 'DejaVu Sans',Verdana,sans-serif"


@contextmanager
def _settings() -> Iterator[None]:
    """As `rc_context`, which copies every setting and so slows each slider's frame."""
    before = {name: mpl.rcParams[name] for name in _SETTINGS}
    mpl.rcParams.update(_SETTINGS)
    try:
        yield
    finally:
        mpl.rcParams.update(before)


def outline_mathematics(artist: Artist) -> None:
    """Draw formulas as shapes: browsers lack matplotlib's mathematical fonts."""
    for text in artist.findobj(Text):
        if text.get_parse_math() and "$" in text.get_text():
            text.set_path_effects([Normal()])
        if text.get_path_effects():
            # An outline has no font size, which the test of legibility needs.
            text.set_gid(f"size-{text.get_fontsize():g}")


def whole_figure(figure: Figure, prefix: str) -> str:
    """The content of the figure's <svg> element, with every id under the prefix."""
    buffer = io.StringIO()
    outline_mathematics(figure)
    with _settings():
        figure.savefig(buffer, format="svg", metadata=_NO_METADATA, bbox_inches=None)
    text = buffer.getvalue()
    # Skip matplotlib's style sheet: its rule for * would reach the whole page.
    return _compact(text[text.index("<g ") : text.rindex("</svg>")], prefix)


def some_artists(figure: Figure, artists: Iterable[Artist], prefix: str) -> list[str]:
    """One piece of SVG for each artist, and a last one for their clip paths."""
    buffer = io.StringIO()
    with _settings():
        width, height = figure.get_size_inches() * 72
        renderer = RendererSVG(width, height, buffer, metadata=_NO_METADATA)
        # A new renderer would parse every formula again. The shared parser has a cache.
        renderer._text2path = text_to_path
        cuts = [buffer.tell()]
        for artist in artists:
            outline_mathematics(artist)
            renderer.open_group("moving")
            artist.draw(renderer)
            renderer.close_group("moving")
            cuts.append(buffer.tell())
        renderer.finalize()
    text = buffer.getvalue()
    cuts.append(text.rindex("</svg>"))
    return [_compact(text[start:end], prefix) for start, end in pairwise(cuts)]


def element(figure: Figure, content: str, band: tuple[float, float]) -> str:
    """The <svg> element, showing the `band` between two heights in points."""
    (width, height), (bottom, top) = figure.bbox.size, band
    return (
        f'<svg viewBox="0 {height - top:g} {width:g} {top - bottom:g}" '
        f'stroke-linejoin="round">{content}</svg>'
    )


@lru_cache(maxsize=128)  # most pieces of a frame are the same as in the last one
def _compact(text: str, prefix: str) -> str:
    # Only tags are rewritten: the text between them may be the user's.
    def geometry(match: re.Match[str]) -> str:
        rounded = _LONG_NUMBER.sub(lambda n: f"{float(n[0]):z.1f}", match[2])
        return f' {match[1]}="{" ".join(rounded.split())}"'

    def tag(match: re.Match[str]) -> str:
        marked = _OUTLINED.sub(r'<g data-size="\1"', match[0])
        short = _GEOMETRY.sub(geometry, _GROUP_ID.sub("<g", marked))
        return _ID_OR_REFERENCE.sub(rf"\g<1>{prefix}", _FONT.sub(_FONTS, short))

    return re.sub(r">\s*\n\s*", ">", _TAG.sub(tag, text)).strip()
