"""Read the largest component of a labelled network."""

from typing import TYPE_CHECKING

from mesoscale.formats.account import account
from mesoscale.formats.inputs import read_entry
from mesoscale.formats.stored.networks import save_network
from mesoscale.paper.labelled.component import largest_component
from mesoscale.pipeline.job import log, logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    edges = snakemake.params.files["edges"]
    network = read_entry({"file": edges})
    log.info(" ".join(account(network)))
    for warning in network.about.warnings:
        log.warning("Warning for %s: %s", snakemake.wildcards.labelled, warning)
    save_network(snakemake.output.graph, largest_component(network, edges))
