"""Draw the extensions' figures."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.paper.figures.extensions import DRAWINGS
from mesoscale.paper.figures.style import save_figure
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    paths = [*snakemake.input.tables, *snakemake.input.flights_tables]
    tables = {Path(path).stem: read_table(path) for path in paths}
    for preview in map(Path, snakemake.output.previews):
        files = [path for path in snakemake.output.files if Path(path).stem == preview.stem]
        save_figure(DRAWINGS[preview.stem](tables), files, snakemake.params.dpi, preview)
