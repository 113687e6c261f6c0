"""The judge of a plain network: how long its description by a block model is.

The description says which cluster each node is in, which ends of edges stay inside their cluster,
and how the ends are paired. The degrees are taken as known. docs/levels.md has the formula.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.special import gammaln

from mesoscale.core.labels import parents_of
from mesoscale.core.scores import ClusterSums, cluster_sums
from mesoscale.kinds.judges.judge import Best, Evidence, Judge
from mesoscale.kinds.judges.link_evidence import link_evidence
from mesoscale.optimise.objectives import BLOCK_MODEL
from mesoscale.optimise.problem import Problem, local_search


class BlockModel(Judge):
    def __init__(self, adjacency: sparse.csr_array, component: np.ndarray) -> None:
        super().__init__(adjacency, component)
        self.counts = as_counts(adjacency)
        self.edges = float(self.counts.sum()) / 2

    def length(self, levels: Sequence[np.ndarray]) -> float:
        """Each level describes the edges that leave the one before."""
        labels = levels[0]
        sums = cluster_sums(self.counts, labels)
        length = description_length(sums)
        for coarser in levels[1:]:
            parents = parents_of(labels, coarser)
            labels, finer = parents[labels], sums
            sums = cluster_sums(self.counts, labels)
            length += _grouping_length(finer, sums, parents) - _between_length(finer.leaving)
        return length

    def polish(self, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return local_search(self.problem, labels, rng, refine=False)[0]

    def evidence(self, best: Best, seed: int, threads: int) -> Evidence:
        return link_evidence(self, best(), seed, threads)

    @cached_property
    def problem(self) -> Problem:
        degrees = self.counts.sum(axis=1)
        problem = Problem.of_matrix(self.counts, 1, degrees, degrees > 0)
        return replace(problem, objective=BLOCK_MODEL)


def as_counts(adjacency: sparse.csr_array) -> sparse.csr_array:
    """The weights as counts of edges. Equal weights all count as one.

    The unit is Σw² / Σw, in which the weight of a random set of edges has the variance of a count.
    """
    weights = adjacency.data
    if weights.min() == weights.max() == 1:
        return adjacency
    shares = weights / weights.max()
    counts = shares * (shares.sum() / (shares * shares).sum())
    return sparse.csr_array((counts, adjacency.indices, adjacency.indptr), adjacency.shape)


def description_length(sums: ClusterSums) -> float:
    """Isolated nodes say nothing about edges, and are left out."""
    linked = sums.volume > 0
    if not linked.any():
        return 0.0
    sizes, ends, inside = (part[linked] for part in sums)
    return partition_length(sizes) + _inside_length(ends, inside) + _between_length(sums.leaving)


def partition_length(sizes: np.ndarray) -> float:
    nodes, clusters = sizes.sum(), len(sizes)
    length = _log_choose(nodes - 1, clusters - 1) - _log_factorial(clusters)
    return float(length + (_log_factorial(nodes) - _log_factorial(sizes).sum()))


def edges_length(sums: ClusterSums) -> float:
    """For one who knows the partition."""
    return _inside_length(sums.volume, sums.inside) + _between_length(sums.leaving)


def _inside_length(ends: np.ndarray, inside: np.ndarray) -> float:
    return float((np.log1p(ends / 2) + _log_choose(ends, inside) + _log_pairings(inside)).sum())


def _between_length(leaving: np.ndarray) -> float:
    """Of the pairing of the ends that leave, none with an end of its own cluster."""
    total = leaving.sum()
    if total < 1e-6:
        return 0.0
    # With two clusters, which is the fewest, half of all random pairings of an end are allowed.
    apart = max(1 - ((leaving / total) ** 2).sum(), 0.5)
    return float(_log_pairings(total) + total / 2 * np.log(apart))


def _grouping_length(finer: ClusterSums, coarser: ClusterSums, parents: np.ndarray) -> float:
    """The description of the graph whose nodes are the finer clusters, and which has no loops."""
    ends = np.bincount(parents, finer.leaving)
    inside = np.clip(coarser.inside - np.bincount(parents, finer.inside), 0, ends)
    members = np.bincount(parents, finer.leaving > 0)
    apart = 1 - np.bincount(parents, finer.leaving**2) / np.maximum(ends, 1e-100) ** 2
    without_loops = (inside / 2 * np.log(np.maximum(apart, 1e-12))).sum()
    return description_length(ClusterSums(members, ends, inside)) + float(without_loops)


def _log_factorial(n: np.ndarray | int) -> np.ndarray:
    return gammaln(n + 1)


def _log_choose(n: np.ndarray | int, k: np.ndarray | int) -> np.ndarray:
    return _log_factorial(n) - _log_factorial(k) - _log_factorial(np.maximum(n - k, 0))


def _log_pairings(ends: np.ndarray) -> np.ndarray:
    """ln (ends - 1)!!"""
    return _log_factorial(ends) - _log_factorial(ends / 2) - ends / 2 * np.log(2)
