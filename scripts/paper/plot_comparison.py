"""Draw figure 4."""

from typing import TYPE_CHECKING

from mesoscale.paper.figures.heatmaps import draw_comparison
from mesoscale.paper.figures.style import save_figure
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    figure = draw_comparison(read_table(snakemake.input.comparison))
    save_figure(figure, snakemake.output.files, snakemake.params.dpi, snakemake.output.preview)
