"""Two faults of Snakemake's SLURM plugin, mended."""

import hashlib
import sys
from typing import Any

LONGEST_LOG_FOLDER = 200  # bytes, of the 255 that file systems allow


def mend_slurm_plugin() -> None:
    """A plugin that is absent, or that no longer has these functions, is left alone."""
    plugin: Any = sys.modules.get("snakemake_executor_plugin_slurm")
    if wildcards := getattr(plugin, "get_job_wildcards", None):
        plugin.get_job_wildcards = lambda job: log_folder(wildcards(job))
    if query := getattr(plugin, "query_job_status", None):

        async def plain_states(*arguments: Any) -> tuple[dict[str, str] | None, float | None]:
            """`sacct` says "CANCELLED by 1000", which the plugin takes for running, for ever."""
            states, seconds = await query(*arguments)
            return states and {job: text.partition(" ")[0] for job, text in states.items()}, seconds

        plugin.query_job_status = plain_states


def log_folder(wildcards: str) -> str:
    """The plugin names a job's log folder after all of its wildcards, however long they are."""
    encoded = wildcards.encode()
    if len(encoded) <= LONGEST_LOG_FOLDER:
        return wildcards
    digest = hashlib.sha256(encoded).hexdigest()[:8]
    return f"{encoded[: LONGEST_LOG_FOLDER - 9].decode(errors='ignore')}~{digest}"
