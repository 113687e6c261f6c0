"""Stored partitions: one row a graph, method and τ index."""

from collections.abc import Mapping, Sequence

import numpy as np

from mesoscale.core.partition import Partition
from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.archive import load_archive, save_archive

COLUMNS = ("method", "tau_index", "tau", "quality", "restart_agreement")


def save_partitions(path: PathLike, by_graph: Mapping[str, Sequence[Partition]]) -> None:
    rows = [partition for partitions in by_graph.values() for partition in partitions]
    labels = np.array([row.labels for row in rows])
    arrays = {column: [getattr(row, column) for row in rows] for column in COLUMNS}
    graphs = [name for name, partitions in by_graph.items() for _ in partitions]
    narrow = labels.astype(np.min_scalar_type(labels.shape[1]))
    save_archive(path, "partitions", {"graph": graphs, **arrays, "labels": narrow})


def load_partitions(path: PathLike) -> dict[str, list[Partition]]:
    arrays = load_archive(path, "partitions", ("graph", *COLUMNS, "labels"))
    by_graph: dict[str, list[Partition]] = {}
    columns = [arrays[column].tolist() for column in ("graph", *COLUMNS)]
    for graph, *fields, labels in zip(*columns, arrays["labels"].astype(np.int32), strict=True):
        by_graph.setdefault(graph, []).append(Partition(*fields, labels))  # type: ignore[call-arg]
    return by_graph
