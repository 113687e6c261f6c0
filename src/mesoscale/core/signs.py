"""Negative weights, and how a partition treats them."""

import numpy as np
from scipy import sparse


def is_signed(adjacency: sparse.csr_array) -> bool:
    return bool(adjacency.data.min(initial=0) < 0)


def strengths(adjacency: sparse.csr_array) -> np.ndarray:
    """Each node's degree, in which a negative weight counts by its size."""
    return (abs(adjacency) if is_signed(adjacency) else adjacency).sum(axis=1)


def layers(adjacency: sparse.csr_array) -> tuple[sparse.csr_array, sparse.csr_array]:
    """A⁺ and A⁻, neither with a negative entry, whose difference is A."""
    return adjacency.maximum(0), (-adjacency).maximum(0)


def shares(degrees: np.ndarray) -> np.ndarray:
    """Of their sum; all 0 for a sign that no edge has."""
    return degrees / (degrees.sum() or 1)


def camps(adjacency: sparse.csr_array) -> np.ndarray:
    """1 or -1 for the nodes of a balanced component, and 0 for the others.

    A component is balanced if it falls into two camps, of which one may be empty, with only
    positive edges inside them and only negative ones between. Only there does a signal last.
    """
    from scipy.sparse.csgraph import connected_components

    if not is_signed(adjacency):
        return np.ones(adjacency.shape[0])
    # Each node twice, once for each sign that a walker can carry to it.
    positive, negative = (layer.astype(bool) for layer in layers(adjacency))
    cover = sparse.block_array([[positive, negative], [negative, positive]], format="csr")
    kept, flipped = connected_components(cover, directed=False)[1].reshape(2, -1)
    return np.sign(flipped - kept).astype(float)


def negative_share_between(adjacency: sparse.csr_array, labels: np.ndarray) -> float:
    """The share of the negative weight that lies between communities; NaN if there is none."""
    negative = np.flatnonzero(adjacency.data < 0)
    if not len(negative):
        return np.nan
    row_labels = np.repeat(labels, np.diff(np.searchsorted(negative, adjacency.indptr)))
    weights = adjacency.data[negative]
    between = row_labels != labels[adjacency.indices[negative]]
    return abs(float(weights[between].sum() / weights.sum()))
