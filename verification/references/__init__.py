"""Programs that make reference values. They import nothing from consolnb but units."""
