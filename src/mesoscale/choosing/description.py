"""How long a description of the network is, given a partition: the measure of a block model.

The description says which cluster each node is in, which ends of edges stay inside their cluster,
and how the ends are paired. The degrees are taken as known. docs/levels.md has the formula.
"""

import numpy as np
from scipy.special import gammaln

from mesoscale.core.scores import ClusterSums


def evidence_unit(weights: np.ndarray) -> float:
    """The weight that counts as one edge: 1 if all are 1, and more the more uneven they are.

    Counted in it, the weight of a random set of edges has the variance of a count of edges.
    """
    shares = weights / weights.max()
    return float(weights.max() * (shares @ shares) / shares.sum())


def description_length(sums: ClusterSums, unit: float) -> float:
    """In nats. Isolated nodes say nothing about edges, and are left out."""
    linked = sums.volume > 0
    sizes, ends = sums.nodes[linked], sums.volume[linked] / unit
    inside, leaving = sums.inside[linked] / unit, sums.leaving[linked] / unit
    nodes, clusters, between = sizes.sum(), len(sizes), leaving.sum()
    length = _log_choose(nodes - 1, clusters - 1) - _log_factorial(clusters)
    length += _log_factorial(nodes) - _log_factorial(sizes).sum()
    length += (np.log1p(ends / 2) + _log_choose(ends, inside) + _log_pairings(inside)).sum()
    if between > 1e-9 * ends.sum():
        apart = 1 - ((leaving / between) ** 2).sum()
        length += _log_pairings(between) + between / 2 * np.log(max(apart, 0.5))
    return float(length)


def _log_factorial(n: np.ndarray | int) -> np.ndarray:
    return gammaln(n + 1)


def _log_choose(n: np.ndarray | int, k: np.ndarray | int) -> np.ndarray:
    return _log_factorial(n) - _log_factorial(k) - _log_factorial(np.maximum(n - k, 0))


def _log_pairings(ends: np.ndarray) -> np.ndarray:
    """ln (ends - 1)!!"""
    return _log_factorial(ends) - _log_factorial(ends / 2) - ends / 2 * np.log(2)
