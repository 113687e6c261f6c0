"""Write the tables of a user's network."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.pipeline.job import logged
from mesoscale.views.exports import write_tables
from mesoscale.views.result import load_result

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    files = snakemake.input
    result = load_result(
        snakemake.wildcards.network, files.graph, files.description, files.findings
    )
    write_tables(result, Path(snakemake.output.communities).parent)
