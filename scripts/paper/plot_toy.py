"""Draw figure 1."""

from typing import TYPE_CHECKING

from mesoscale.formats.stored.networks import load_networks
from mesoscale.paper.figures.style import save_figure
from mesoscale.paper.figures.toy import draw_toy
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    figure = draw_toy(
        load_networks(snakemake.input.graphs),
        read_table(snakemake.input.scores),
        read_table(snakemake.input.similarity),
        read_table(snakemake.input.clusters),
        read_table(snakemake.input.published),
    )
    save_figure(figure, snakemake.output.files, snakemake.params.dpi, snakemake.output.preview)
