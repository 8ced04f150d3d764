"""Straight lines, as drawn in graphical constructions."""

from typing import NamedTuple

import numpy as np

from consolnb._checks import Array, Values


class Line(NamedTuple):
    slope: float
    intercept: float

    @classmethod
    def fitted(cls, x: Array, y: Array) -> "Line":
        """By least squares. x must hold two different values."""
        offset = x - x.mean()
        slope = float(offset @ (y - y.mean()) / (offset @ offset))
        return cls.through(float(x.mean()), float(y.mean()), slope)

    @classmethod
    def through(cls, x: float, y: float, slope: float) -> "Line":
        return cls(slope, y - slope * x)

    def at(self, x: Values) -> Values:
        return self.intercept + self.slope * x

    def reaches(self, y: float) -> float:
        return (y - self.intercept) / self.slope

    def meets(self, other: "Line") -> float:
        """The x of the crossing; infinite for parallel lines."""
        closing = self.slope - other.slope
        return (other.intercept - self.intercept) / closing if closing else np.inf


class CannotDraw(Exception):
    """The readings do not allow a construction. The message says why."""
