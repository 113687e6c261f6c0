"""Score the partitions of the flights network."""

from typing import TYPE_CHECKING

from mesoscale.paper.tables.csv_files import read_table, write_table
from mesoscale.paper.tables.scoring import flights_scores
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    airports = read_table(snakemake.input.airports, ["latitude", "longitude"])
    [(_, partitions)] = gather_partitions(snakemake.input.partitions, snakemake.params.methods)
    write_table(snakemake.output.table, flights_scores(airports, partitions))
