from verification import (  # noqa: F401
    columns,
    consolidation,
    drains,
    elements,
    excavations,
    settlement,
    unsaturated,
)
