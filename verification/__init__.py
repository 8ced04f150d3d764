from verification import (  # noqa: F401
    columns,
    consolidation,
    drains,
    elements,
    embankments,
    excavations,
    settlement,
    unsaturated,
)
