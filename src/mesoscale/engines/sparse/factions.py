"""The clusters of signed modularity, which no atom of a signed network may straddle.

Groups that only the signs reveal do not show at the fine resolutions from which atoms come.
"""

import numpy as np
from scipy import sparse

from mesoscale.core.jit.plain import LANES
from mesoscale.core.parallel import checkpoint
from mesoscale.core.signs import shares
from mesoscale.engines.sparse.series import scaled, spread
from mesoscale.engines.sparse.space import Space
from mesoscale.optimise.problem import local_search

# Random signals take this many steps, and the signs of a few of them make a start. A signal also
# stays where it is, with this weight, so that one that only alternates dies out.
STEPS, SIGNALS, STAYING = 50, 6, 0.25
# The other edges keep this share, so that a node with no friend still joins some atom.
TRACE = 1e-3


def within_factions(network: Space, rng: np.random.Generator) -> Space:
    """An unsigned network, in which only the positive edges inside a faction keep their weight."""
    graph, negative = network.graph, network.negative_degrees
    positive = network.degrees - negative
    problem = graph.with_null(shares(positive), positive, -shares(negative), negative)
    # From singletons alone, a large network can freeze before any large group has formed.
    starts = (problem.singletons(), _lasting_signs(network, rng))
    factions = max(
        (local_search(problem, s, rng, refine=False)[0] for s in starts), key=problem.score
    )
    inside = np.repeat(factions, np.diff(graph.starts)) == factions[graph.neighbours]
    weights = np.where(inside & (graph.weights > 0), 1, TRACE) * network.sizes.data
    links = sparse.csr_array((weights, graph.neighbours, graph.starts), network.links.shape)
    return Space.of_network(links, network.component, 1.0)


def _lasting_signs(network: Space, rng: np.random.Generator) -> np.ndarray:
    signals = rng.standard_normal((network.nodes, LANES), np.float32)
    for _ in range(STEPS):
        checkpoint()
        signals = STAYING * signals + scaled(1 / network.degrees, spread(network, signals))
        signals /= np.abs(signals).max() or 1
    patterns = (signals[:, :SIGNALS] > 0) @ 2 ** np.arange(SIGNALS)
    return np.unique(patterns + 2**SIGNALS * network.component, return_inverse=True)[1]
