"""Correlation matrices that resemble a given one and have no groups.

All matrices here have 0 in place of their diagonal of ones. Every copy keeps the common factor.
"""

from collections.abc import Iterator

import numpy as np
from scipy import linalg

from mesoscale.kinds.judges import constants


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
        least_square = 1 / (constants.MOST_STEPS_PER_SERIES * self._nodes)
        steps = 1 + max(round(1 / max(square, least_square)), 2)
        trial = self._rng.standard_normal((constants.TAIL_SERIES, steps))
        light, heavy = 0.0, constants.HEAVIEST_TAIL
        for _ in range(constants.TAIL_HALVINGS):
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


def common_loadings(matrix: np.ndarray) -> np.ndarray:
    """On the factor that all series share, such as the market among stocks. It makes no groups.

    They are the b for which b bᵀ is nearest to `matrix` off the diagonal, or 0 if that is not
    common to all.
    """
    loadings = np.full(len(matrix), np.sqrt(np.abs(matrix).mean()))
    largest = constants.LARGEST_LOADING
    for _ in range(constants.LOADING_ROUNDS):
        squares = loadings**2
        # Each series' least squares, given the others. Half steps keep it from swinging.
        fitted = matrix @ loadings / np.maximum(squares.sum() - squares, 1e-300)
        step = (fitted.clip(-largest, largest) - loadings) / 2
        loadings += step
        if np.abs(step).max() < constants.LOADING_TOLERANCE:
            break
    total = loadings @ loadings
    opposed = min((loadings[side] ** 2).sum() for side in (loadings < 0, loadings > 0))
    even = loadings.sum() ** 2 > constants.LEAST_EVEN * len(matrix) * total
    return loadings if even and opposed < constants.MOST_OPPOSED * total else 0 * loadings


def without_factor(matrix: np.ndarray, loadings: np.ndarray) -> np.ndarray:
    rest = matrix - np.outer(loadings, loadings)
    np.fill_diagonal(rest, 0)
    return rest


def _with_unit_rows(modes: np.ndarray, values: np.ndarray) -> np.ndarray:
    """`modes`, scaled so that each series has variance 1 and each mode the variance in `values`."""
    squares, columns = modes**2, values
    for _ in range(constants.RESCALINGS):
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
