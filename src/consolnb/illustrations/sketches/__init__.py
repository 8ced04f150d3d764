"""Still drawings, which `figures.sketch` finds by name in each module's SKETCHES."""
