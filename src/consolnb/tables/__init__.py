"""Tables, as HTML in a notebook and as text elsewhere."""

from importlib import import_module

from consolnb._display import Rendered, ShownAsTable, as_table
from consolnb.tables.table import Table

__all__ = ["Table"]


@as_table.register
def _first_table(result: ShownAsTable) -> Rendered:
    """The layouts import every method, so they wait until one is wanted."""
    on_a_mesh = type(result).__module__.startswith(
        ("consolnb.fem.analyses.curves", "consolnb.fem.analyses.element")
    )
    import_module(f"consolnb.tables.{'plastic' if on_a_mesh else 'layouts'}")
    layout = as_table.dispatch(type(result))
    return (as_table.dispatch(object) if layout is _first_table else layout)(result)
