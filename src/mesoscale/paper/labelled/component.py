"""The largest component of a labelled network, and the known group of each of its nodes."""

import numpy as np
import pandas as pd

from mesoscale.core.adjacency import components
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.graph import Graph
from mesoscale.core.labels import largest_first
from mesoscale.core.signs import is_signed
from mesoscale.formats.loading import as_graph
from mesoscale.formats.network import Network
from mesoscale.formats.reading.labels import read_labels


def largest_component(network: Network, edges_file: str) -> Graph:
    if network.correlations or is_signed(network.adjacency):
        raise MesoscaleError(
            f"{edges_file} holds correlations or negative weights, which the other tools cannot "
            "take. Move its folder out of the comparison."
        )
    graph, kept = as_graph(network), _in_largest(network)
    inside, position = kept[graph.edges[:, 0]], np.cumsum(kept, dtype=np.int32) - 1
    return Graph(int(kept.sum()), position[graph.edges[inside]], graph.weights[inside])


def known_groups(network: Network, labels_file: str) -> pd.DataFrame:
    """A row a node of the largest component. Groups count from 0, and -1 is no label."""
    labels = np.array(read_labels(network, file=labels_file), object)[_in_largest(network)]
    groups, names = pd.factorize(labels)
    if not 1 < len(names) < (groups >= 0).sum():
        raise MesoscaleError(
            f"{labels_file} has {len(names):,} different labels for the {(groups >= 0).sum():,} "
            "nodes of the largest component that it names. A comparison needs two groups or more, "
            "and nodes that share one."
        )
    return pd.DataFrame({"group": groups})


def _in_largest(network: Network) -> np.ndarray:
    return largest_first(components(network.adjacency)) == 0
