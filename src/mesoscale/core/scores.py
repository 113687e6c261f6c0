"""Scores of a partition on its graph."""

import numpy as np
from scipy import sparse


def modularity(adjacency: sparse.csr_array, labels: np.ndarray) -> float:
    """Newman's modularity, with a self-loop of weight w counted as A_ii = w."""
    entries = adjacency.tocoo()
    total = entries.data.sum()
    inside = entries.data[labels[entries.row] == labels[entries.col]].sum()
    volumes = np.bincount(labels[entries.row], weights=entries.data)
    return float(inside / total - ((volumes / total) ** 2).sum())
