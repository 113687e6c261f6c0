"""Score the partitions of one of the extensions' experiments."""

from typing import TYPE_CHECKING

import pandas as pd

from mesoscale.formats.stored.networks import load_networks
from mesoscale.paper.extensions.measures import clusters_connected
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.paper.tables.scoring import benchmark_scores
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    graphs, tables = load_networks(snakemake.input.graphs), {}
    for name, found in gather_partitions(
        snakemake.input.partitions, snakemake.params.methods, graphs
    ):
        connected = clusters_connected(graphs[name].adjacency, found)
        tables[name] = benchmark_scores(name, graphs[name], found).assign(connected=connected)
    table = pd.concat(tables[name] for name in graphs)
    table.insert(0, "experiment", snakemake.wildcards.extension)
    table.insert(1, "null_model", snakemake.params.null_model)
    write_table(snakemake.output.table, table)
