"""Set each method's best EC beside the paper's."""

from typing import TYPE_CHECKING

from mesoscale.paper.tables.comparison import SETTING, method_comparison
from mesoscale.paper.tables.csv_files import read_table, write_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    scores = read_table(snakemake.input.scores, [*SETTING, "realization", "method", "ec"])
    table = method_comparison(scores, read_table(snakemake.input.published))
    write_table(snakemake.output.table, table)
