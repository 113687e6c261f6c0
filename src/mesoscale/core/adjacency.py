"""Small operations on a symmetric adjacency matrix."""

import numpy as np
from scipy import sparse

from mesoscale.core.signs import strengths


def with_isolated_loops(adjacency: sparse.csr_array) -> sparse.csr_array:
    """Give each isolated node a self-loop, so that every degree can be inverted.

    The loop has the mean weight of the edges, so that their unit changes nothing.
    """
    isolated = strengths(adjacency) == 0
    if not isolated.any():
        return adjacency
    weight = np.abs(adjacency.data).mean() if adjacency.nnz else 1.0
    return sparse.csr_array(adjacency + sparse.diags_array(weight * isolated))


def with_inertia(adjacency: sparse.csr_array, inertia: float) -> sparse.csr_array:
    """A + xD"""
    if not inertia:
        return adjacency
    return sparse.csr_array(adjacency + sparse.diags_array(inertia * strengths(adjacency)))


def without_loops(adjacency: sparse.csr_array) -> sparse.csr_array:
    links = sparse.csr_array(adjacency - sparse.diags_array(adjacency.diagonal()))
    links.eliminate_zeros()
    links.sort_indices()
    return links


def renumbered(adjacency: sparse.csr_array, order: np.ndarray) -> sparse.csr_array:
    """The graph whose node k is node order[k]. Its indices are not sorted."""
    position = np.empty(len(order), adjacency.indices.dtype)
    position[order] = np.arange(len(order))
    rows = adjacency[order]
    return sparse.csr_array((rows.data, position[rows.indices], rows.indptr), adjacency.shape)


def connected_parts(adjacency: sparse.csr_array, labels: np.ndarray) -> np.ndarray:
    """The clusters of `labels`, split where they are in pieces."""
    inside = adjacency.tocoo(copy=True)
    inside.data[labels[inside.row] != labels[inside.col]] = 0
    inside.eliminate_zeros()
    return components(inside).astype(np.int32)


def components(adjacency: sparse.csr_array) -> np.ndarray:
    """The connected component of each node, numbered from 0."""
    from scipy.sparse.csgraph import connected_components

    return connected_components(adjacency, directed=False)[1]
