"""Which table each kind of result shows as."""

from consolnb._display import as_table
from consolnb.columns.bearing import Bearing
from consolnb.columns.choice import ColumnDesign, Comparison
from consolnb.columns.pressuremeter import Pressuremeter
from consolnb.columns.result import Improvement
from consolnb.columns.single import Capacity
from consolnb.consolidation.design import DrainDesign, PreloadDesign
from consolnb.consolidation.result import Consolidation
from consolnb.monitoring import Forecast
from consolnb.oedometer.compression import Compression
from consolnb.oedometer.rate import Rate
from consolnb.oedometer.record import OedometerTest
from consolnb.readings import Readings
from consolnb.seepage.exact import SheetPile, Stepped
from consolnb.seepage.excavation import Excavation
from consolnb.seepage.heave import Heave
from consolnb.seepage.vertical import VerticalFlow
from consolnb.settlement.result import Settlement
from consolnb.tables import (
    columns,
    consolidation,
    excavations,
    measurements,
    unsaturated,
)
from consolnb.tables.settlement import settlement_table
from consolnb.unsaturated.closed import Undrained
from consolnb.unsaturated.estimates import Estimates
from consolnb.unsaturated.fitting import RetentionFit
from consolnb.unsaturated.linear import HandEstimate, TwoStage
from consolnb.unsaturated.points import RetentionPoints
from consolnb.unsaturated.run import TwoPhase
from consolnb.walls.beam import Wall
from consolnb.walls.envelope import StrutLoads

as_table.register(Settlement, settlement_table)
as_table.register(Consolidation, consolidation.consolidation_table)
as_table.register(DrainDesign, consolidation.drain_design_table)
as_table.register(PreloadDesign, consolidation.preload_design_table)
as_table.register(OedometerTest, measurements.steps_table)
as_table.register(Compression, measurements.compression_table)
as_table.register(Rate, measurements.rate_table)
as_table.register(Readings, measurements.readings_table)
as_table.register(Forecast, measurements.forecast_table)
as_table.register(Improvement, columns.improvement_table)
as_table.register(Comparison, columns.comparison_table)
as_table.register(ColumnDesign, columns.design_table)
as_table.register(Capacity, columns.capacity_table)
as_table.register(Bearing, columns.bearing_table)
as_table.register(Pressuremeter, columns.pressuremeter_table)
as_table.register(VerticalFlow, excavations.vertical_table)
as_table.register(SheetPile, excavations.sheet_pile_table)
as_table.register(Stepped, excavations.stepped_table)
as_table.register(Excavation, excavations.excavation_table)
as_table.register(Heave, excavations.heave_table)
as_table.register(Wall, excavations.wall_table)
as_table.register(StrutLoads, excavations.struts_table)
as_table.register(RetentionPoints, unsaturated.points_table)
as_table.register(RetentionFit, unsaturated.fit_table)
as_table.register(Estimates, unsaturated.estimates_table)
as_table.register(Undrained, unsaturated.undrained_table)
as_table.register(HandEstimate, unsaturated.hand_table)
as_table.register(TwoStage, unsaturated.two_stage_table)
as_table.register(TwoPhase, unsaturated.two_phase_table)
