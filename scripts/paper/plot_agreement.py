"""Draw our EC values against the published ones."""

from typing import TYPE_CHECKING

from mesoscale.paper.figures.agreement import draw_agreement
from mesoscale.paper.figures.style import save_figure
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    ours, published = read_table(snakemake.input.comparison), read_table(snakemake.input.published)
    settings = snakemake.params
    figure = draw_agreement(ours, settings.realizations, len(published), settings.within)
    save_figure(figure, snakemake.output.files, snakemake.params.dpi, snakemake.output.preview)
