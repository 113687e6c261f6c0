"""The work of one optimiser job."""

import logging
import time
from collections.abc import Mapping
from pathlib import Path

from mesoscale.core.methods import Method
from mesoscale.core.network import Network
from mesoscale.core.partition import Partition
from mesoscale.core.progress import compilation_announced, progress_bar
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import in_table_order, parse_method
from mesoscale.engines.dense.engine import optimise_all
from mesoscale.engines.interface import Job
from mesoscale.engines.sweep import Sweep
from mesoscale.pipeline.names import NETWORK_PREFIX, r_path, seed_name
from mesoscale.pipeline.shards import Shard
from mesoscale.pipeline.stored_r import load_r

SECONDS_BETWEEN_LOG_LINES = 10
log = logging.getLogger("mesoscale")


def optimise_shard(
    shard: Shard,
    networks: Mapping[str, Network],
    settings: SweepSettings,
    required: list[str],
    r_files: list[str],
    threads: int,
    scratch: Path,
) -> dict[str, list[Partition]]:
    """A method whose R is among `r_files` reads it from there; otherwise R is built in memory.

    Shards are planned before a network is read, so methods that do not suit it are left out here,
    unless they are `required`.
    """
    found: dict[str, list[Partition]] = {}
    last_line = time.monotonic()

    def progress(share_of_network: float) -> None:
        nonlocal last_line
        draw(share := (len(found) + min(share_of_network * shard.parts, 1)) / len(networks))
        if time.monotonic() - last_line > SECONDS_BETWEEN_LOG_LINES:
            log.info("%d%% of the partitions.", 100 * share)
            last_line = time.monotonic()

    # Several jobs share the terminal, so only the scan that a user waits for draws a bar.
    shown = None if shard.graph_set.startswith(NETWORK_PREFIX) else False
    with progress_bar(shard.graph_set, shown) as draw, compilation_announced(log.info):
        for name, network in networks.items():
            log.info("%s: %d nodes, %d methods.", name, network.size, len(shard.methods))
            network.kind.check(list(map(parse_method, required)))
            job = Job(network, settings, seed_name(name), shard.scales, threads)
            methods = list(filter(network.kind.suits, map(parse_method, shard.methods)))
            files = {method: _r_files(job, name, method, r_files) for method in methods}
            to_build = [method for method in methods if not files[method]]
            built = Sweep(job, to_build, progress=progress, scratch=scratch).partitions()
            tasks = (
                (method, index, load_r(file, network.size))
                for method in methods
                for index, file in files[method].items()
            )
            found[name] = in_table_order([*built, *optimise_all(job, tasks)])
    return found


def _r_files(job: Job, graph: str, method: Method, given: list[str]) -> dict[int, str]:
    """By τ index."""
    indices = job.indices(job.settings.scale_count(method)) if method.has_stored_r else []
    paths = {index: r_path(graph, method, index, job.settings) for index in indices}
    return {index: file for index in paths for file in given if file.endswith(paths[index])}
