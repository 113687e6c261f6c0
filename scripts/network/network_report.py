"""Write the page and the figures of a user's network."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.formats.stored.findings import load_findings
from mesoscale.formats.stored.networks import load_network
from mesoscale.pipeline.job import log, logged
from mesoscale.views.page import write_page
from mesoscale.views.plots import write_figures
from mesoscale.views.result import Result
from mesoscale.views.summary import summary_lines

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    files = snakemake.input
    network, (findings, _) = load_network(files.network), load_findings(files.findings)
    result = Result(snakemake.wildcards.network, network, findings)
    page = Path(snakemake.output.page)
    write_figures(result, page.parent, snakemake.params.formats, snakemake.params.dpi)
    write_page(result, page)
    log.warning("%s\nSee %s.", "\n".join(summary_lines(result)), page.resolve())
