"""Read the names, true labels and coordinates of a user's network."""

from typing import TYPE_CHECKING

from mesoscale.formats.loading import describe, read_entry
from mesoscale.formats.stored.description import save_description
from mesoscale.pipeline.job import logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    entry = snakemake.params.entry
    save_description(snakemake.output.description, describe(read_entry(entry), entry))
