"""Which cluster each node is in, for the figures that draw partitions."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from mesoscale.core.graph import Graph
from mesoscale.core.labels import largest_first
from mesoscale.core.partition import Partition
from mesoscale.paper.tables.flights import partition_column


def node_clusters(name: str, graph: Graph, partitions: Sequence[Partition]) -> pd.DataFrame:
    """One row a node and partition."""
    return pd.concat(
        pd.DataFrame(
            {
                "graph": name,
                "method": partition.method,
                "tau_index": partition.tau_index,
                "node": np.arange(graph.nodes),
                "planted": np.nan if graph.planted is None else graph.planted,
                "cluster": largest_first(partition.labels),
            }
        )
        for partition in partitions
    )


def airport_clusters(airports: pd.DataFrame, partitions: Sequence[Partition]) -> pd.DataFrame:
    """One row an airport, and one column a partition, with its largest cluster as 0."""
    columns = {partition_column(p.method, p.tau_index): largest_first(p.labels) for p in partitions}
    return pd.concat([airports, pd.DataFrame(columns)], axis=1)
