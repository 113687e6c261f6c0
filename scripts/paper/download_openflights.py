"""Fetch the flights data, or record why the flights part is left out."""

from typing import TYPE_CHECKING

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.files import write_text
from mesoscale.paper.openflights import HOW_TO_SUPPLY, UnreachableError, fetch
from mesoscale.pipeline.job import log, logged

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    settings, notice = snakemake.params.openflights, ""
    try:
        fetch(settings["source"], timeout=settings["timeout"], retries=settings["retries"])
    except UnreachableError as error:
        if settings["required"]:
            raise MesoscaleError(
                f"The flights data is required: {error}. {HOW_TO_SUPPLY}"
            ) from None
        notice = f"The flights part was left out: {error}.\n{HOW_TO_SUPPLY}\n"
        log.warning(notice.strip())
    write_text(snakemake.output.notice, notice)
