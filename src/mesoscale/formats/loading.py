"""From a network's entry in the config to its graph and its description."""

from typing import Any

import numpy as np

from mesoscale.core.graph import Graph
from mesoscale.formats.network import Network
from mesoscale.formats.reading.coordinates import read_coordinates
from mesoscale.formats.reading.labels import read_labels
from mesoscale.formats.reading.options import Options
from mesoscale.formats.reading.readers import read_file
from mesoscale.formats.stored.description import Description


def read_entry(entry: dict[str, Any]) -> Network:
    """Its guesses are in `warnings`, and are not raised."""
    return read_file(entry["file"], Options(**entry.get("read", {})))


def as_graph(network: Network) -> Graph:
    """With its edges sorted, so that the order of a file's rows changes nothing that is stored."""
    graph = network.graph
    edges = np.c_[np.minimum(*graph.edges.T), np.maximum(*graph.edges.T)]
    order = np.argsort(edges[:, 0].astype(np.int64) * graph.nodes + edges[:, 1])
    edges, weights = edges.take(order, axis=0), graph.weights.take(order)
    return Graph(graph.nodes, edges, weights, correlations=network.correlation_matrix)


def describe(network: Network, entry: dict[str, Any]) -> Description:
    reading, nodes = list(network.reading), len(network.nodes)
    truth = read_labels(network, **entry["labels"]) if "labels" in entry else None
    if truth:
        known = [label for label in truth if label is not None]
        reading.append(
            f"{len(known):,} of {nodes:,} nodes have one of {len(set(known)):,} true labels, which "
            "only score the result."
        )
    place = read_coordinates(network, **entry.get("coordinates", {}))
    if place:
        placed = np.isfinite(place.xy).all(axis=1).sum()
        reading.append(f"{placed:,} of {nodes:,} nodes have coordinates.")
    return Description(
        network.nodes,
        reading,
        truth,
        place.xy.tolist() if place else None,
        place.geographic if place else False,
        network.warnings,
        network.correlations,
    )
