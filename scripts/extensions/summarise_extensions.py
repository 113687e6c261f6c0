"""Write the extensions' tables."""

from typing import TYPE_CHECKING

import pandas as pd

from mesoscale.paper.extensions.summaries import summarise
from mesoscale.paper.tables.csv_files import read_table, write_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    scores, choices, scales, clusters = (
        pd.concat(map(read_table, snakemake.input[key]), ignore_index=True)
        for key in ("scores", "choices", "scales", "clusters")
    )
    published = read_table(snakemake.input.published)
    tables = summarise(scores, choices, published, snakemake.params.experiments)
    for name, table in (tables | {"thermodynamics": scales, "cluster_leakage": clusters}).items():
        write_table(snakemake.output[name], table)
