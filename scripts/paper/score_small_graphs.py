"""Score the partitions of the toy graphs or the ring."""

from typing import TYPE_CHECKING

import pandas as pd

from mesoscale.formats.stored.networks import load_networks
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.paper.tables.scoring import small_graph_scores
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    graphs = load_networks(snakemake.input.graphs)
    found = gather_partitions(snakemake.input.partitions, snakemake.params.methods, graphs)
    tables = {
        name: small_graph_scores(name, graphs[name], partitions) for name, partitions in found
    }
    write_table(snakemake.output.table, pd.concat(tables[name] for name in graphs))
