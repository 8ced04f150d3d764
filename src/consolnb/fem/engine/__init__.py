"""Meshes, equations and their solvers."""
