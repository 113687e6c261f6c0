"""Write out the partitions of the toy graphs or the ring, and compare them across scales."""

from typing import TYPE_CHECKING

import pandas as pd

from mesoscale.formats.stored.networks import load_networks
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.paper.tables.scoring import node_clusters
from mesoscale.paper.tables.stability import scale_similarity
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    graphs = load_networks(snakemake.input.graphs)
    found = dict(gather_partitions(snakemake.input.partitions, snakemake.params.methods, graphs))
    clusters = pd.concat(node_clusters(name, graph, found[name]) for name, graph in graphs.items())
    write_table(snakemake.output.clusters, clusters)
    write_table(
        snakemake.output.similarity,
        pd.concat(scale_similarity(name, found[name]) for name in graphs),
    )
