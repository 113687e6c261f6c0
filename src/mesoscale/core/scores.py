"""Scores of a partition on its graph."""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index
from scipy import sparse

from mesoscale.core.jit import in_place


class ClusterSums(NamedTuple):
    """One entry a cluster. An edge counts at both its ends, and a self-loop once."""

    nodes: np.ndarray
    volume: np.ndarray
    inside: np.ndarray

    @property
    def leaving(self) -> np.ndarray:
        return np.maximum(self.volume - self.inside, 0)

    @property
    def modularity(self) -> float:
        total = self.volume.sum()
        return float(self.inside.sum() / total - ((self.volume / total) ** 2).sum())


def cluster_sums(adjacency: sparse.csr_array, labels: np.ndarray) -> ClusterSums:
    """Labels are integers from 0."""
    labels = np.ascontiguousarray(labels, np.int32)
    nodes = np.bincount(labels)
    sums = ClusterSums(nodes, np.zeros(len(nodes)), np.zeros(len(nodes)))
    starts, columns = (
        adjacency.indptr.astype(np.int64),
        adjacency.indices.astype(np.int32, copy=False),
    )
    _add_up(starts, columns, adjacency.data.astype(float, copy=False), labels, *sums[1:])
    return sums


def modularity(adjacency: sparse.csr_array, labels: np.ndarray) -> float:
    """Newman's modularity, with a self-loop of weight w counted as A_ii = w."""
    return cluster_sums(adjacency, labels).modularity


@in_place
def _add_up(
    starts: np.ndarray,
    columns: np.ndarray,
    weights: np.ndarray,
    labels: np.ndarray,
    volume: np.ndarray,
    inside: np.ndarray,
) -> None:
    for i in range(len(labels)):
        own, degree, within = labels[i], 0.0, 0.0
        for edge in range(index(starts[i]), index(starts[i + 1])):
            degree += weights[edge]
            within += weights[edge] * (labels[index(columns[edge])] == own)
        volume[own] += degree
        inside[own] += within
