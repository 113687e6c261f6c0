"""Graphs with planted communities, to try methods on."""

import numbers

import numpy as np
from scipy import sparse

from mesoscale.core.errors import MesoscaleError
from mesoscale.generators.lfr import LfrSettings, lfr


def lfr_graph(
    nodes: int = 1000,
    avg_degree: float = 10,
    mu: float = 0.5,
    seed: int = 0,
    *,
    max_degree: int = 50,
    degree_exponent: float = 2,
    size_exponent: float = 3,
    min_community: int = 10,
    max_community: int = 100,
) -> tuple[sparse.csr_array, np.ndarray]:
    """Draw an LFR benchmark graph, which has planted communities of many sizes.

    Args:
        nodes: The number of nodes.
        avg_degree: The mean degree to aim for.
        mu: The share of each node's edges that leave its community, from 0 to 1.
        seed: The seed, from 0. The same seed gives the same graph.
        max_degree: The largest degree.
        degree_exponent: The exponent of the power law of the degrees.
        size_exponent: The exponent of the power law of the communities' sizes.
        min_community: The size of the smallest community.
        max_community: The size of the largest community. One may be larger if a hub fits nowhere
            else.

    Returns:
        The sparse adjacency matrix, and the planted community of each node.

    Examples:
        >>> import mesoscale
        >>> adjacency, planted = mesoscale.lfr_graph(nodes=1000, avg_degree=10, mu=0.5, seed=0)
        >>> adjacency.shape, planted.shape
        ((1000, 1000), (1000,))
    """
    if not isinstance(seed, numbers.Integral) or seed < 0:
        raise MesoscaleError(f"seed must be a whole number from 0, not {seed!r}.")
    shape = (max_degree, degree_exponent, size_exponent, min_community, max_community)
    graph = lfr(LfrSettings(nodes, avg_degree, mu, *shape), seed)
    return graph.adjacency, np.asarray(graph.about.groups, dtype=np.int64)
