"""A network as the flows of a random walk: the two-level map equation, and descending on it."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse, special

from mesoscale.choosing.signed.modularity import SignedModularity
from mesoscale.core.scores import ClusterSums, cluster_sums
from mesoscale.core.signs import is_signed
from mesoscale.engines.sparse.judges import MAP_EQUATION
from mesoscale.engines.sparse.optimiser import Problem, improve


class Flow:
    def __init__(self, adjacency: sparse.csr_array) -> None:
        self.adjacency, self.nodes = adjacency, adjacency.shape[0]
        self._total = float(adjacency.sum())
        self._visits = adjacency.sum(axis=1) / self._total
        self.one_module_code_length = _bits(self._visits)

    def sums(self, labels: np.ndarray) -> ClusterSums:
        return cluster_sums(self.adjacency, labels)

    def code_length(self, labels: np.ndarray) -> float:
        return self.code_length_of(self.sums(labels))

    def code_length_of(self, sums: ClusterSums) -> float:
        """Bits a step (Rosvall and Bergstrom 2008)."""
        volume, leaving = sums.volume / self._total, sums.leaving / self._total
        modules = 2 * _bits(leaving) - _bits(leaving + volume) - _bits(leaving.sum())
        return self.one_module_code_length + modules

    def modularity(self, labels: np.ndarray) -> float:
        return self.sums(labels).modularity

    def descend(self, labels: np.ndarray, rng: np.random.Generator, by_code: bool) -> np.ndarray:
        """Moves and merges from `labels`, on the code length or else on modularity."""
        problem = self.problem if by_code else self.modularity_problem()
        return improve(problem, labels, rng, refine=False)[0]

    def modularity_problem(self) -> Problem:
        return self.problem.with_null(self._visits, self._visits)

    @cached_property
    def problem(self) -> Problem:
        problem = Problem.of_matrix(self.adjacency, self._total, self._visits, np.ones(self.nodes))
        return replace(problem, judge=MAP_EQUATION)


def flow_of(adjacency: sparse.csr_array) -> Flow | SignedModularity:
    return SignedModularity(adjacency) if is_signed(adjacency) else Flow(adjacency)


def _bits(shares: np.ndarray) -> float:
    return float(special.entr(shares).sum() / np.log(2))
