"""Read a user's network."""

from typing import TYPE_CHECKING

from mesoscale.formats.loading import as_graph, read_entry
from mesoscale.formats.stored.graphs import save_graph
from mesoscale.pipeline.job import log, logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    network = read_entry(snakemake.params.entry)
    for sentence in [*network.reading, *(f"Warning: {text}" for text in network.warnings)]:
        log.warning(sentence)
    save_graph(snakemake.output.graph, as_graph(network))
