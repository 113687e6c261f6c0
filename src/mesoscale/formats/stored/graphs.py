"""Stored graphs."""

from collections.abc import Iterable
from pathlib import Path

from mesoscale.core.graph import Graph
from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.archive import load_archive, peek, save_archive

OPTIONAL = ("planted", "correlations")


def save_graph(path: PathLike, graph: Graph) -> None:
    arrays = {"nodes": graph.nodes, "edges": graph.edges, "weights": graph.weights}
    optional = {name: value for name in OPTIONAL if (value := getattr(graph, name)) is not None}
    save_archive(path, "graph", arrays | optional)


def load_graph(path: PathLike) -> Graph:
    arrays = load_archive(path, "graph", ("nodes", "edges", "weights"))
    return Graph(
        int(arrays["nodes"]), arrays["edges"], arrays["weights"], *map(arrays.get, OPTIONAL)
    )


def stored_size(path: PathLike) -> tuple[int, int]:
    """Nodes and edges."""
    return peek(path, "graph", "nodes", "weights")


def load_graphs(paths: Iterable[PathLike]) -> dict[str, Graph]:
    """By name, in the order given."""
    return {Path(path).stem: load_graph(path) for path in paths}
