"""Still drawings. `figures.sketch` finds each by the name in its decorator."""
