"""The planted-partition stochastic block model."""

from typing import TYPE_CHECKING

import numpy as np

from mesoscale.core.errors import MesoscaleError

if TYPE_CHECKING:
    from mesoscale.core.network import Network


def sbm_probabilities(
    nodes: int, avg_degree: float, mu: float, block_size: int
) -> tuple[float, float]:
    """Edge probabilities inside and between blocks."""
    if nodes % block_size or nodes < 2 * block_size:
        raise MesoscaleError(
            f"SBM: nodes ({nodes}) must be two or more whole blocks of block_size ({block_size})."
        )
    inside, between = avg_degree * (1 - mu) / block_size, avg_degree * mu / (nodes - block_size)
    if max(inside, between) > 1:
        raise MesoscaleError(
            f"SBM: avg_degree {avg_degree:g} at mu {mu:g} does not fit {nodes} nodes in blocks of "
            f"block_size {block_size}."
        )
    return inside, between


def sbm(nodes: int, avg_degree: float, mu: float, block_size: int, seed: int) -> "Network":
    inside, between = sbm_probabilities(nodes, avg_degree, mu, block_size)
    rng = np.random.default_rng(seed)
    edges = []
    for start in range(0, nodes, block_size):
        probability = np.full(nodes - start, between)
        probability[:block_size] = inside
        drawn = rng.random((block_size, nodes - start)) < probability
        edges.append(np.argwhere(np.triu(drawn, k=1)) + start)
    from mesoscale.kinds import unweighted_network  # checking a config needs no SciPy

    return unweighted_network(nodes, np.concatenate(edges), np.arange(nodes) // block_size)
