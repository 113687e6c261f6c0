"""What has to be put right before Snakemake plans jobs.

The Snakefile calls this, so it holds under plain `snakemake` and in a module too. Snakemake has no
hooks for these things, so parts of it are replaced; tests/pipeline runs each against the real one.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import snakemake.workflow
from snakemake.jobs import Job
from snakemake.workflow import Workflow

from mesoscale.core.errors import MesoscaleError
from mesoscale.pipeline import handover
from mesoscale.pipeline.freshness import remaking_lost_files
from mesoscale.pipeline.locks import HeldLocks
from mesoscale.pipeline.logins import set_login_aside, without_logins
from mesoscale.pipeline.slurm import mend_slurm_plugin


def prepare(
    workflow: Workflow, config: dict[str, Any], folders: list[Path], is_ours: Callable[[Job], bool]
) -> None:
    """`config` is mended in place. Users' files are looked for in `folders`."""
    _refuse_prefix(workflow)
    # A SLURM job starts Snakemake once more, so jobs need these too.
    handover.quote_for_shells()
    handover.keep_site_names_as_text(workflow)
    if not workflow.is_main_process:
        return
    classes: Any = snakemake.workflow
    classes.FilePersistence = HeldLocks
    classes.DAG = remaking_lost_files(classes.DAG, is_ours)
    mend_slurm_plugin()
    _take_file_name_as_typed(workflow, config, folders)
    _hide_login(workflow, config)


def _refuse_prefix(workflow: Workflow) -> None:
    paths = workflow.modifier.path_modifier
    while paths:
        if paths.prefix or paths._prefix_replacements:
            raise MesoscaleError(
                "mesoscale cannot be a module with prefix: or replace_prefix:, since it finds its "
                "stored files under results/. Remove that line; --directory moves all output."
            )
        paths = paths.inner_modifier


def _take_file_name_as_typed(
    workflow: Workflow, config: dict[str, Any], folders: list[Path]
) -> None:
    """Snakemake reads `--config network=ties #2.csv` as YAML, in which ` #` starts a comment."""
    settings = workflow.config_settings
    typed = dict(argument.partition("=")[::2] for argument in settings.config_args or [])
    name = typed.get("network")
    if not name or config.get("network") != settings.overwrite_config.get("network"):
        return  # in a module, it may be the other workflow's key
    with suppress(OSError):  # too long for a file's name
        if any((folder / name).is_file() for folder in folders):
            config["network"] = settings.overwrite_config["network"] = name


def _hide_login(workflow: Workflow, config: dict[str, Any]) -> None:
    set_login_aside(config)
    sys.argv[:] = without_logins(sys.argv)  # Snakemake prints the command
    # In a module our settings are some section of the whole.
    sections = [workflow.config_settings.overwrite_config]
    for section in sections:
        sections += [value for value in section.values() if isinstance(value, dict)]
        if isinstance(flights := section.get("openflights"), dict):
            flights.update(without_logins(flights))
