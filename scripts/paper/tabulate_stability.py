"""Follow the random walk's partitions of the benchmark graphs across scales."""

from typing import TYPE_CHECKING

from mesoscale.paper.tables.csv_files import read_table, write_table
from mesoscale.paper.tables.stability import ec_by_scale, mean_scale_similarity
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    method, scores = snakemake.params.method, read_table(snakemake.input.scores, ["graph", "ec"])
    found = gather_partitions(snakemake.input.partitions, [method], set(scores["graph"]))
    write_table(snakemake.output.similarity, mean_scale_similarity(found))
    write_table(snakemake.output.curves, ec_by_scale(scores, method))
