"""Draw the SBM graphs that the outputs name."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.core.seeds import derive_seed
from mesoscale.formats.stored.networks import save_network
from mesoscale.generators.sbm import sbm
from mesoscale.pipeline.job import logged
from mesoscale.pipeline.names import BenchmarkName

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    for path in map(Path, snakemake.output.graphs):
        name = BenchmarkName.parse(path.stem)
        seed = derive_seed(snakemake.params.seed, path.stem)
        graph = sbm(name.nodes, name.avg_degree, name.mu, name.block_size, seed)
        save_network(path, graph)
