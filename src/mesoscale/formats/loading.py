"""From a network's entry in the config to its graph and its description."""

from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from mesoscale.core.graph import Graph
from mesoscale.formats.objects import as_adjacency
from mesoscale.formats.reading import read_coordinates, read_labels
from mesoscale.formats.stored.description import Description


def as_graph(network: nx.Graph) -> Graph:
    upper = sparse.triu(as_adjacency(network)[0], format="coo")
    return Graph(len(network), np.c_[upper.row, upper.col].astype(np.int32), upper.data)


def describe(network: nx.Graph, entry: dict[str, Any]) -> Description:
    reading, nodes = list(network.graph["reading"]), len(network)
    truth = read_labels(network, **entry["labels"]) if "labels" in entry else None
    if truth:
        known = [label for label in truth if label is not None]
        reading.append(
            f"{len(known):,} of {nodes:,} nodes have one of {len(set(known)):,} true labels, which "
            "only score the result."
        )
    place = read_coordinates(network, **entry.get("coordinates", {}))
    if place is None:
        return Description(list(network), reading, truth, None, False)
    placed = np.isfinite(place.xy).all(axis=1).sum()
    reading.append(f"{placed:,} of {nodes:,} nodes have coordinates.")
    return Description(list(network), reading, truth, place.xy.tolist(), place.geographic)
