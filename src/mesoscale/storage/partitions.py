"""Stored partitions: one row a graph, method and τ index."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

import numpy as np

from mesoscale.core.partition import Partition, in_table_order
from mesoscale.files import PathLike
from mesoscale.storage.archive import load_archive, save_archive, unusable
from mesoscale.study.shards import Shard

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


def gather_partitions(
    shards: Iterable[PathLike], methods: Collection[str], graphs: Collection[str] | None = None
) -> Iterator[tuple[str, list[Partition]]]:
    """Each graph's partitions of `methods`, in table order, holding one graph set at a time.

    A shard may hold more methods and graphs than are wanted now, so both are filters.
    """
    for _, paths in groupby(sorted(map(Path, shards)), key=lambda path: path.parent):
        found: dict[str, dict[tuple[str, int], Partition]] = {}
        for path in paths:
            for graph, partitions in _load_shard(path).items():
                if graphs is None or graph in graphs:
                    wanted = {(p.method, p.tau_index): p for p in partitions if p.method in methods}
                    found.setdefault(graph, {}).update(wanted)
        for graph in sorted(found):
            yield graph, in_table_order(found[graph].values())


def _load_shard(path: Path) -> dict[str, list[Partition]]:
    by_graph, shard = load_partitions(path), Shard.from_path(path)
    held = {(graph, p.method) for graph, partitions in by_graph.items() for p in partitions}
    if held != {(graph, method) for graph in shard.graphs for method in shard.methods}:
        raise unusable(path, "holds other graphs or methods than its name says")
    return by_graph
