"""Small operations on a symmetric adjacency matrix."""

import numpy as np
from scipy import sparse


def with_isolated_loops(adjacency: sparse.csr_array) -> sparse.csr_array:
    """Give each isolated node a self-loop of weight 1, so that every degree can be inverted."""
    isolated = adjacency.sum(axis=1) == 0
    if not isolated.any():
        return adjacency
    return sparse.csr_array(adjacency + sparse.diags_array(isolated.astype(float)))


def without_loops(adjacency: sparse.csr_array) -> sparse.csr_array:
    links = sparse.csr_array(adjacency - sparse.diags_array(adjacency.diagonal()))
    links.eliminate_zeros()
    links.sort_indices()
    return links


def components(adjacency: sparse.csr_array) -> np.ndarray:
    """The connected component of each node, numbered from 0."""
    from scipy.sparse.csgraph import connected_components

    return connected_components(adjacency, directed=False)[1]
