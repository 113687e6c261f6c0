"""Signed networks and correlation matrices with known groups."""

import numpy as np
from scipy import sparse


def signed_groups(seed, nodes=400, groups=4, degree=24, flipped=0.1):
    """A random graph whose edges are positive inside groups: only the signs reveal them."""
    rng = np.random.default_rng(seed)
    planted = rng.permutation(nodes) % groups
    upper = sparse.triu(sparse.random_array((nodes, nodes), density=degree / nodes, rng=rng), k=1)
    return _signed(upper, planted, flipped, rng), planted


def signed_communities(seed, nodes=1000, groups=25, degree=14, flipped=0.1):
    """Half of the edges lie inside the groups, so that links and signs both reveal them."""
    rng = np.random.default_rng(seed)
    planted, count = np.arange(nodes) % groups, nodes * degree // 2
    one, anyone = rng.integers(nodes, size=(2, count))
    fellow = (one + groups * rng.integers(nodes // groups, size=count)) % nodes
    ends = np.sort([one, np.where(rng.random(count) < 0.5, fellow, anyone)], axis=0)
    upper = sparse.triu(sparse.csr_array((np.ones(count), tuple(ends)), (nodes, nodes)), k=1)
    return _signed(upper, planted, flipped, rng), planted


def _signed(upper, planted, flipped, rng):
    signs = np.where(planted[upper.row] == planted[upper.col], 1.0, -1.0)
    upper.data = np.where(rng.random(upper.nnz) < flipped, -signs, signs)
    return sparse.csr_array(upper + upper.T)


def factor_series(seed, levels, steps=1000, spread=0.0):
    """Series that share one factor for each group of each level, given as (labels, loading)."""
    rng = np.random.default_rng(seed)
    series = rng.standard_normal((steps, len(levels[0][0])))
    for labels, loading in levels:
        loadings = loading * rng.uniform(1 - spread, 1 + spread, len(labels))
        series += loadings * rng.standard_normal((steps, labels.max() + 1))[:, labels]
    return series


def blocks(nodes, groups):
    return np.arange(nodes) * groups // nodes


def correlation(series):
    return np.corrcoef(series, rowvar=False)
