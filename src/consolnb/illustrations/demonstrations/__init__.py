"""The slider figures of single chapters. `explore` offers them by name."""
