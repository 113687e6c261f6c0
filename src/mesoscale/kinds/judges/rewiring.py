"""Random copies of a network, with the same degrees and components."""

from collections.abc import Callable

import numpy as np

from mesoscale.core.jit import compiled
from mesoscale.core.parallel import checkpoint
from mesoscale.kinds.judges import constants
from mesoscale.optimise.moves import random_bits


def rewirer(
    edges: np.ndarray, weights: np.ndarray, component: np.ndarray
) -> Callable[[np.random.Generator], tuple[np.ndarray, np.ndarray]]:
    """Gives edges and weights shuffled inside each component, by which `edges` is sorted.

    Each sign is shuffled by itself, so that a node keeps its number of edges of each.

    The trees that hang from the core keep their links. Rewired, they would break off and leave a
    denser core, beside which any sparse network would look modular.
    """
    owner, signed = 2 * component[edges[:, 0]].astype(np.int64) + (weights < 0), weights.min() < 0
    if signed:
        order = np.argsort(owner, kind="stable")
        edges, weights, owner = edges[order], weights[order], owner[order]
    core = _in_core(edges, len(component))
    low, high = (np.searchsorted(owner[core], owner[core], side) for side in ("left", "right"))

    def rewired(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        copy, links = edges.copy(), edges[core]
        for _ in range(constants.SWAPS_PER_EDGE):
            checkpoint()
            partners = rng.integers(2 * low, 2 * high)
            if signed:
                _swap_signed_ends(links, owner[core], partners)
            else:
                _swap_ends(links, partners)
        copy[core] = links
        return copy, weights[np.lexsort((rng.random(len(edges)), owner))]

    return rewired


@compiled
def _in_core(edges: np.ndarray, nodes: int) -> np.ndarray:
    """The edges that remain when leaves are cut for as long as there are any."""
    degree, edge_sum = np.zeros(nodes, np.int64), np.zeros(nodes, np.int64)
    for edge in range(len(edges)):
        for side in range(2):
            degree[edges[edge, side]] += 1
            edge_sum[edges[edge, side]] += edge  # for a leaf, its one edge
    kept = np.ones(len(edges), np.bool_)
    for first in range(nodes):
        leaf = first
        while degree[leaf] == 1:
            edge = edge_sum[leaf]
            kept[edge], degree[leaf] = False, 0
            leaf = edges[edge, 0] + edges[edge, 1] - leaf
            degree[leaf] -= 1
            edge_sum[leaf] -= edge
    return kept


@compiled
def _swap_ends(edges: np.ndarray, partners: np.ndarray) -> None:
    """A partner is 2 × edge + end. Swaps that would make a loop or repeat an edge are skipped."""
    present = set()
    for edge in range(len(edges)):
        present.add(_key(edges[edge, 0], edges[edge, 1]))
    for one in range(len(edges)):
        other, end = divmod(partners[one], 2)
        a, b, c, d = edges[one, 0], edges[one, 1], edges[other, end], edges[other, 1 - end]
        if a != c and b != d and _key(a, c) not in present and _key(b, d) not in present:
            present.discard(_key(a, b))
            present.discard(_key(c, d))
            present.add(_key(a, c))
            present.add(_key(b, d))
            edges[one, 1], edges[other, end] = c, b


@compiled
def _swap_signed_ends(edges: np.ndarray, owner: np.ndarray, partners: np.ndarray) -> None:
    """Two edges may also trade places with two of the other sign (Rubinov and Sporns 2011).

    In a full matrix there is no other way to move.
    """
    edge_at = {}
    for edge in range(len(edges)):
        edge_at[_pair(edges[edge, 0], edges[edge, 1])] = edge
    for one in range(len(edges)):
        other, end = divmod(partners[one], 2)
        a, b, c, d = edges[one, 0], edges[one, 1], edges[other, end], edges[other, 1 - end]
        if a == c or b == d:
            continue
        third, fourth = _edge(edge_at, a, c), _edge(edge_at, b, d)
        if third < 0 and fourth < 0:
            edge_at[_pair(a, b)] = edge_at[_pair(c, d)] = -1
        elif min(third, fourth) >= 0 and owner[third] == owner[fourth] != owner[one]:
            edges[third, 0], edges[third, 1], edges[fourth, 0], edges[fourth, 1] = a, b, c, d
            edge_at[_pair(a, b)], edge_at[_pair(c, d)] = third, fourth
        else:
            continue
        edges[one, 1], edges[other, end] = c, b
        edge_at[_pair(a, c)], edge_at[_pair(b, d)] = one, other


@compiled
def _edge(edge_at: dict[int, int], a: int, b: int) -> int:
    if _pair(a, b) in edge_at:
        return edge_at[_pair(a, b)]
    return -1


@compiled
def _pair(a: int, b: int) -> int:
    """Not scrambled: a dict does that itself, and loses keys whose product has overflowed."""
    return min(a, b) << 30 | max(a, b)


@compiled
def _key(a: int, b: int) -> np.int64:
    """Scrambled, since a set takes an integer below 2⁶¹ as its own hash."""
    return np.int64(random_bits(np.uint64(min(a, b) << 32 | max(a, b))) >> np.uint64(4))
