"""What has to be put right before Snakemake plans jobs.

The Snakefile calls this, so it holds under plain `snakemake` and in a module too.
"""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from mesoscale.core.errors import MesoscaleError
from mesoscale.pipeline import compat, handover, logins
from mesoscale.pipeline.locks import HeldLocks

# They are large and may be deleted; a shard's own parameters cover all that they depend on.
DISPENSABLE = "results/r_matrices/"


def prepare(workflow: compat.Workflow, namespace: dict[str, Any], folders: list[Path]) -> None:
    """The `config` in the rules' `namespace` is mended. Users' files are sought in `folders`."""
    handover.call_python_by_a_plain_name()
    handover.keep_site_names_as_text(workflow)
    if not compat.is_main_process(workflow):
        return
    if compat.has_path_prefix(workflow):
        raise MesoscaleError(
            "mesoscale cannot be a module with prefix: or replace_prefix:, since it finds its "
            "stored files under results/. Remove that line; --directory moves all output."
        )
    compat.use_locks(HeldLocks)
    # Snakemake deletes a job's output before it reruns the job, and does not miss an intermediate
    # file. After an interruption it would thus take the old table for the new one.
    compat.remake_lost_outputs(namespace, lambda file: not file.startswith(DISPENSABLE))
    logins.set_login_aside(namespace["config"])
    sys.argv[:] = logins.without_logins(sys.argv)  # Snakemake prints the command
    if given := compat.given_config(workflow, holds_login=logins.VARIABLE in os.environ):
        _take_file_name_as_typed(given, namespace["config"], folders)
        _hide_login(given)


def attend_run(workflow: compat.Workflow, closing_notice: Callable[[], str]) -> None:
    """Only a run that needs them gets the changes for a cluster, whose jobs may submit again."""

    def before(runs_locally: bool) -> None:
        compat.drop_default_rate_limit(workflow)
        mend_handover(runs_locally)

    def mend_handover(runs_locally: bool) -> None:
        holds_login = logins.VARIABLE in os.environ
        if not runs_locally:
            handover.mend_cluster_executors()
        if compat.is_main_process(workflow) and (holds_login or not runs_locally):
            handover.hand_over_as_a_file(compat.given_config(workflow, holds_login=holds_login))

    def after_success() -> None:
        if notice := closing_notice():
            print(notice, file=sys.stderr)

    if not compat.around_execution(workflow, before, after_success):
        mend_handover(runs_locally=False)  # for all we know


def _take_file_name_as_typed(
    given: compat.GivenConfig, config: dict[str, Any], folders: list[Path]
) -> None:
    """Snakemake reads `--config network=ties #2.csv` as YAML, in which ` #` starts a comment."""
    name = dict(argument.partition("=")[::2] for argument in given.arguments).get("network")
    if not name or config.get("network") != given.values.get("network"):
        return  # in a module, it may be the other workflow's key
    with suppress(OSError):  # too long for a file's name
        if any((folder / name).is_file() for folder in folders):
            config["network"] = given.values["network"] = name


def _hide_login(given: compat.GivenConfig) -> None:
    sections = [given.values]  # in a module our settings are some section of the whole
    for section in sections:
        sections += [value for value in section.values() if isinstance(value, dict)]
        if isinstance(flights := section.get("openflights"), dict):
            flights.update(logins.without_logins(flights))
