"""The factor that all series share, such as the market among stocks. It makes no groups."""

import numpy as np

# A factor is common if no more of its squared loadings have the rarer sign, and if it is at least
# this close (as a squared cosine) to equal loadings. Otherwise it is two camps, or one group.
MOST_OPPOSED, LEAST_EVEN = 0.05, 1 / 3
MOST_ROUNDS, CONVERGED = 200, 1e-7
LARGEST_LOADING = 0.995


def common_loadings(matrix: np.ndarray) -> np.ndarray:
    """The b for which b bᵀ is nearest to `matrix` off the diagonal; 0 if it is not common to all.

    The diagonal of `matrix` is 0.
    """
    loadings = np.full(len(matrix), np.sqrt(np.abs(matrix).mean()))
    for _ in range(MOST_ROUNDS):
        squares = loadings**2
        # Each series' least squares, given the others. Half steps keep it from swinging.
        fitted = matrix @ loadings / np.maximum(squares.sum() - squares, 1e-300)
        step = (fitted.clip(-LARGEST_LOADING, LARGEST_LOADING) - loadings) / 2
        loadings += step
        if np.abs(step).max() < CONVERGED:
            break
    total = loadings @ loadings
    opposed = min((loadings[side] ** 2).sum() for side in (loadings < 0, loadings > 0))
    even = loadings.sum() ** 2 > LEAST_EVEN * len(matrix) * total
    return loadings if even and opposed < MOST_OPPOSED * total else 0 * loadings


def without_factor(matrix: np.ndarray, loadings: np.ndarray) -> np.ndarray:
    rest = matrix - np.outer(loadings, loadings)
    np.fill_diagonal(rest, 0)
    return rest
