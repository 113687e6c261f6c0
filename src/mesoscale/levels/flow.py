"""A network as the flows of a random walk: the two-level map equation, and descending on it."""

import numpy as np
from scipy import sparse, special

from mesoscale.levels import kernel


class Flow:
    def __init__(self, adjacency: sparse.csr_array) -> None:
        self.matrix = sparse.csr_array(adjacency / adjacency.sum())
        self.nodes = adjacency.shape[0]
        self.one_module_code_length = float(special.entr(self.matrix.sum(axis=1)).sum() / np.log(2))

    def code_length(self, labels: np.ndarray) -> float:
        """Bits a step (Rosvall and Bergstrom 2008). Labels are integers below the node count."""
        return self.one_module_code_length + self._cost(labels, by_code=True)

    def modularity(self, labels: np.ndarray) -> float:
        return -self._cost(labels, by_code=False)

    def descend(self, labels: np.ndarray, rng: np.random.Generator, by_code: bool) -> np.ndarray:
        """Louvain from `labels`, on the code length or else on modularity."""
        labels = _moved(self.matrix, labels, rng, by_code)
        while True:
            modules = labels.max() + 1
            members = sparse.csr_array((np.ones(self.nodes), (labels, np.arange(self.nodes))))
            coarse = sparse.csr_array(members @ self.matrix @ members.T)
            merged = _moved(coarse, np.arange(modules), rng, by_code)
            if merged.max() + 1 == modules:
                return labels
            labels = _moved(self.matrix, merged[labels], rng, by_code)

    def _cost(self, labels: np.ndarray, by_code: bool) -> float:
        return kernel.cost(*_arrays(self.matrix), labels.astype(np.int64), by_code)


def _arrays(matrix: sparse.csr_array) -> tuple[np.ndarray, ...]:
    return matrix.indptr, matrix.indices, matrix.data


def _moved(
    matrix: sparse.csr_array, labels: np.ndarray, rng: np.random.Generator, by_code: bool
) -> np.ndarray:
    moved = labels.astype(np.int64)
    kernel.move_nodes(*_arrays(matrix), moved, rng.permutation(len(moved)), by_code)
    return np.unique(moved, return_inverse=True)[1]
