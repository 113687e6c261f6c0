"""Write the example network."""

from typing import TYPE_CHECKING

from mesoscale.core.seeds import derive_seed
from mesoscale.formats.files import write_text
from mesoscale.generators.example import example_edge_list
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    write_text(
        snakemake.output.network, example_edge_list(derive_seed(snakemake.params.seed, "example"))
    )
