"""Build the ring of cliques."""

from typing import TYPE_CHECKING

from mesoscale.formats.stored.networks import save_network
from mesoscale.generators.toy import ring_of_cliques
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    ring = ring_of_cliques(snakemake.params.cliques, snakemake.params.clique_size)
    save_network(snakemake.output.graph, ring)
