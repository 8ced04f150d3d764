"""Stress and final settlement, by quadrature."""

import numpy as np
from scipy.integrate import quad


def vertical_stress(outline, x, z):
    """Flamant's line loads, summed under (x, pressure) points across a long fill."""
    places, pressures = np.transpose(outline)

    def line_load(at):
        pressure = np.interp(at, places, pressures)
        return 2 * pressure * z**3 / (np.pi * ((x - at) ** 2 + z**2) ** 2)

    return quad(line_load, places[0], places[-1], points=places[1:-1])[0]


def clay_settlement(H, buoyant_weight, e0, Cc, Cs, ocr, q, surcharge=0):
    """One clay under a wide load, with the water table at its top."""

    def strain(z):
        start = surcharge + buoyant_weight * z
        end, past = start + q, min(start + q, ocr * start)
        return (Cs * np.log10(past / start) + Cc * np.log10(end / past)) / (1 + e0)

    return quad(strain, 0, H)[0]
