"""Choose among the partitions of a user's network."""

from typing import TYPE_CHECKING

from mesoscale.api.scan import Scan
from mesoscale.core.settings import Request, SweepSettings
from mesoscale.formats.stored.findings import save_findings
from mesoscale.formats.stored.networks import load_networks
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.job import log, logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    settings = SweepSettings(**snakemake.params.settings)
    request = Request(**snakemake.params.request, settings=settings)
    shards = gather_partitions(snakemake.input.partitions, snakemake.params.request["methods"])
    stored = [partition for _, partitions in shards for partition in partitions]
    [network] = load_networks([snakemake.input.graph]).values()
    findings = Scan(network, request, threads=snakemake.threads, stored=stored).findings()
    log.info(findings.verdict)
    save_findings(snakemake.output.findings, findings, request)
