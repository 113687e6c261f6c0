"""Compare the linearised R with the exact one."""

from typing import TYPE_CHECKING

import pandas as pd

from mesoscale.formats.stored.networks import load_networks
from mesoscale.paper.extensions.measures import linearisation_error
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    graphs = load_networks(snakemake.input.graphs)
    tables = (linearisation_error(name, graph) for name, graph in graphs.items())
    write_table(snakemake.output.table, pd.concat(tables))
