"""Write the page and the figures of a user's network."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.pipeline.job import log, logged
from mesoscale.pipeline.provenance import provenance_rows
from mesoscale.views.page import write_page
from mesoscale.views.plots import write_figures
from mesoscale.views.result import load_result
from mesoscale.views.summary import summary_lines

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    files = snakemake.input
    result = load_result(
        snakemake.wildcards.network, files.graph, files.description, files.findings
    )
    result = replace(result, provenance=provenance_rows(files.provenance, result.name))
    page = Path(snakemake.output.page)
    write_figures(result, page.parent, snakemake.params.formats, snakemake.params.dpi)
    write_page(result, page)
    log.warning("%s\nSee %s.", "\n".join(summary_lines(result)), page.resolve())
