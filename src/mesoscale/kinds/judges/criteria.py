"""Measures of a partition that need no model of the network: the map equation, and modularity."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse, special

from mesoscale.core.adjacency import components
from mesoscale.core.scores import cluster_sums, modularity
from mesoscale.core.signs import is_signed, layers, shares
from mesoscale.kinds.judges import constants
from mesoscale.optimise.objectives import MAP_EQUATION
from mesoscale.optimise.problem import Problem, local_search


class Criterion(ABC):
    name: str
    reason: str  # why the partition that it chose was chosen
    least_gain = -math.inf  # over the connected components, for its choice to be believed
    polishes = True  # if not, it chooses among the swept partitions as they are

    def __init__(self, adjacency: sparse.csr_array) -> None:
        self.adjacency = adjacency

    @abstractmethod
    def cost(self, labels: np.ndarray) -> float:
        """Lower is better."""

    @property
    @abstractmethod
    def problem(self) -> Problem: ...

    def polish(self, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return local_search(self.problem, labels, rng, refine=False)[0]

    def code_length(self, cost: float) -> float:
        """The cost in bits a step, if that is what it is."""
        return math.nan


def criteria_for(adjacency: sparse.csr_array) -> list[Criterion]:
    if is_signed(adjacency):
        return [SignedModularity(adjacency)]
    return [MapEquation(adjacency), Modularity(adjacency)]


class MapEquation(Criterion):
    """The two-level code length of a random walk (Rosvall and Bergstrom 2008)."""

    name = "the map equation"
    reason = "It gives the shortest code for a random walk on the network (the map equation)."
    least_gain = constants.LEAST_CODE_SAVING

    def __init__(self, adjacency: sparse.csr_array) -> None:
        super().__init__(adjacency)
        self._total = float(adjacency.sum())
        self._visits = adjacency.sum(axis=1) / self._total
        self._one_module = _bits(self._visits)

    def cost(self, labels: np.ndarray) -> float:
        sums = cluster_sums(self.adjacency, labels)
        volume, leaving = sums.volume / self._total, sums.leaving / self._total
        modules = 2 * _bits(leaving) - _bits(leaving + volume) - _bits(leaving.sum())
        return self._one_module + modules

    def code_length(self, cost: float) -> float:
        return cost

    @cached_property
    def problem(self) -> Problem:
        ones = np.ones(len(self._visits))
        problem = Problem.of_matrix(self.adjacency, self._total, self._visits, ones)
        return replace(problem, objective=MAP_EQUATION)


class Modularity(Criterion):
    """Dense, weakly separated groups are real but shorten no code: a walker leaves too soon."""

    name = "modularity"
    reason = (
        "It has the highest modularity of the scales that were tried. No partition shortens the "
        "code of a random walk, so the communities are only weakly separated."
    )
    polishes = False

    def cost(self, labels: np.ndarray) -> float:
        return -modularity(self.adjacency, labels)

    @cached_property
    def problem(self) -> Problem:
        total = float(self.adjacency.sum())
        visits = self.adjacency.sum(axis=1) / total
        return Problem.of_matrix(self.adjacency, total, visits, visits)


class SignedModularity(Criterion):
    """Gómez, Jensen and Arenas (2009)."""

    name = "signed modularity"
    reason = (
        "It has the highest signed modularity that was reached from the scales that were tried."
    )

    def cost(self, labels: np.ndarray) -> float:
        return -self.problem.score(np.asarray(labels, np.int32))

    @cached_property
    def problem(self) -> Problem:
        positive, negative = (layer.sum(axis=1) for layer in layers(self.adjacency))
        total, nodes = positive.sum() + negative.sum(), len(positive)
        null = (shares(positive), positive / total, -shares(negative), negative / total)
        problem = Problem.of_matrix(self.adjacency, total, *null)
        if nodes > constants.ALL_PAIRS_NODES:
            return problem
        component = components(self.adjacency)
        rows, columns = np.nonzero((component[:, None] == component) & ~np.eye(nodes, dtype=bool))
        return replace(
            problem,
            starts=np.searchsorted(rows, np.arange(nodes + 1)),
            neighbours=columns.astype(np.int32),
            weights=(self.adjacency.toarray()[rows, columns] / total).astype(np.float32),
        )


def _bits(shares: np.ndarray) -> float:
    return float(special.entr(shares).sum() / np.log(2))
