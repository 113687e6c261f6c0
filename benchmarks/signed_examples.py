"""Signed networks and series with planted groups, and series with none."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import signal, sparse

Planted = tuple[sparse.csr_array, np.ndarray]


def signed_groups(
    seed: int, nodes: int = 400, groups: int = 4, degree: float = 24, flipped: float = 0.1
) -> Planted:
    """A random graph whose edges are positive inside groups: only the signs reveal them."""
    rng = np.random.default_rng(seed)
    planted = rng.permutation(nodes) % groups
    upper = sparse.triu(sparse.random_array((nodes, nodes), density=degree / nodes, rng=rng), k=1)
    return _signed(upper, planted, flipped, rng)


def signed_communities(
    seed: int, nodes: int = 1000, groups: int = 25, degree: int = 14, flipped: float = 0.1
) -> Planted:
    """Half of the edges lie inside the groups, so that links and signs both reveal them."""
    rng = np.random.default_rng(seed)
    planted, count = np.arange(nodes) % groups, nodes * degree // 2
    one, anyone = rng.integers(nodes, size=(2, count))
    fellow = (one + groups * rng.integers(nodes // groups, size=count)) % nodes
    ends = np.sort([one, np.where(rng.random(count) < 0.5, fellow, anyone)], axis=0)
    upper = sparse.triu(sparse.csr_array((np.ones(count), tuple(ends)), (nodes, nodes)), k=1)
    return _signed(upper, planted, flipped, rng)


def factor_series(
    seed: int, levels: Sequence[tuple[np.ndarray, float]], steps: int = 1000, spread: float = 0.0
) -> np.ndarray:
    """A column a series: its own noise, and a factor for its group at each level.

    A level is its labels and a loading, which varies by the share `spread` between series.
    """
    rng = np.random.default_rng(seed)
    series = rng.standard_normal((steps, len(levels[0][0])))
    for labels, loading in levels:
        loadings = loading * rng.uniform(1 - spread, 1 + spread, len(labels))
        series += loadings * rng.standard_normal((steps, labels.max() + 1))[:, labels]
    return series


def blocks(nodes: int, groups: int) -> np.ndarray:
    return np.arange(nodes) * groups // nodes


def correlation(series: np.ndarray) -> np.ndarray:
    return np.corrcoef(series, rowvar=False)


def _signed(
    upper: sparse.coo_array, planted: np.ndarray, flipped: float, rng: np.random.Generator
) -> Planted:
    signs = np.where(planted[upper.row] == planted[upper.col], 1.0, -1.0)
    upper.data = np.where(rng.random(upper.nnz) < flipped, -signs, signs)
    return sparse.csr_array(upper + upper.T), planted


# Series that have no groups, from a generator and their number.
NOISES: dict[str, Callable[[np.random.Generator, int], np.ndarray]] = {
    "normal": lambda rng, n: rng.standard_normal((4 * n, n)),
    "fewer steps than series": lambda rng, n: rng.standard_normal((n // 4, n)),
    "with memory": lambda rng, n: signal.lfilter([1], [1, -0.9], rng.normal(size=(2 * n, n)), 0),
    "heavy tails": lambda rng, n: rng.standard_t(3, (2 * n, n)),
    "skewed and short": lambda rng, n: rng.lognormal(size=(n // 2, n)),
    "volatile spells": lambda rng, n: (
        rng.standard_normal((2 * n, n)) / np.sqrt(rng.chisquare(3, (2 * n, 1)))
    ),
    "one common factor": lambda rng, n: (
        rng.standard_normal((4 * n, n)) + rng.standard_normal((4 * n, 1)) * rng.uniform(0, 1.2, n)
    ),
}
