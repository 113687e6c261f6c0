"""From whatever holds a user's network, a path included, to the arrays that the method works on."""

import os
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from mesoscale.formats.network import Network
from mesoscale.formats.reading.options import Options

if TYPE_CHECKING:
    from scipy import sparse


def as_network(graph: Any, *, weight: Any = True, negative: str | None = None) -> Network:
    """The network in `graph`. `weight` is True to find the weights, a name, or None for none.

    The guesses that were made are raised as warnings.
    """
    if isinstance(graph, Network):
        return graph
    wanted = None if weight is True else False if weight is None else weight
    network = read_any(graph, Options(weight=wanted, negative=negative))
    network.raise_warnings()
    return network


def read_any(source: Any, options: Options) -> Network:
    # Each imports much that the other does not need.
    if isinstance(source, str | os.PathLike):
        from mesoscale.formats.reading.readers import read_file

        return read_file(source, options)
    from mesoscale.formats.reading.in_memory import read_object

    return read_object(source, options)


def as_adjacency(graph: Any) -> tuple["sparse.csr_array", list[Hashable]]:
    """The symmetric float64 adjacency matrix and the nodes, both in the graph's own order."""
    network = as_network(graph)
    return network.adjacency, network.nodes
