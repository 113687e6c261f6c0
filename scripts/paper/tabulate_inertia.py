"""Work out what each inertia gains."""

from typing import TYPE_CHECKING

from mesoscale.paper.tables.comparison import inertia_gain
from mesoscale.paper.tables.csv_files import read_table, write_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    comparison = read_table(snakemake.input.comparison, ["ec_best", "ec_published"])
    write_table(snakemake.output.table, inertia_gain(comparison))
