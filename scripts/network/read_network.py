"""Read a user's network."""

from typing import TYPE_CHECKING

from mesoscale.formats.loading import as_graph
from mesoscale.formats.reading import read_network
from mesoscale.formats.stored.graphs import save_graph
from mesoscale.pipeline.job import log, logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    entry = snakemake.params.entry
    network = read_network(entry["file"], **entry.get("read", {}))
    for sentence in network.graph["reading"]:
        log.warning(sentence)
    save_graph(snakemake.output.graph, as_graph(network))
