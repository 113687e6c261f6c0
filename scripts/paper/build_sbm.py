"""Draw one SBM graph."""

from typing import TYPE_CHECKING

from mesoscale.core.seeds import derive_seed
from mesoscale.formats.stored.graphs import save_graph
from mesoscale.generators.sbm import sbm
from mesoscale.pipeline.job import logged
from mesoscale.pipeline.names import BenchmarkName

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    name = BenchmarkName.parse(snakemake.wildcards.graph)
    seed = derive_seed(snakemake.params.seed, snakemake.wildcards.graph)
    graph = sbm(name.nodes, name.avg_degree, name.mu, name.block_size, seed)
    save_graph(snakemake.output.graph, graph)
