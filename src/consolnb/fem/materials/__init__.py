"""Soil at the Gauss points.

Stress and strain are (xx, zz, yy, xz), with compression positive.
"""
