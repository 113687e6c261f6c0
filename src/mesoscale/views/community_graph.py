"""A level of a large network as a graph of its communities, from all nodes and edges."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.core.labels import grouped
from mesoscale.views.edges import edge_blocks, heaviest_edges
from mesoscale.views.layout import disc_layout

MOST_COMMUNITIES = 1_500
LINKS_EACH = 3
NAMED_MEMBERS = 5
DISCS_PER_GROUP = 10  # with fewer, colouring by a coarser level would show no pattern


@dataclass(frozen=True, eq=False)
class CommunityGraph:
    """The largest communities. Each array has a row for each, in the order of their labels."""

    sizes: np.ndarray
    members: list[np.ndarray]  # the best-connected nodes
    coarser: int | None  # which of the coarser levels groups them
    groups: np.ndarray  # the community, at that level, of each one's best-connected node
    links: sparse.csr_array  # the positive weight between communities: each one's heaviest
    xy: np.ndarray
    radii: np.ndarray
    inside: float  # the share of the whole network's positive weight that is inside communities


def community_graph(
    adjacency: sparse.csr_array, labels: np.ndarray, coarser: list[np.ndarray], ranking: np.ndarray
) -> CommunityGraph:
    """`labels` count from the largest community, and `ranking` lists the nodes, hubs first.

    `coarser` holds the labels of the levels above, finest first.
    """
    sizes = np.bincount(labels)[:MOST_COMMUNITIES]
    ranks, starts = grouped(labels[ranking])
    members = [
        ranking[ranks[start : start + min(size, NAMED_MEMBERS)]]
        for start, size in zip(starts, sizes, strict=False)
    ]
    between, inside = _weights(adjacency, labels, len(sizes))
    links = heaviest_edges(between, LINKS_EACH)
    above, groups = _groups(coarser, [nodes[0] for nodes in members])
    xy, radii = disc_layout(links, groups, sizes)
    return CommunityGraph(sizes, members, above, groups, links, xy, radii, inside)


def _groups(coarser: list[np.ndarray], hubs: list[int]) -> tuple[int | None, np.ndarray]:
    """The first coarser level that gathers the hubs in groups of some size, or else the last."""
    for index, labels in enumerate(coarser):
        few = len(np.unique(labels[hubs])) * DISCS_PER_GROUP <= len(hubs)
        if few or index == len(coarser) - 1:
            return index, labels[hubs]
    return None, np.zeros(len(hubs), int)


def _weights(
    adjacency: sparse.csr_array, labels: np.ndarray, count: int
) -> tuple[sparse.csr_array, float]:
    """The positive weight between the first `count` communities, and the share inside any."""
    between, inside, total = np.zeros((count, count)), 0.0, 0.0
    for sources, targets, weights in edge_blocks(adjacency):
        first, second, positive = labels[sources], labels[targets], np.maximum(weights, 0)
        inside, total = inside + positive[first == second].sum(), total + positive.sum()
        kept = (first != second) & (first < count) & (second < count)
        np.add.at(between, (first[kept], second[kept]), positive[kept])
    return sparse.csr_array(between + between.T), float(inside / (total or 1))
