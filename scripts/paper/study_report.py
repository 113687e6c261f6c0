"""Write the page on the study."""

from typing import TYPE_CHECKING

from mesoscale.paper.report.render import captioned_pictures, provenance_section, write_page
from mesoscale.paper.report.study_page import study_page
from mesoscale.paper.reproduction.evidence import load_evidence
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    files = snakemake.input
    page = study_page(
        load_evidence(dict(files.items()), snakemake.params.settings),
        read_table(files.verdicts, ["claim", "verdict"]),
        captioned_pictures([*files.previews, *files.flights_previews], files.captions),
        provenance_section(files.provenance, files.config),
        snakemake.params.flights_notice,
    )
    write_page(snakemake.output.page, page)
