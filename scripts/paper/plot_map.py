"""Draw figure 7."""

from typing import TYPE_CHECKING

from mesoscale.paper.figures.flights_map import draw_map
from mesoscale.paper.figures.style import save_figure
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    airports, scores = read_table(snakemake.input.clusters), read_table(snakemake.input.scores)
    figure = draw_map(airports, scores, **snakemake.params.partition)
    save_figure(figure, snakemake.output.files, snakemake.params.dpi, snakemake.output.preview)
