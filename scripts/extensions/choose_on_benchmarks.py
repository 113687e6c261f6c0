"""Choose partitions of benchmark graphs with no labels, then score them."""

from typing import TYPE_CHECKING

import pandas as pd

from mesoscale.formats.stored.networks import load_networks
from mesoscale.formats.stored.partitions import load_partitions
from mesoscale.paper.extensions.label_free import choices
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.paper.tables.scoring import graph_fields
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    graphs, peers = load_networks(snakemake.input.graphs), load_partitions(snakemake.input.peers)
    tables = []
    for name, found in gather_partitions(
        snakemake.input.partitions, snakemake.params.methods, graphs
    ):
        graph, fields = graphs[name], graph_fields(name)
        table, _ = choices(graph, found, peers[name], snakemake.params.seed)
        tables.append(table.assign(**fields)[[*fields, *table]])
    write_table(snakemake.output.table, pd.concat(tables))
