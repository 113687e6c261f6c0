"""Write the tables of a user's network."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.formats.stored.findings import load_findings
from mesoscale.formats.stored.networks import load_network
from mesoscale.pipeline.job import logged
from mesoscale.views.exports import write_tables
from mesoscale.views.result import Result

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    files = snakemake.input
    network, (findings, _) = load_network(files.network), load_findings(files.findings)
    result = Result(snakemake.wildcards.network, network, findings)
    write_tables(result, Path(snakemake.output.communities).parent)
