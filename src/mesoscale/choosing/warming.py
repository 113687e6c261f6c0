"""Having the kernels of the choice compiled before they are needed."""

import numpy as np

from mesoscale.choosing.flow import Flow
from mesoscale.core.graph import Graph
from mesoscale.core.labels import similarity

TWO_TRIANGLES = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)]


def compile_choice() -> np.ndarray:
    """Runs them on a tiny graph, whose partition it returns. The slowest to compile come first."""
    flow = Flow(Graph.unweighted(6, np.array(TWO_TRIANGLES), None).adjacency())
    labels = flow.descend(np.arange(6, dtype=np.int32), np.random.default_rng(0), by_code=False)
    similarity(labels, labels)
    flow.modularity(labels)
    return labels
