"""Build the flights network from the verified data."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.stored.networks import save_network
from mesoscale.paper.flights_graph import flights_network
from mesoscale.paper.openflights import CHECKSUMS, HOW_TO_SUPPLY, verify
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.pipeline.job import log, logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    if not snakemake.input.data:
        raise MesoscaleError(f"The flights data could not be fetched. {HOW_TO_SUPPLY}")
    texts = {}
    for path in map(Path, snakemake.input.data):
        content = path.read_bytes()
        verify(content, CHECKSUMS[path.name], str(path), "Delete it and run again.")
        texts[path.name] = content.decode("utf-8")
    graph, airports = flights_network(texts["airports.dat"], texts["routes.dat"])
    log.info("%d nodes, %d edges.", graph.size, len(graph.edges().pairs))
    save_network(snakemake.output.graph, graph)
    write_table(snakemake.output.airports, airports)
