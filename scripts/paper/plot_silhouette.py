"""Draw figure 6."""

from typing import TYPE_CHECKING

from mesoscale.paper.figures.silhouette import draw_silhouette
from mesoscale.paper.figures.style import save_figure
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    figure = draw_silhouette(read_table(snakemake.input.ranking))
    save_figure(figure, snakemake.output.files, snakemake.params.dpi, snakemake.output.preview)
