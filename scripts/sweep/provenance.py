"""Store the run's settings, versions and input checksums."""

from typing import TYPE_CHECKING

from mesoscale.pipeline.job import logged
from mesoscale.pipeline.provenance import save_provenance, save_settings

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    save_provenance(snakemake.output.record, snakemake.params.record)
    save_settings(snakemake.output.settings, snakemake.params.settings)
