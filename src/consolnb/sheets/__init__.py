"""Problem sheets that differ for each student: python -m consolnb.sheets --help."""
