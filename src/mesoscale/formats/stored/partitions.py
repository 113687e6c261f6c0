"""Stored partitions: one row a graph, method and τ index."""

from collections.abc import Mapping, Sequence

import numpy as np

from mesoscale.core.partition import Partition
from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.archive import Rows, load_archive, save_archive

COLUMNS = ("method", "tau_index", "tau", "quality", "restart_agreement")
# Format 1 lacks these: its partitions are all dense and exact, as `Partition` has by default.
NEWER_COLUMNS = ("engine", "quality_error")


def save_partitions(path: PathLike, by_graph: Mapping[str, Sequence[Partition]]) -> None:
    rows = [partition for partitions in by_graph.values() for partition in partitions]
    graphs = [name for name, partitions in by_graph.items() for _ in partitions]
    arrays = {column: [getattr(row, column) for row in rows] for column in COLUMNS + NEWER_COLUMNS}
    labels = label_rows([row.labels for row in rows]) if rows else np.empty((0, 0), np.int32)
    save_archive(path, "partitions", {"graph": graphs, **arrays, "labels": labels})


def load_partitions(path: PathLike) -> dict[str, list[Partition]]:
    arrays = load_archive(path, "partitions", ("graph", *COLUMNS, "labels"))
    columns = {name: arrays[name].tolist() for name in COLUMNS + NEWER_COLUMNS if name in arrays}
    by_graph: dict[str, list[Partition]] = {}
    for row, graph in enumerate(arrays["graph"].tolist()):
        facts = {name: values[row] for name, values in columns.items()}
        partition = Partition(**facts, labels=_compact(arrays["labels"][row]))
        by_graph.setdefault(graph, []).append(partition)
    return by_graph


def label_rows(rows: Sequence[np.ndarray] | np.ndarray) -> Rows:
    nodes = len(rows[0])
    return Rows(rows, np.min_scalar_type(nodes) if nodes < 2**16 else np.dtype(np.int32))


def _compact(labels: np.ndarray) -> np.ndarray:
    """Most partitions of a large network have few enough clusters for half the memory."""
    halved = len(labels) >= 2**16 and labels.max() < np.iinfo(np.int16).max
    return labels.astype(np.int16 if halved else np.int32)
