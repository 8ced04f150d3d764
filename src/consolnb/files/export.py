"""Saves tables as CSV and finite-element fields as VTK, without overwriting."""

import csv
import io
import os
import re
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING
from xml.etree import ElementTree

import numpy as np

from consolnb._checks import check_flag, check_kind

if TYPE_CHECKING:
    from consolnb.fem.analyses.site import Coupled
    from consolnb.fem.engine.snapshot import Snapshot
    from consolnb.unsaturated.plane import FootingRun

_VTK_CELLS = {6: "triangle6", 8: "quad8", 9: "quad9"}
# A spreadsheet runs a cell that begins so. With semicolons as its separator, it
# also begins a cell after one.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@＝＋－＠])")


def write_csv(
    path: str | PathLike[str], rows: Iterable[Iterable[object]], overwrite: bool
) -> Path:
    check_kind("path", path, "the name of a file", str, PathLike)
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    # Without the byte-order mark, Excel garbles σ and accents.
    content = text.getvalue().encode("utf-8-sig", errors="replace")
    return write_bytes(Path(path).expanduser(), content, overwrite)


def _refuse_existing(target: Path, overwrite: bool) -> None:
    check_flag("overwrite", overwrite)
    if not overwrite and os.path.lexists(target):
        raise ValueError(
            f"{target} exists already. Choose another name, or give overwrite=True."
        )


def write_bytes(target: Path, content: bytes, overwrite: bool) -> Path:
    _refuse_existing(target, overwrite)
    try:
        with target.open("wb" if overwrite else "xb") as file:
            file.write(content)
    except OSError as error:
        raise ValueError(f"{target} cannot be written: {error.strerror}.") from None
    return target


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float | np.floating):
        return f"{value:z.12g}"
    if isinstance(value, int | np.number):
        return str(value)
    return _FORMULA.sub(r"\1'", str(value))


def write_vtk(
    result: "Coupled | FootingRun | Snapshot",
    path: str | PathLike[str],
    *,
    overwrite: bool = False,
) -> Path:
    """Save `run.at(time)` as a .vtu file, or a run at all its times as a .pvd.

    A .pvd has a numbered .vtu beside it for each time, in s. The second axis points
    up, so that the ground stands upright. Displacement (m) and excess pressure (kPa)
    are at the nodes, and the change of effective stress (kPa) is by element. Existing
    files are kept unless `overwrite` is True.
    """
    from consolnb.fem.analyses.site import Coupled  # slow to import
    from consolnb.fem.engine.snapshot import Snapshot
    from consolnb.unsaturated.plane import FootingRun

    wanted = "a run of fem.consolidate or unsaturated.footing, or any result's .at(...)"
    check_kind("result", result, wanted, Coupled, FootingRun, Snapshot)
    check_kind("path", path, "the name of a file", str, PathLike)
    target = Path(path).expanduser()
    suffix = ".vtu" if isinstance(result, Snapshot) else ".pvd"
    if target.suffix != suffix:
        raise ValueError(
            f"For this result, path must end in {suffix}; got {target.name!r}."
        )
    if isinstance(result, Snapshot):
        return write_bytes(target, _grid(result), overwrite)
    times = np.unique(result.times).tolist()
    parts = [target.with_name(f"{target.stem}-{i:04}.vtu") for i in range(len(times))]
    for file in (target, *parts):
        _refuse_existing(file, overwrite)
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    for time, part in zip(times, parts, strict=True):
        write_bytes(part, _grid(result.at(time)), overwrite)
        ElementTree.SubElement(
            collection, "DataSet", timestep=repr(time), file=part.name
        )
    return write_bytes(
        target, ElementTree.tostring(root, "utf-8", xml_declaration=True), overwrite
    )


def _grid(fields: "Snapshot") -> bytes:
    import meshio  # slow to import

    def upright(vectors: np.ndarray) -> np.ndarray:
        return np.column_stack([vectors[0], -vectors[1], 0 * vectors[0]])

    space = fields._model.space
    displacement, pressure = fields._at_nodes()
    stresses = zip(("xx", "zz", "yy", "xz"), fields._by_element(), strict=True)
    mesh = meshio.Mesh(
        upright(space.nodes),
        {_VTK_CELLS[space.quadratic.Nbfun]: space.quadratic.element_dofs.T},
        point_data={"displacement": upright(displacement), "excess_pressure": pressure}
        | {
            name.replace(" ", "_"): space.at_nodes(values)
            for name, values in fields._others.items()
        },
        cell_data={f"effective_stress_{name}": [part] for name, part in stresses},
    )
    with TemporaryDirectory() as folder:  # meshio writes only to a path
        mesh.write(scratch := Path(folder) / "fields.vtu")
        return scratch.read_bytes()
