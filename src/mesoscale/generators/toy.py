"""The paper's small graphs."""

import math
import random
from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, product

import networkx as nx
import numpy as np

from mesoscale.core.network import Network
from mesoscale.kinds import unweighted_network

BLOCKS = [30, 30, 30]
# This seed gives the very graphs of the paper, so it is not a setting.
PAPER_SEED = 1
BLOCK_PROBABILITIES = {
    "sbm_symmetric": [[0.35, 0.05, 0.05], [0.05, 0.35, 0.05], [0.05, 0.05, 0.35]],
    "sbm_asymmetric": [[0.35, 0.05, 0.05], [0.05, 0.35, 0.10], [0.05, 0.10, 0.35]],
}


def toy_graph(name: str) -> Network:
    """`sbm_symmetric`, `sbm_asymmetric` or `erdos_renyi`."""
    nodes = sum(BLOCKS)
    if name == "erdos_renyi":
        graph, planted = nx.erdos_renyi_graph(nodes, 1 / 9, seed=PAPER_SEED), None
    else:
        graph = nx.empty_graph(nodes)
        graph.add_edges_from(_block_edges(BLOCK_PROBABILITIES[name]))
        planted = np.repeat(np.arange(len(BLOCKS)), BLOCKS)
    return unweighted_network(nodes, np.array(graph.edges), planted)


def _block_edges(probabilities: list[list[float]]) -> Iterator[tuple[int, int]]:
    """Draws as networkx did up to 3.6. From 3.7 the same seed gives it another graph."""
    draw = random.Random(PAPER_SEED).random
    blocks = [range(sum(BLOCKS[:n]), sum(BLOCKS[: n + 1])) for n in range(len(BLOCKS))]
    for a, b in combinations_with_replacement(range(len(blocks)), 2):
        chance = probabilities[a][b]
        if a == b:
            yield from (pair for pair in combinations(blocks[a], 2) if draw() < chance)
            draw()  # networkx spent one more number here
            continue
        pairs, position = list(product(blocks[a], blocks[b])), -1
        while (position := position + 1 + int(math.log(draw(), 1 - chance))) < len(pairs):
            yield pairs[position]


def ring_of_cliques(cliques: int, clique_size: int) -> Network:
    graph = nx.ring_of_cliques(cliques, clique_size)
    planted = np.repeat(np.arange(cliques), clique_size)
    return unweighted_network(len(planted), np.array(graph.edges), planted)
