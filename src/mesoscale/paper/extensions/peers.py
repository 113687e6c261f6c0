"""Infomap and Leiden from their own libraries, each the best of its trials by its own score."""

import random

import numpy as np

from mesoscale.core.labels import largest_first
from mesoscale.core.network import Network
from mesoscale.core.partition import Partition
from mesoscale.paper.extensions.extra import needing_the_extra

with needing_the_extra():
    import igraph
    import infomap

# Leiden's resolution is searched between these powers of 2.
RESOLUTION_POWERS, BISECTIONS = (-16.0, 16.0), 14


def peer_partitions(graph: Network, trials: int, seed: int) -> list[Partition]:
    found = {"Infomap": _infomap(graph, trials, seed), "Leiden": _leiden(graph, trials, seed)}
    return [
        Partition(name, 0, np.nan, quality, np.nan, largest_first(np.array(labels)))
        for name, (labels, quality) in found.items()
    ]


def leiden_with_count(graph: Network, count: int, trials: int, seed: int) -> np.ndarray:
    """Bisects for the highest resolution that gives `count` clusters, and has its trials there.

    Of all partitions that it saw with the nearest number of clusters, it gives the most modular.
    """
    igraph.set_random_number_generator(random.Random(seed))
    network, weights = _as_igraph(graph)
    (low, high), tries = RESOLUTION_POWERS, []
    for _ in range(BISECTIONS):
        power = (low + high) / 2
        tries.append(network.community_leiden("modularity", weights, 2**power))
        low, high = (power, high) if len(tries[-1]) <= count else (low, power)
    tries += [network.community_leiden("modularity", weights, 2**low) for _ in range(trials)]
    best = min(
        tries,
        key=lambda found: (abs(len(found) - count), -network.modularity(found.membership, weights)),
    )
    return np.array(best.membership)


def _as_igraph(graph: Network) -> tuple[igraph.Graph, list[float]]:
    pairs, weights = graph.edges()
    return igraph.Graph(graph.size, pairs.tolist()), weights.tolist()


def _infomap(graph: Network, trials: int, seed: int) -> tuple[list[int], float]:
    network = infomap.Network()
    network.add_nodes(range(graph.size))
    pairs, weights = graph.edges()
    for (source, target), weight in zip(pairs.tolist(), weights.tolist(), strict=True):
        network.add_link(source, target, weight)
    result = infomap.run(network, two_level=True, num_trials=trials, seed=seed % 2**30 + 1)
    modules = result.modules()
    return [modules[node] for node in range(graph.size)], result.codelength


def _leiden(graph: Network, trials: int, seed: int) -> tuple[list[int], float]:
    """On modularity, iterated until it stops improving."""
    igraph.set_random_number_generator(random.Random(seed))
    network, weights = _as_igraph(graph)
    tries = (
        network.community_leiden("modularity", weights, n_iterations=-1).membership
        for _ in range(trials)
    )
    best = max(tries, key=lambda labels: network.modularity(labels, weights))
    return best, network.modularity(best, weights)
