"""Several panels, each a matplotlib figure of its own, in one image file."""

import io
import math
import textwrap
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from consolnb._checks import Range, check_kind
from consolnb.figures.style import INK, LINE_HEIGHT, SMALL
from consolnb.figures.svg import outline_mathematics
from consolnb.files.export import write_bytes

_ENDINGS = (".png", ".svg", ".pdf")
_MOST_COLUMNS, _LETTERS_PER_INCH = 3, 12


class _Placed(Artist):
    """Draws a whole figure with its lower left corner at a point, in inches."""

    def __init__(self, panel: Figure, corner: tuple[float, float]) -> None:
        super().__init__()
        self._panel, self._corner = panel, corner

    def draw(self, renderer: Any) -> None:
        panel, box = self._panel, self._panel.bbox_inches
        dpi, points = panel.dpi, box.get_points().copy()
        try:
            panel.dpi = renderer.points_to_pixels(72)
            box.set_points(points + self._corner)
            # A vector renderer changes this figure's dpi for a rasterised artist.
            renderer.figure = panel
            panel.draw(renderer)
        finally:
            box.set_points(points)
            panel.dpi = dpi


def save(
    panels: Sequence[Figure],
    footer: str,
    path: str | PathLike[str],
    dpi: float,
    overwrite: bool,
) -> Path:
    check_kind("path", path, "the name of a file", str, PathLike)
    target = Path(path).expanduser()
    if target.suffix.lower() not in _ENDINGS:
        raise ValueError(f"path must end in .png, .svg or .pdf; got {str(path)!r}.")
    dpi = Range(at_least=30, at_most=1200).number("dpi", dpi)
    rows = math.ceil(len(panels) / _MOST_COLUMNS)
    columns = math.ceil(len(panels) / rows)
    width, height = panels[0].get_size_inches()
    lines = textwrap.wrap(footer, int(_LETTERS_PER_INCH * columns * width))
    top = rows * height + LINE_HEIGHT * (len(lines) + 0.5 * bool(lines))
    sheet = Figure((columns * width, top), facecolor="white")
    sheet.set_layout_engine("none")
    for index, panel in enumerate(panels):
        row, column = divmod(index, columns)
        outline_mathematics(panel)
        sheet.add_artist(_Placed(panel, (column * width, top - (row + 1) * height)))
    look: dict[str, Any] = {"ha": "center", "va": "bottom", "color": INK, "size": SMALL}
    sheet.text(0.5, 0.05 / top, "\n".join(lines), parse_math=False, **look)
    content = io.BytesIO()
    # Text stays text, so that it can be searched and edited.
    with mpl.rc_context(
        {"svg.fonttype": "none", "pdf.fonttype": 42, "savefig.bbox": None}
    ):
        sheet.savefig(content, format=target.suffix.lower()[1:], dpi=dpi)
    return write_bytes(target, content.getvalue(), overwrite)
