"""Signed modularity (Gómez, Jensen and Arenas 2009), which stands in for the flow of a walk."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components
from mesoscale.core.signs import layers, shares
from mesoscale.engines.sparse.optimiser import Problem, improve

# Up to this many nodes, any two may join: those with common enemies need not share an edge.
OPEN_NODES = 200


class SignedModularity:
    """Has what `Flow` has. Its code lengths are NaN: a walker with a sign has no map equation."""

    one_module_code_length = math.nan

    def __init__(self, adjacency: sparse.csr_array) -> None:
        self.adjacency, self.nodes = adjacency, adjacency.shape[0]

    def code_length(self, labels: np.ndarray) -> float:
        return math.nan

    def modularity(self, labels: np.ndarray) -> float:
        return self.problem.score(np.asarray(labels, np.int32))

    def descend(self, labels: np.ndarray, rng: np.random.Generator, by_code: bool) -> np.ndarray:
        return improve(self.problem, labels, rng, refine=False)[0]

    @cached_property
    def problem(self) -> Problem:
        positive, negative = (layer.sum(axis=1) for layer in layers(self.adjacency))
        total = positive.sum() + negative.sum()
        null = (shares(positive), positive / total, -shares(negative), negative / total)
        problem = Problem.of_matrix(self.adjacency, total, *null)
        if self.nodes > OPEN_NODES:
            return problem
        component = components(self.adjacency)
        rows, columns = np.nonzero(
            (component[:, None] == component) & ~np.eye(self.nodes, dtype=bool)
        )
        return replace(
            problem,
            starts=np.searchsorted(rows, np.arange(self.nodes + 1)),
            columns=columns.astype(np.int32),
            weights=(self.adjacency.toarray()[rows, columns] / total).astype(np.float32),
        )
