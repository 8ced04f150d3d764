"""Soil that yields. Stress and strain are (xx, zz, yy, xz), compression positive."""
