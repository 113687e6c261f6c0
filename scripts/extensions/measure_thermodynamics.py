"""Measure the thermodynamics of the random walk on one graph."""

from typing import TYPE_CHECKING

from mesoscale.formats.stored.networks import load_network
from mesoscale.paper.extensions.measures import random_walk_thermodynamics
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    [(name, found)] = gather_partitions(
        snakemake.input.partitions, ["RW"], [snakemake.wildcards.graph]
    )
    graph = load_network(snakemake.input.graph)
    scales, clusters = random_walk_thermodynamics(name, graph, found, snakemake.params.null_model)
    write_table(snakemake.output.scales, scales)
    write_table(snakemake.output.clusters, clusters)
