"""How a method's partitions change from scale to scale."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from mesoscale.core.labels import similarity_matrix
from mesoscale.core.partition import Partition
from mesoscale.paper.tables.comparison import SETTING, mean_with_interval
from mesoscale.paper.tables.scoring import graph_fields

SCALE_PAIR = ["tau_index_a", "tau_index_b"]


def scale_similarity(graph: str, partitions: Sequence[Partition]) -> pd.DataFrame:
    """EC between each method's partitions at every pair of scales."""
    tables = []
    for method in dict.fromkeys(partition.method for partition in partitions):
        own = {p.tau_index: p.labels for p in partitions if p.method == method}
        pairs = pd.MultiIndex.from_product(
            [[graph], [method], list(own), list(own)], names=["graph", "method", *SCALE_PAIR]
        )
        matrix = similarity_matrix(np.array(list(own.values())))
        tables.append(pairs.to_frame(index=False).assign(ec=matrix.ravel()))
    return pd.concat(tables)


def mean_scale_similarity(by_graph: Iterable[tuple[str, Sequence[Partition]]]) -> pd.DataFrame:
    """`scale_similarity` in each benchmark setting, as a mean over realizations."""
    table = pd.concat(scale_similarity(g, found).assign(**graph_fields(g)) for g, found in by_graph)
    return table.groupby([*SETTING, "method", *SCALE_PAIR])["ec"].mean().reset_index()


def ec_by_scale(scores: pd.DataFrame, method: str) -> pd.DataFrame:
    """EC against the planted partition at each scale: the mean, with its 95% interval."""
    own, cell = scores[scores["method"] == method], [*SETTING, "method", "tau_index"]
    table = mean_with_interval(own, cell, "ec").clip(0, 1).rename(columns={"ec": "ec_mean"})
    return table.assign(realizations=own.groupby(cell).size()).reset_index()
