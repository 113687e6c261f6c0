"""Optimise one shard."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.core.settings import SweepSettings
from mesoscale.formats.stored.networks import load_networks
from mesoscale.formats.stored.partitions import save_partitions
from mesoscale.pipeline.job import logged
from mesoscale.pipeline.optimising import optimise_shard
from mesoscale.pipeline.shards import Shard

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    partitions = optimise_shard(
        Shard.from_path(snakemake.output.partitions),
        load_networks(snakemake.input.graphs),
        SweepSettings(**snakemake.params.settings),
        snakemake.params.required,
        list(snakemake.input.matrices),
        snakemake.threads,
        Path(snakemake.output.partitions).parent,
    )
    save_partitions(snakemake.output.partitions, partitions)
