"""Choose among the partitions of a labelled network, then score the choices."""

from typing import TYPE_CHECKING

import pandas as pd

from mesoscale.core.settings import SweepSettings
from mesoscale.formats.stored.networks import load_network
from mesoscale.paper.labelled.ours import our_scores
from mesoscale.paper.labelled.truth import load_truth
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    [(_, partitions)] = gather_partitions(snakemake.input.partitions, snakemake.params.methods)
    scores = our_scores(
        load_network(snakemake.input.graph),
        partitions,
        SweepSettings(**snakemake.params.settings),
        load_truth(snakemake.input.groups),
        snakemake.threads,
    )
    write_table(snakemake.output.scores, pd.DataFrame([scores]))
