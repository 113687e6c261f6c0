"""Negative weights, and how a partition treats them."""

import numpy as np
from scipy import sparse


def is_signed(adjacency: sparse.csr_array) -> bool:
    return bool(adjacency.data.min(initial=0) < 0)


def negative_share_between(adjacency: sparse.csr_array, labels: np.ndarray) -> float:
    """The share of the negative weight that lies between communities; NaN if there is none."""
    negative = np.flatnonzero(adjacency.data < 0)
    if not len(negative):
        return np.nan
    row_labels = np.repeat(labels, np.diff(np.searchsorted(negative, adjacency.indptr)))
    weights = adjacency.data[negative]
    between = row_labels != labels[adjacency.indices[negative]]
    return abs(float(weights[between].sum() / weights.sum()))
