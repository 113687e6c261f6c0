"""What Snakemake hands to cluster jobs, mended so that users' text arrives as it was typed."""

import hashlib
import os
import re
import shlex
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml
from snakemake.resources import Resource
from snakemake.workflow import Workflow
from snakemake_interface_executor_plugins import utils
from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor

from mesoscale.formats.files import atomic_path

# Resources whose value is a name that the site chose.
SITE_NAMES = (
    *("slurm_account", "slurm_partition", "slurm_cluster", "cluster", "clusters"),
    *("qos", "slurm_qos", "reservation", "constraint"),
)
_format_value, _job_folder = utils.format_cli_value, RemoteExecutor.tmpdir


def hand_over_config_as_a_file(workflow: Workflow) -> None:
    """Jobs read one copy of the config, which no shell sees and no later edit changes."""
    settings = workflow.config_settings
    if workflow.is_main_process and settings.overwrite_config:
        # If no copy can be written, jobs get the config as it was given, quoted.
        with suppress(OSError, yaml.YAMLError):
            settings.configfiles, settings.config_args = [_copy_of(settings.overwrite_config)], None


def _copy_of(config: Mapping[str, Any]) -> Path:
    text = yaml.safe_dump(_plain(config), sort_keys=False)
    name = f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.yaml"
    copy = Path(".snakemake/configs", name).absolute()
    if not copy.exists():
        with atomic_path(copy) as partial:
            partial.touch(0o600)  # the config of a workflow that includes ours may hold secrets
            partial.write_text(text, encoding="utf-8")
    return copy


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value


def quote_for_shells() -> None:
    """Snakemake quotes paths as Python would, or not at all, which leaves $ and ` live."""
    utils.format_cli_value = _format_for_shell
    RemoteExecutor.tmpdir = property(_job_folder_for_shell)
    if shlex.quote(sys.executable) != sys.executable:
        interpreter = Path(sys.executable)
        os.environ["PATH"] = f"{interpreter.parent}{os.pathsep}{os.environ.get('PATH', '')}"
        sys.executable = interpreter.name


def _format_for_shell(value: Any, quote: bool = False, base64_encode: bool = False) -> str:
    if isinstance(value, str) and quote and not base64_encode and not utils.is_quoted(value):
        return shlex.quote(value)
    return _format_value(value, quote, base64_encode)


def _job_folder_for_shell(executor: RemoteExecutor) -> str:
    """Executors put this path in quotes of their own. Jobs start in the output folder."""
    folder = _job_folder.__get__(executor)
    return os.path.relpath(folder) if re.search(r"""[$`'"\\]""", folder) else folder


def keep_site_names_as_text(workflow: Workflow) -> None:
    """Snakemake evaluates them as Python, so that the account 2024-22 would be 2002."""
    settings = workflow.resource_settings
    for resources in (
        settings._parsed_default_resources,
        *settings._parsed_overwrite_resources.values(),
    ):
        for key in SITE_NAMES:
            if key in resources and (name := _as_typed(key, resources[key].raw)):
                resources[key] = Resource(key, name, raw=repr(name))


def _as_typed(key: str, value: int | str | None) -> str | None:
    """Nothing for an expression, such as one that picks a partition by `attempt`."""
    if isinstance(value, int):  # 007 and 2024_22 have been read as numbers by now
        for argument in sys.argv:
            with suppress(ValueError):
                if int(typed := argument.partition(f"{key}=")[2]) == value:
                    return typed
        return str(value)
    name = os.path.expandvars(value or "")
    return name if re.fullmatch(r"[\w.,:@/+&|-]+", name) and name != "None" else None
