"""Finite-element fields as VTK files, for ParaView."""

from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING
from xml.etree import ElementTree

import numpy as np

from consolnb._checks import check_kind
from consolnb.files.export import refuse_existing, write_bytes

if TYPE_CHECKING:
    from consolnb.fem.analyses.site import Coupled
    from consolnb.fem.engine.snapshot import Snapshot
    from consolnb.unsaturated.plane import FootingRun

_CELLS = {6: "triangle6", 8: "quad8", 9: "quad9"}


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

    check_kind(
        "result",
        result,
        "a run of fem.consolidate or unsaturated.footing, or any result's .at(...)",
        Coupled,
        FootingRun,
        Snapshot,
    )
    check_kind("path", path, "the name of a file", str, PathLike)
    target, suffix = (
        Path(path).expanduser(),
        ".vtu" if isinstance(result, Snapshot) else ".pvd",
    )
    if target.suffix != suffix:
        raise ValueError(
            f"For this result, path must end in {suffix}; got {target.name!r}."
        )
    if isinstance(result, Snapshot):
        return write_bytes(target, _grid(result), overwrite)
    times = np.unique(result.times).tolist()
    parts = [target.with_name(f"{target.stem}-{i:04}.vtu") for i in range(len(times))]
    for file in (target, *parts):
        refuse_existing(file, overwrite)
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
        {_CELLS[space.quadratic.Nbfun]: space.quadratic.element_dofs.T},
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
