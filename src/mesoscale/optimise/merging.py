"""Merging the clusters of a partition down to a given number."""

import math

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components
from mesoscale.optimise.constants import LARGEST_OFFERED, STRAY_SHARE
from mesoscale.optimise.objectives import LOW_RANK, VOLUME
from mesoscale.optimise.problem import Problem


def merged_down(problem: Problem, labels: np.ndarray, count: int) -> np.ndarray:
    """The smallest clusters join the neighbours that raise modularity most, until `count` are left.

    A problem with a null of its own has its modularity against that. A cluster that has no
    neighbour joins the largest.
    """
    graph, has_null = problem.aggregated(labels), problem.objective == LOW_RANK
    while graph.nodes > count:
        volume = graph.null[1].sum(axis=1) if has_null else graph.node_data[:, VOLUME]
        links, by_size = graph.matrix(), np.argsort(volume, kind="stable")
        leavers = by_size[: math.ceil((graph.nodes - count) / 2)]
        edges = links[leavers].tocoo()
        if has_null:
            edges, gains = _gains_over_null(graph, leavers, edges, by_size)
        else:
            gains = edges.data - volume[leavers[edges.row]] * volume[edges.col] / volume.sum()
        order = np.lexsort((-gains, edges.row))
        linked, first = np.unique(edges.row[order], return_index=True)
        targets = np.full(len(leavers), by_size[-1])
        targets[linked] = edges.col[order[first]]
        joins = sparse.csr_array((np.ones(len(leavers)), (leavers, targets)), links.shape)
        groups = components(joins + joins.T).astype(np.int32)
        graph, labels = graph.aggregated(groups), groups[labels]
    return labels


def _gains_over_null(
    graph: Problem, leavers: np.ndarray, edges: sparse.coo_array, by_size: np.ndarray
) -> tuple[sparse.coo_array, np.ndarray]:
    """A cluster's neighbours may all be its enemies, so the largest clusters are offered too."""
    largest = by_size[len(leavers) :][-LARGEST_OFFERED:]
    rows = np.r_[edges.row, np.repeat(np.arange(len(leavers)), len(largest))]
    columns = np.r_[edges.col, np.tile(largest, len(leavers))]
    offers = sparse.coo_array((np.pad(edges.data, (0, len(rows) - edges.nnz)), (rows, columns)))
    offers.sum_duplicates()
    p, q = graph.null
    return offers, offers.data - (p[leavers[offers.row]] * q[offers.col]).sum(axis=1)


def substantial(labels: np.ndarray, count: int) -> int:
    """How many clusters are no strays. A single node is one, unless most must be single."""
    average = len(labels) / count
    return int((np.bincount(labels) >= max(STRAY_SHARE * average, min(average // 2, 2), 1)).sum())
