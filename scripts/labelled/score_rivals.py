"""Run and score Leiden, Infomap and spectral clustering on a labelled network."""

from typing import TYPE_CHECKING

import pandas as pd

from mesoscale.formats.stored.networks import load_network
from mesoscale.paper.labelled.rivals import rival_scores
from mesoscale.paper.labelled.truth import load_truth
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    graph, truth = load_network(snakemake.input.graph), load_truth(snakemake.input.groups)
    scores = rival_scores(graph, truth, snakemake.params.trials, snakemake.params.seed)
    write_table(snakemake.output.scores, pd.DataFrame([scores]))
