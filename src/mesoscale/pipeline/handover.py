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

from mesoscale.formats.files import atomic_path
from mesoscale.pipeline import compat

# Resources whose value is a name that the site chose.
SITE_NAMES = (
    *("slurm_account", "slurm_partition", "slurm_cluster", "cluster", "clusters"),
    *("qos", "slurm_qos", "reservation", "constraint"),
)
LONGEST_LOG_FOLDER = 200  # bytes, of the 255 that file systems allow


def hand_over_as_a_file(config: compat.GivenConfig | None) -> None:
    """Jobs read one copy of the config, which no shell sees and no later edit changes."""
    if config and config.values:
        # If no copy can be written, jobs get the config as it was given, quoted.
        with suppress(OSError, yaml.YAMLError):
            config.replace_by_file(_copy_of(config.values))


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


def call_python_by_a_plain_name() -> None:
    """Snakemake hands the interpreter's path to a shell without quotes."""
    if shlex.quote(sys.executable) != sys.executable:
        interpreter = Path(sys.executable)
        os.environ["PATH"] = f"{interpreter.parent}{os.pathsep}{os.environ.get('PATH', '')}"
        sys.executable = interpreter.name


def mend_cluster_executors() -> None:
    """Snakemake quotes paths as Python would, which leaves $ and ` live."""
    compat.quote_job_commands(shlex.quote, _job_folder)
    compat.mend_slurm_plugin(log_folder, _plain_state)


def _job_folder(folder: str) -> str:
    """Executors put this path in quotes of their own. Jobs start in the output folder."""
    return os.path.relpath(folder) if re.search(r"""[$`'"\\]""", folder) else folder


def log_folder(wildcards: str) -> str:
    """The SLURM plugin names a job's log folder after all its wildcards, however long."""
    encoded = wildcards.encode()
    if len(encoded) <= LONGEST_LOG_FOLDER:
        return wildcards
    digest = hashlib.sha256(encoded).hexdigest()[:8]
    return f"{encoded[: LONGEST_LOG_FOLDER - 9].decode(errors='ignore')}~{digest}"


def _plain_state(state: str) -> str:
    """`sacct` says "CANCELLED by 1000", which the SLURM plugin takes for running, for ever."""
    return state.partition(" ")[0]


def keep_site_names_as_text(workflow: compat.Workflow) -> None:
    """Snakemake evaluates them as Python, so that the account 2024-22 would be 2002."""
    compat.keep_resources_as_text(workflow, SITE_NAMES, _as_typed)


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
