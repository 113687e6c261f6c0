"""Draw the LFR graphs that the outputs name."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.core.seeds import derive_seed
from mesoscale.formats.stored.networks import save_network
from mesoscale.generators.lfr import LfrSettings, lfr
from mesoscale.pipeline.job import logged
from mesoscale.pipeline.names import BenchmarkName

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    for path in map(Path, snakemake.output.graphs):
        name = BenchmarkName.parse(path.stem)
        seed = derive_seed(snakemake.params.seed, path.stem)
        settings = LfrSettings(name.nodes, name.avg_degree, name.mu, **snakemake.params.lfr)
        save_network(path, lfr(settings, seed))
