"""Read the known groups of a labelled network."""

from typing import TYPE_CHECKING

from mesoscale.formats.inputs import read_entry
from mesoscale.paper.labelled.component import known_groups
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    files = snakemake.params.files
    network = read_entry({"file": files["edges"]})
    write_table(snakemake.output.groups, known_groups(network, files["labels"]))
