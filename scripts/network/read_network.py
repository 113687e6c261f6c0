"""Read a user's network."""

from typing import TYPE_CHECKING

from mesoscale.formats.account import account
from mesoscale.formats.inputs import read_entry
from mesoscale.formats.stored.networks import save_network
from mesoscale.pipeline.job import log, logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    network = read_entry(snakemake.params.entry)
    for sentence in [*account(network), *(f"Warning: {text}" for text in network.about.warnings)]:
        log.warning(sentence)
    save_network(snakemake.output.graph, network)
