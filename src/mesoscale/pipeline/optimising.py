"""The work of one optimiser job."""

import logging
import time
from collections.abc import Iterator, Mapping

from tqdm import tqdm

from mesoscale.core.graph import Graph
from mesoscale.core.methods import Method, SweepSettings, parse_method
from mesoscale.core.partition import Partition, in_table_order
from mesoscale.engines.dense.engine import optimise_all
from mesoscale.engines.sweep import sweep
from mesoscale.pipeline.names import NETWORK_PREFIX, r_path, seed_name
from mesoscale.pipeline.shards import Shard
from mesoscale.pipeline.stored_r import load_r

SECONDS_BETWEEN_LOG_LINES = 10
log = logging.getLogger("mesoscale")


def optimise_shard(
    shard: Shard, graphs: Mapping[str, Graph], settings: SweepSettings, r_files: list[str]
) -> dict[str, list[Partition]]:
    """With `r_files`, the energy methods read R from them; otherwise R is built in memory."""
    total = len(graphs) * sum(
        len(shard.scales(settings.scale_count(parse_method(name)))) for name in shard.methods
    )
    # Several jobs share the terminal, so only the scan that a user waits for draws a bar.
    hidden = None if shard.graph_set.startswith(NETWORK_PREFIX) else True
    found: dict[str, list[Partition]] = {name: [] for name in graphs}
    done, last_line = 0, time.monotonic()
    with tqdm(total=total, desc=shard.graph_set, unit="scale", disable=hidden, delay=2) as bar:
        for name, graph in graphs.items():
            log.info("%s: %d nodes, %d methods.", name, graph.nodes, len(shard.methods))
            for partition in _partitions(shard, name, graph, settings, r_files):
                found[name].append(partition)
                bar.update()
                done += 1
                if time.monotonic() - last_line > SECONDS_BETWEEN_LOG_LINES:
                    log.info("%d of %d partitions.", done, total)
                    last_line = time.monotonic()
    return {name: in_table_order(partitions) for name, partitions in found.items()}


def _partitions(
    shard: Shard, name: str, graph: Graph, settings: SweepSettings, r_files: list[str]
) -> Iterator[Partition]:
    methods: list[Method] = [parse_method(method) for method in shard.methods]
    stored = [method for method in methods if r_files and not method.baseline]
    built = [method.name for method in methods if method not in stored]
    adjacency = graph.adjacency()
    yield from sweep(adjacency, built, settings, seed_name(name), shard.scales)

    def stored_r(method: Method, index: int) -> str:
        return next(f for f in r_files if f.endswith(r_path(name, method, index, settings)))

    tasks = (
        (method, index, load_r(stored_r(method, index), graph.nodes))
        for method in stored
        for index in shard.scales(settings.scale_count(method))
    )
    yield from optimise_all(adjacency, tasks, settings, seed_name(name))
