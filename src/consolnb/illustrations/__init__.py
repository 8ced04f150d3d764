"""The book's own sketches and demonstrations, built with `figures` and `explore`."""
