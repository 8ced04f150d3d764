"""The tables of seepage and of walls."""

import math

import numpy as np

from consolnb._display import as_table
from consolnb.seepage.exact import SheetPile, Stepped
from consolnb.seepage.excavation import Excavation
from consolnb.seepage.heave import Heave
from consolnb.seepage.vertical import VerticalFlow
from consolnb.tables.table import Table, quantities, rounded
from consolnb.units import day, mm
from consolnb.walls.beam import Wall
from consolnb.walls.envelope import StrutLoads


@as_table.register
def vertical_table(flow: VerticalFlow) -> Table:
    bases = flow.profile.boundaries[1:]
    columns = {
        "Layer": [layer.name for layer in flow.profile.layers],
        "Gradient": flow.gradients,
        "u (kPa)": flow.pore_pressure(bases),
        "σ′ (kPa)": flow.effective_stress(bases),
    }
    note = (
        f"Stresses are at each layer's base. Together, kv = {flow.kv:.3g} m/s and "
        f"kh = {flow.kh:.3g} m/s."
    )
    return Table(columns, notes=[note, *flow.notes])


@as_table.register
def sheet_pile_table(flow: SheetPile) -> Table:
    return quantities(_flow_rows(flow, "m³/day per m"))


@as_table.register
def excavation_table(flow: Excavation) -> Table:
    rows = _flow_rows(flow, "m³/day" if flow._geometry.circular else "m³/day per m")
    return quantities({"Embedment (m)": flow.embedment, **rows}, flow.notes)


def _flow_rows(flow: SheetPile | Excavation, unit: str) -> dict[str, float]:
    return {
        f"Discharge ({unit})": flow.discharge * day,
        "Exit gradient": flow.exit_gradient,
        "Head under the prism (m)": flow.prism_head,
    }


@as_table.register
def stepped_table(flow: Stepped) -> Table:
    rows = {
        "Head at the toe (m)": flow.toe_head,
        "Mean gradient": flow.mean_gradient,
        "Exit gradient": flow.exit_gradient,
    }
    return quantities(rows)


@as_table.register
def heave_table(result: Heave) -> Table:
    columns: dict[str, list[object]] = {"Check": [*result.ratios]}
    by_depth = np.transpose([*result.ratios.values()])
    for depth, ratios in zip(result.depths, by_depth, strict=True):
        columns[f"At {depth:.6g} m"] = [
            rounded(ratio) if math.isfinite(ratio) else None for ratio in ratios
        ]
    note = "The first four are overall factors of safety. The last four pass at 1."
    return Table(columns, notes=[note])


@as_table.register
def wall_table(wall: Wall) -> Table:
    rows = {"Embedment (m)": wall.embedment}
    rows |= {f"Support at {z:g} m (kN/m)": force for z, force in wall.supports.items()}
    if wall.toe_force:
        rows["At the toe (kN/m)"] = wall.toe_force
    rows["Greatest moment (kN·m/m)"] = wall.max_moment
    if wall.deflection is not None:
        rows["Greatest deflection (mm)"] = float(np.abs(wall.deflection).max()) / mm
    return quantities(rows, wall.notes)


@as_table.register
def struts_table(loads: StrutLoads) -> Table:
    columns = {"Strut at (m)": loads.struts, "Force (kN/m)": loads.forces}
    return Table(columns, notes=loads.notes)
