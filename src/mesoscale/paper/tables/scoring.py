"""One row a partition, with its scores."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from mesoscale.core.graph import Graph
from mesoscale.core.labels import similarities
from mesoscale.core.methods import parse_method
from mesoscale.core.partition import Partition
from mesoscale.core.scale_table import partition_rows
from mesoscale.core.scores import modularity
from mesoscale.paper.tables.silhouette import haversine_distances, silhouettes
from mesoscale.pipeline.names import BenchmarkName

GRAPH_COLUMNS = ["graph", "family", "avg_degree", "mu", "realization"]


def planted_ec(graph: Graph, partitions: Sequence[Partition]) -> np.ndarray:
    if graph.planted is None:
        return np.full(len(partitions), np.nan)
    return similarities(graph.planted, np.array([partition.labels for partition in partitions]))


def graph_fields(name: str) -> dict[str, str | float]:
    """The values of `GRAPH_COLUMNS` for a benchmark graph."""
    parsed = BenchmarkName.parse(name)
    return {"graph": name} | {column: getattr(parsed, column) for column in GRAPH_COLUMNS[1:]}


def benchmark_scores(name: str, graph: Graph, partitions: Sequence[Partition]) -> pd.DataFrame:
    table = partition_rows(partitions)
    inertia = {method: parse_method(method).inertia for method in table["method"].unique()}
    table.insert(1, "inertia", table["method"].map(inertia))
    fields = graph_fields(name)
    return table.assign(**fields, ec=planted_ec(graph, partitions))[[*fields, *table, "ec"]]


def small_graph_scores(name: str, graph: Graph, partitions: Sequence[Partition]) -> pd.DataFrame:
    table, adjacency = partition_rows(partitions).drop(columns="quality"), graph.adjacency()
    table.insert(0, "graph", name)
    table["modularity"] = [modularity(adjacency, partition.labels) for partition in partitions]
    return table.assign(ec=planted_ec(graph, partitions))


def flights_scores(airports: pd.DataFrame, partitions: Sequence[Partition]) -> pd.DataFrame:
    distances = haversine_distances(
        airports["latitude"].to_numpy(), airports["longitude"].to_numpy()
    )
    table = partition_rows(partitions).drop(columns="quality")
    scores = [silhouettes(distances, partition.labels) for partition in partitions]
    table[["silhouette_nodes", "silhouette_clusters"]] = np.array(scores)
    return table
