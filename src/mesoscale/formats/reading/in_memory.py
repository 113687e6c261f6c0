"""From the objects in which users hold a network. No package is imported to test for its types:
whoever holds such an object has imported it.
"""

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import without_loops
from mesoscale.core.attributes import ColumnValues, is_plain, plain_attributes
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.network import Network
from mesoscale.formats.phrases import quoted
from mesoscale.formats.reading.binary.arrays import from_array
from mesoscale.formats.reading.binary.hdf5 import from_cells, neighbour_graph
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs.records import weight_attribute
from mesoscale.formats.reading.listing import Listing, from_pairs
from mesoscale.formats.reading.merging import merge
from mesoscale.formats.reading.options import Options
from mesoscale.kinds import network_of

_EXPECTED = (
    "Expected a networkx or igraph graph, a matrix, a DataFrame, a list of pairs, an AnnData or "
    "the path of a file"
)


def read_object(graph: Any, options: Options) -> Network:
    document = Document(f"The {type(graph).__name__}", options, in_memory=True, unit="edge")
    if _is(graph, "networkx", "Graph"):
        return _from_networkx(document, graph)
    if _is(graph, "igraph", "Graph"):
        return _from_igraph(document, graph)
    if hasattr(graph, "obsp") and hasattr(graph, "obs_names"):
        return _from_anndata(document, graph)
    if hasattr(graph, "to_pandas") and hasattr(graph, "columns"):
        graph = graph.to_pandas()
    if _is(graph, "pandas", "Series") and graph.index.nlevels == 2:
        graph = graph.to_frame("weight")
    if _is(graph, "pandas", "DataFrame"):
        from mesoscale.formats.reading.tables.frames import read_frame

        return read_frame(document, graph, "in a DataFrame")
    if sparse.issparse(graph):
        return from_array(document, "a sparse matrix", graph)
    if hasattr(graph, "__array__"):
        masked = np.ma.isMaskedArray(graph)
        return from_array(document, "an array", graph.filled(0) if masked else np.asarray(graph))
    is_edge_view = type(graph).__module__.startswith("networkx")
    if isinstance(graph, Iterable) and (is_edge_view or not isinstance(graph, Mapping | bytes)):
        return _from_rows(document, list(graph))
    advice = " Pass networkx.Graph(graph)." if isinstance(graph, Mapping) else ""
    raise MesoscaleError(f"{_EXPECTED}; got {type(graph).__name__}.{advice}")


def _is(graph: Any, module: str, name: str) -> bool:
    return isinstance(graph, getattr(sys.modules.get(module), name, ()))


def _from_networkx(document: Document, graph: Any) -> Network:
    edges = list(graph.edges(data=True))
    listing = from_pairs("a networkx graph", (edge[:2] for edge in edges), list(graph))
    listing.attributes = plain_attributes(graph.nodes.values())
    _add_weights(document, listing, [edge[2] for edge in edges])
    network = _merge_graph(document, listing, graph.is_directed(), graph.is_multigraph())
    # As read_network marks it.
    if graph.graph.get("correlations") is not True or network.about.correlations is not None:
        return network
    about = replace(network.about, correlations=without_loops(network.adjacency).toarray())
    return network_of(network.adjacency, network.nodes, about, network.arcs)


def _from_igraph(document: Document, graph: Any) -> Network:
    nodes = graph.vs["name"] if "name" in graph.vs.attributes() else list(range(graph.vcount()))
    if len(set(nodes)) < len(nodes):
        nodes = list(range(len(nodes)))
        document.warnings.append("The vertices' names repeat, so their numbers are used.")
    ends = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    listing = Listing("an igraph graph", nodes, ends)
    listing.attributes = plain_attributes(_attributes_in(graph.vs))
    _add_weights(document, listing, _attributes_in(graph.es))
    return _merge_graph(document, listing, graph.is_directed(), graph.has_multiple())


