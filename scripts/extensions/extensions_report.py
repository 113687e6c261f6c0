"""Write the page on the extensions."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.paper.report.extensions_page import extensions_page
from mesoscale.paper.report.render import captioned_pictures, provenance_section, write_page
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    paths = [*snakemake.input.tables, *snakemake.input.flights_tables]
    tables = {Path(path).stem: read_table(path) for path in paths}
    pictures = captioned_pictures(snakemake.input.previews, snakemake.input.captions)
    provenance = provenance_section(snakemake.input.provenance, snakemake.input.config)
    page = extensions_page(tables, pictures, provenance, snakemake.params.flights_notice)
    write_page(snakemake.output.page, page)
