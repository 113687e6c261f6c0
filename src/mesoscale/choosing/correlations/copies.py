"""Correlation matrices that resemble a given one and have no groups.

All matrices here have 0 in place of their diagonal of ones. Every copy keeps the common factor.
"""

from collections.abc import Iterator

import numpy as np
from scipy import linalg

from mesoscale.choosing.correlations.factor import common_loadings, without_factor

RESCALINGS = 8
# Longer series are drawn shorter. That makes chance groups more likely, and never less.
MOST_STEPS_PER_SERIES = 4
# Tails are fitted on this many series, up to those of exp(HEAVIEST_TAIL × a normal variable).
TAIL_SERIES, HEAVIEST_TAIL, TAIL_HALVINGS = 200, 6.0, 7


class Copies:
    def __init__(self, matrix: np.ndarray, rng: np.random.Generator) -> None:
        self._nodes, self._rng = len(matrix), rng
        self._loadings = common_loadings(matrix)
        self._own = np.sqrt(1 - self._loadings**2)
        # The correlations that remain once the factor is held fixed.
        self._partial = without_factor(matrix, self._loadings) / np.outer(self._own, self._own)

    def turned(self) -> Iterator[np.ndarray]:
        """With the same eigenvalues, and the eigenvectors turned at random.

        Among series without groups no direction is special, but the common one. The eigenvalues
        carry what the noise depends on: the series' length, their memory, and volatile spells.
        """
        axis = self._loadings * self._own if self._loadings.any() else np.ones(self._nodes)
        axis /= linalg.norm(axis)
        values, vectors = linalg.eigh(self._partial + np.eye(self._nodes), overwrite_a=True)
        kept = values > 1e-9 * values[-1]
        values, vectors = values[kept], vectors[:, kept]
        along = np.outer(axis, axis @ vectors)
        across = linalg.qr(vectors - along, mode="r")[0][: min(len(values), self._nodes - 1)]
        while True:
            drawn = np.c_[axis, self._rng.standard_normal((self._nodes, len(across)))]
            q, r = linalg.qr(drawn, mode="economic", overwrite_a=True)
            series = _with_unit_rows(along + (q * np.sign(r.diagonal()))[:, 1:] @ across, values)
            yield self._with_factor(series @ series.T)

    def with_outliers(self) -> Iterator[np.ndarray]:
        """Of independent series, as long and as heavy in the tails as the entries suggest.

        Series whose outliers fall on one step by chance look like a small group, which turning
        would dissolve. Whatever the tails, the entries' mean square is 1 / (steps - 1).
        """
        square, kurtosis = _moments(self._partial)
        steps = 1 + max(round(1 / max(square, 1 / (MOST_STEPS_PER_SERIES * self._nodes))), 2)
        trial, light, heavy = self._rng.standard_normal((TAIL_SERIES, steps)), 0.0, HEAVIEST_TAIL
        for _ in range(TAIL_HALVINGS):
            tail = (light + heavy) / 2
            too_light = _moments(_log_normal_correlations(trial, tail))[1] < kurtosis
            light, heavy = (tail, heavy) if too_light else (light, tail)
        while True:
            normal = self._rng.standard_normal((self._nodes, steps))
            partial = _log_normal_correlations(normal, heavy)
            yield self._with_factor(partial * np.sqrt(square * (steps - 1)))

    def _with_factor(self, partial: np.ndarray) -> np.ndarray:
        copy = partial * np.outer(self._own, self._own) + np.outer(self._loadings, self._loadings)
        np.fill_diagonal(copy, 0)
        return copy


def _with_unit_rows(modes: np.ndarray, values: np.ndarray) -> np.ndarray:
    """`modes`, scaled so that each series has variance 1 and each mode the variance in `values`."""
    squares, columns = modes**2, values
    for _ in range(RESCALINGS):
        columns = values / ((1 / (squares @ columns)) @ squares)
    return modes * np.sqrt(columns) / np.sqrt(squares @ columns)[:, None]


def _log_normal_correlations(normal: np.ndarray, tail: float) -> np.ndarray:
    matrix = np.corrcoef(np.exp(tail * normal))
    np.fill_diagonal(matrix, 0)
    return matrix


def _moments(matrix: np.ndarray) -> tuple[float, float]:
    """The mean square and the kurtosis of the entries."""
    squares, pairs = matrix.ravel() ** 2, len(matrix) * (len(matrix) - 1)
    square = squares.sum() / pairs
    return square, squares @ squares / pairs / max(square**2, 1e-300)