def _attributes_in(items: Any) -> list[dict[str, Any]]:
    """Of each of igraph's vertices or edges, which have None for an attribute that they lack."""
    columns = {name: items[name] for name in items.attributes()}
    return [
        {name: value for name, value in zip(columns, values, strict=True) if value is not None}
        for values in zip(*columns.values(), strict=True)
    ] or [{}] * len(items)


def _merge_graph(document: Document, listing: Listing, directed: bool, parallel: bool) -> Network:
    """Parallel edges add up, as they do in these libraries."""
    if parallel and listing.weights is None and document.options.weight is not False:
        listing.weights = np.ones(len(listing.ends))
    if parallel and not directed:
        listing.ends.sort(axis=1)
    listing.directed = directed
    return merge(document, listing)


def _from_anndata(document: Document, data: Any) -> Network:
    name = neighbour_graph(document, list(data.obsp))
    network = from_cells(document, "an AnnData", name, data.obsp[name], list(data.obs_names))
    obs: Any = getattr(data, "obs", None)
    attributes = {
        str(heading): ColumnValues(column)
        for heading, column in (obs.items() if _is(obs, "pandas", "DataFrame") else ())
        if all(map(is_plain, column.head(100).dropna()))
    }
    return network.described(attributes=attributes)


def _from_rows(document: Document, rows: list[Any]) -> Network:
    if not all(isinstance(row, tuple | list | set | frozenset | np.ndarray) for row in rows):
        raise MesoscaleError(f"{_EXPECTED}; got a sequence of other things.")
    if (matrix := _as_matrix(document, rows)) is not None:
        return from_array(document, "a list of rows", matrix)
    rows = [row.tolist() if isinstance(row, np.ndarray) else list(row) for row in rows]
    if len(lengths := set(map(len, rows))) > 1 or not lengths <= {2, 3}:
        raise document.error(
            "its rows are neither those of a square matrix, nor all pairs, nor all pairs with a "
            "weight. For lists of neighbours, pass networkx.Graph(dict(enumerate(lists)))."
        )
    try:
        listing = from_pairs("a list of edges", (row[:2] for row in rows))
    except TypeError:
        raise document.error("a node must be hashable, as a number or a string is.") from None
    thirds: list[Any] = [row[2] if len(row) == 3 else {} for row in rows]
    _add_weights(
        document, listing, [v if isinstance(v, Mapping) else {"weight": v} for v in thirds]
    )
    return merge(document, listing)


def _as_matrix(document: Document, rows: list[Any]) -> np.ndarray | None:
    """Two pairs or three triples are square too."""
    try:
        matrix = np.array(rows) if all(len(row) == len(rows) for row in rows) else None
    except ValueError:
        return None
    if matrix is None or matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        return None
    if len(rows) > 3:
        return matrix
    symmetric = np.array_equal(matrix, matrix.T)
    if all(isinstance(row, tuple) for row in rows):
        return matrix if symmetric and not matrix.diagonal().any() else None
    if symmetric or (matrix[:, :2] % 1).any():
        return matrix
    raise document.error("it may be a matrix or a list of edges. Pass an array, or tuples.")


def _add_weights(
    document: Document, listing: Listing, attributes: Sequence[Mapping[Any, Any]]
) -> None:
    """An edge that lacks the attribute weighs 1, as in networkx."""
    names = [
        name
        for name in dict.fromkeys(n for row in attributes for n in row)
        if isinstance(name, str)
    ]
    name = weight_attribute(
        document, names, len(attributes), lambda row, name: str(attributes[row].get(name, ""))
    )
    if name is None:
        return
    listing.weights = np.empty(len(attributes))
    listing.weights_from = f"the edge attribute {quoted(name)}"
    for index, row in enumerate(attributes):
        try:
            listing.weights[index] = float(row.get(name, 1.0))
        except (TypeError, ValueError, OverflowError):
            listing.weights[index] = np.nan
    if len(bad := np.flatnonzero(~np.isfinite(listing.weights))):
        pair = tuple(listing.nodes[end] for end in listing.ends[bad[0]])
        raise document.error(
            f"the weight of edge {pair!r} is {attributes[bad[0]][name]!r}, not a finite number."
        )
