"""Choose partitions of flights with no labels, and score all of them by geography."""

from typing import TYPE_CHECKING

from mesoscale.formats.stored.networks import load_network
from mesoscale.formats.stored.partitions import load_partitions
from mesoscale.paper.extensions.label_free import choices
from mesoscale.paper.extensions.measures import silhouettes_by_scope
from mesoscale.paper.tables.csv_files import read_table, write_table
from mesoscale.paper.tables.flights import haversine_distances, silhouettes
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    graph = load_network(snakemake.input.graph)
    airports = read_table(snakemake.input.airports, ["latitude", "longitude"])
    distances = haversine_distances(*airports[["latitude", "longitude"]].to_numpy().T)
    [(name, found)] = gather_partitions(snakemake.input.partitions, snakemake.params.methods)
    peers = load_partitions(snakemake.input.peers)[name]
    table, chosen = choices(graph, found, peers, snakemake.params.seed)
    table[["silhouette_nodes", "silhouette_clusters"]] = [
        silhouettes(distances, labels) for labels in chosen
    ]
    write_table(snakemake.output.choices, table)
    by_scope = silhouettes_by_scope(graph.adjacency, distances, found)
    write_table(snakemake.output.silhouettes, by_scope)
