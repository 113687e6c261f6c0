"""Set each of the paper's claims beside our value."""

from typing import TYPE_CHECKING

from mesoscale.paper.reproduction.evidence import load_evidence
from mesoscale.paper.reproduction.table import reproduction_table
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    evidence = load_evidence(dict(snakemake.input.items()), snakemake.params.settings)
    write_table(snakemake.output.table, reproduction_table(evidence))
