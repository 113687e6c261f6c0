"""Rank the methods on the flights network, and write out their partitions."""

from typing import TYPE_CHECKING

from mesoscale.paper.tables.csv_files import read_table, write_table
from mesoscale.paper.tables.flights import SILHOUETTES, silhouette_ranking
from mesoscale.paper.tables.scoring import airport_clusters
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    scores = read_table(snakemake.input.scores, list(SILHOUETTES))
    write_table(snakemake.output.ranking, silhouette_ranking(scores))
    [(_, partitions)] = gather_partitions(snakemake.input.partitions, set(scores["method"]))
    airports = read_table(snakemake.input.airports, ["code", "degree"])
    write_table(snakemake.output.clusters, airport_clusters(airports, partitions))
