"""Build one toy graph."""

from typing import TYPE_CHECKING

from mesoscale.formats.stored.networks import save_network
from mesoscale.generators.toy import toy_graph
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    save_network(snakemake.output.graph, toy_graph(snakemake.wildcards.graph))
