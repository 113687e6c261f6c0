"""Choose among the partitions of a user's network."""

from typing import TYPE_CHECKING

from mesoscale.choosing.kinds import analysis_of
from mesoscale.core.methods import SweepSettings
from mesoscale.formats.stored.findings import save_findings
from mesoscale.formats.stored.graphs import load_graph
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import log, logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    [(_, partitions)] = gather_partitions(snakemake.input.partitions, snakemake.params.methods)
    graph = load_graph(snakemake.input.graph)
    settings = SweepSettings(**snakemake.params.settings)
    analysis = analysis_of(
        graph.adjacency(), graph.correlations, partitions, settings, snakemake.threads
    )
    del graph  # a large one's edges would add to the peak of the memory
    findings = analysis.findings(snakemake.params.choose, snakemake.params.clusters)
    log.info(findings.verdict)
    save_findings(snakemake.output.findings, findings)
