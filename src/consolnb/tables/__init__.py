"""Tables, as HTML in a notebook and as text elsewhere."""

from consolnb._display import as_table
from consolnb.settlement.result import Settlement
from consolnb.tables.settlement import settlement_table
from consolnb.tables.table import Table

__all__ = ["Table"]

as_table.register(Settlement, settlement_table)
