"""Still drawings, found by `figures.sketch`. Each docstring is shown as a caption."""
