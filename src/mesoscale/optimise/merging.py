"""Merging the clusters of a partition down to a given number."""

import math

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components
from mesoscale.optimise.objectives import LOW_RANK
from mesoscale.optimise.problem import Problem

# A cluster with less than this share of the nodes of an average one is a stray: an order of
# magnitude smaller than what was asked for.
STRAY_SHARE = 0.1
# Offering every cluster to every other would take their number squared.
LARGEST_OFFERED = 8


def merged_down(problem: Problem, labels: np.ndarray, count: int) -> np.ndarray:
    """The smallest clusters join the neighbours that raise modularity most, until `count` are left.

    A problem with a null of its own has its modularity against that. A cluster that has no
    neighbour joins the largest.
    """
    graph, has_null = problem.aggregated(labels), problem.objective == LOW_RANK
    while graph.nodes > count:
        volume = graph.node_data[:, 2::2].sum(axis=1) if has_null else graph.node_data[:, 1]
        leavers = np.argsort(volume, kind="stable")[: math.ceil((graph.nodes - count) / 2)]
        links = sparse.csr_array(
            (graph.weights, graph.neighbours, graph.starts), (graph.nodes,) * 2
        )
        edges = links[leavers].tocoo()
        if has_null:
            edges, gains = _gains_over_null(
                graph, leavers, edges, np.argsort(volume, kind="stable")
            )
        else:
            gains = edges.data - volume[leavers[edges.row]] * volume[edges.col] / volume.sum()
        order = np.lexsort((-gains, edges.row))
        linked, first = np.unique(edges.row[order], return_index=True)
        targets = np.full(len(leavers), np.argsort(volume, kind="stable")[-1])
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
    own, other = graph.node_data[leavers[offers.row]], graph.node_data[offers.col]
    return offers, offers.data - (own[:, 1::2] * other[:, 2::2]).sum(axis=1)


def substantial(labels: np.ndarray, count: int) -> int:
    """How many clusters are no strays. A single node is one, unless most must be single."""
    average = len(labels) / count
    return int((np.bincount(labels) >= max(STRAY_SHARE * average, min(average // 2, 2), 1)).sum())
