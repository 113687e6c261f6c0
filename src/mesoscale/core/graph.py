"""A graph as plain arrays: cheap to import, build and store."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from scipy import sparse


@dataclass(frozen=True)
class Graph:
    nodes: int
    edges: np.ndarray  # one row a pair or self-loop
    weights: np.ndarray
    planted: np.ndarray | None = None  # for scoring only
    # If it came as a correlation matrix: that, with its signs as given and a diagonal of 0.
    correlations: np.ndarray | None = None

    @classmethod
    def unweighted(cls, nodes: int, edges: np.ndarray, planted: np.ndarray | None) -> "Graph":
        pairs = np.unique(np.sort(np.asarray(edges, np.int32).reshape(-1, 2), axis=1), axis=0)
        return cls(nodes, pairs, np.ones(len(pairs)), planted)

    def adjacency(self) -> "sparse.csr_array":
        from scipy import sparse

        source, target = self.edges.T
        link = source != target
        rows, columns = np.r_[source, target[link]], np.r_[target, source[link]]
        weights = np.r_[self.weights, self.weights[link]]
        return sparse.csr_array((weights, (rows, columns)), shape=(self.nodes, self.nodes))
