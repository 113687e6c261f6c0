"""Gather the scores of the labelled networks."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.paper.labelled.table import comparison_table
from mesoscale.paper.tables.csv_files import read_table, write_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    scores: dict[str, dict[str, float]] = {}
    for path in map(Path, snakemake.input.scores):
        scores.setdefault(path.parent.name, {}).update(read_table(path).iloc[0])
    write_table(snakemake.output.table, comparison_table(scores))
