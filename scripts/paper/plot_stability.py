"""Draw figure 2."""

from typing import TYPE_CHECKING

from mesoscale.paper.figures.stability import draw_stability
from mesoscale.paper.figures.style import save_figure
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    figure = draw_stability(
        read_table(snakemake.input.similarity), read_table(snakemake.input.curves)
    )
    save_figure(figure, snakemake.output.files, snakemake.params.dpi, snakemake.output.preview)
