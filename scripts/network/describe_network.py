"""Add the true labels and the coordinates to a user's network."""

from typing import TYPE_CHECKING

from mesoscale.formats.inputs import read_entry, with_companions
from mesoscale.formats.stored.networks import load_network, save_network
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    entry, network = snakemake.params.entry, load_network(snakemake.input.graph)
    if not network.about.notes:  # a graph of format 1 or 2, which has no names either
        network = read_entry(entry)
    save_network(snakemake.output.network, with_companions(network, entry))
