"""The connected components of a large network, of which SciPy would first make a copy."""

import numpy as np
from scipy import sparse

from mesoscale.core.jit import in_place


def large_components(symmetric: sparse.csr_array) -> np.ndarray:
    """Numbered from 0 by their first nodes, as SciPy does."""
    parent = np.arange(symmetric.shape[0], dtype=np.int32)
    _unite(symmetric.indptr, symmetric.indices, parent)
    return (np.cumsum(parent == np.arange(len(parent)), dtype=np.int32) - 1)[parent]


@in_place
def _unite(starts: np.ndarray, neighbours: np.ndarray, parent: np.ndarray) -> None:
    """Leaves each node with the lowest node of its component as its parent."""
    for node in range(len(parent)):
        for edge in range(starts[node], starts[node + 1]):
            first, second = np.int64(node), np.int64(neighbours[edge])
            # Rem's algorithm, from an edge's higher end: climb from the side with the higher
            # parent, splicing on the way.
            while second <= node and parent[first] != parent[second]:
                if parent[first] < parent[second]:
                    first, second = second, first
                above = parent[first]
                parent[first] = parent[second]
                first = above
    for node in range(len(parent)):
        parent[node] = parent[parent[node]]
