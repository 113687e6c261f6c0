"""Draw the comparison on labelled networks."""

from typing import TYPE_CHECKING

from mesoscale.paper.figures.style import save_figure
from mesoscale.paper.labelled.figure import draw_comparison
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    figure = draw_comparison(read_table(snakemake.input.table), snakemake.params.notes)
    save_figure(figure, snakemake.output.files, snakemake.params.dpi, snakemake.output.preview)
