"""Draw figure 5."""

from typing import TYPE_CHECKING

from mesoscale.formats.stored.networks import load_network
from mesoscale.paper.figures.ring import draw_ring
from mesoscale.paper.figures.style import save_figure
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    scores, clusters = read_table(snakemake.input.scores), read_table(snakemake.input.clusters)
    figure = draw_ring(load_network(snakemake.input.graph), scores, clusters)
    save_figure(figure, snakemake.output.files, snakemake.params.dpi, snakemake.output.preview)
