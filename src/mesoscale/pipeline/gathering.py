"""The partitions of an experiment, gathered from its shards."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from pathlib import Path

from mesoscale.core.partition import Partition
from mesoscale.dynamics.names import in_table_order
from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.archive import unusable
from mesoscale.formats.stored.partitions import load_partitions
from mesoscale.pipeline.names import NETWORK_PREFIX
from mesoscale.pipeline.shards import Shard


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
    named = {(graph, method) for graph in shard.graphs for method in shard.methods}
    # A user's network has none of a method that does not suit it. Its scan knows which those are.
    if held - named or (named - held and not shard.graph_set.startswith(NETWORK_PREFIX)):
        raise unusable(path, "holds other graphs or methods than its name says")
    return by_graph
