"""Partitions as tables: a row a partition with its scores, or a row a node with its cluster."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from mesoscale.core.labels import largest_first, similarities
from mesoscale.core.network import Network
from mesoscale.core.partition import Partition, partition_rows
from mesoscale.core.scores import modularity
from mesoscale.dynamics.names import parse_method
from mesoscale.paper.tables.flights import haversine_distances, partition_column, silhouettes
from mesoscale.pipeline.names import BenchmarkName

GRAPH_COLUMNS = ["graph", "family", "avg_degree", "mu", "realization"]


def planted_ec(graph: Network, partitions: Sequence[Partition]) -> np.ndarray:
    if graph.about.groups is None:
        return np.full(len(partitions), np.nan)
    return similarities(np.asarray(graph.about.groups), np.array([p.labels for p in partitions]))


def graph_fields(name: str) -> dict[str, str | float]:
    """The values of `GRAPH_COLUMNS` for a benchmark graph."""
    parsed = BenchmarkName.parse(name)
    return {"graph": name} | {column: getattr(parsed, column) for column in GRAPH_COLUMNS[1:]}


def benchmark_scores(name: str, graph: Network, partitions: Sequence[Partition]) -> pd.DataFrame:
    table = partition_rows(partitions)
    inertia = {method: parse_method(method).inertia for method in table["method"].unique()}
    table.insert(1, "inertia", table["method"].map(inertia))
    fields = graph_fields(name)
    return table.assign(**fields, ec=planted_ec(graph, partitions))[[*fields, *table, "ec"]]


def small_graph_scores(name: str, graph: Network, partitions: Sequence[Partition]) -> pd.DataFrame:
    table, adjacency = partition_rows(partitions).drop(columns="quality"), graph.adjacency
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


def node_clusters(name: str, graph: Network, partitions: Sequence[Partition]) -> pd.DataFrame:
    """One row a node and partition."""
    return pd.concat(
        pd.DataFrame(
            {
                "graph": name,
                "method": partition.method,
                "tau_index": partition.tau_index,
                "node": np.arange(graph.size),
                "planted": np.nan if graph.about.groups is None else graph.about.groups,
                "cluster": largest_first(partition.labels),
            }
        )
        for partition in partitions
    )


def airport_clusters(airports: pd.DataFrame, partitions: Sequence[Partition]) -> pd.DataFrame:
    """One row an airport, and one column a partition, with its largest cluster as 0."""
    columns = {partition_column(p.method, p.tau_index): largest_first(p.labels) for p in partitions}
    return pd.concat([airports, pd.DataFrame(columns)], axis=1)
