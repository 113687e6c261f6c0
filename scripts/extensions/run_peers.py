"""Run Infomap and Leiden."""

from typing import TYPE_CHECKING

from mesoscale.core.seeds import derive_seed
from mesoscale.formats.stored.networks import load_networks
from mesoscale.formats.stored.partitions import save_partitions
from mesoscale.paper.extensions.peers import peer_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    found = {
        name: peer_partitions(
            graph, snakemake.params.trials, derive_seed(snakemake.params.seed, name)
        )
        for name, graph in load_networks(snakemake.input.graphs).items()
    }
    save_partitions(snakemake.output.partitions, found)
