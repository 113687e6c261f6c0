"""Draw one LFR graph."""

from typing import TYPE_CHECKING

from mesoscale.core.seeds import derive_seed
from mesoscale.formats.stored.graphs import save_graph
from mesoscale.generators.lfr import LfrSettings, lfr
from mesoscale.pipeline.job import logged
from mesoscale.pipeline.names import BenchmarkName

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    name = BenchmarkName.parse(snakemake.wildcards.graph)
    seed = derive_seed(snakemake.params.seed, snakemake.wildcards.graph)
    settings = LfrSettings(name.nodes, name.avg_degree, name.mu, **snakemake.params.lfr)
    save_graph(snakemake.output.graph, lfr(settings, seed))
