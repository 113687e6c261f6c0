"""Which cluster each node is in, for the figures that draw partitions."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from mesoscale.core.labels import largest_first
from mesoscale.core.network import Network
from mesoscale.core.partition import Partition
from mesoscale.paper.tables.flights import partition_column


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
