"""Connected components straight from a long list of edges, without building its matrix."""

import numpy as np

from mesoscale.core.jit import in_place


def component_labels(nodes: int, edges: np.ndarray) -> np.ndarray:
    """For each node, the lowest node of its component."""
    parent = np.arange(nodes, dtype=np.int32)
    _unite(edges, parent)
    return parent


@in_place
def _unite(edges: np.ndarray, parent: np.ndarray) -> None:
    for row in range(len(edges)):
        first, second = edges[row, 0], edges[row, 1]
        # Rem's algorithm: climb from the end with the higher parent, splicing on the way.
        while parent[first] != parent[second]:
            if parent[first] < parent[second]:
                first, second = second, first
            above = parent[first]
            parent[first] = parent[second]
            first = above
    for node in range(len(parent)):
        parent[node] = parent[parent[node]]
