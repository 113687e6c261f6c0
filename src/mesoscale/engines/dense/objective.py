"""What the optimiser is given."""

import math
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Objective:
    """The symmetric matrix a * first + b * second, kept as its terms.

    Many objectives share the same two terms, and the optimiser adds them as it loads them.
    """

    first: np.ndarray
    a: float
    second: np.ndarray
    b: float
    tau: float
    minimise: bool
    norm: float  # the reported quality is the sum inside clusters over this: Z, for R
    magnitude: float  # about the largest entry, to keep single precision in range

    @classmethod
    def of_matrix(cls, matrix: np.ndarray, tau: float, minimise: bool, norm: float) -> "Objective":
        return cls(matrix, 1.0, matrix, 0.0, tau, minimise, norm, magnitude(matrix))

    def matrix(self) -> np.ndarray:
        return self.a * self.first + self.b * self.second

    @property
    def gain_scale(self) -> float:
        """Turns entries into gains near 1. A power of two, so its value cannot alter a result."""
        scale = math.ldexp(1.0, -max(math.frexp(self.magnitude)[1], -1000))
        return -scale if self.minimise else scale


def magnitude(matrix: np.ndarray) -> float:
    return float(max(matrix.max(), -matrix.min()))
