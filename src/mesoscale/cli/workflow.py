"""Snakemake with this package's workflow, in the current folder."""

import argparse
import io
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import redirect_stderr
from pathlib import Path

import yaml

from mesoscale.cli import logger
from mesoscale.cli.arguments import UsageError, available_cores
from mesoscale.pipeline import compat
from mesoscale.pipeline.locations import WORKFLOW_ROOT
from mesoscale.pipeline.logins import without_logins

PROFILE_FILE = re.compile(r"(config|profile)(\.v\d+\+)?\.yaml")
# Each asks for something that only Snakemake's own output has, or needs the terminal for itself.
OWN_OUTPUT = (
    *("verbose", "logger", "quiet", "printshellcmds", "debug_dag", "debug"),
    *("edit_notebook", "draft_notebook", "immediate_submit"),
)


def run_workflow(arguments: Sequence[str]) -> int:
    # The workflow resolves paths against PWD, which only a shell keeps up to date.
    os.environ["PWD"] = str(Path.cwd())
    if not (snakemake := compat.command_line()):
        os.execv(
            sys.executable, [sys.executable, "-m", "snakemake", *snakemake_arguments(arguments)]
        )
    try:
        parser, options, remarks = _parse(snakemake, snakemake_arguments(arguments))
        if any(getattr(options, name, None) for name in OWN_OUTPUT):
            sys.stderr.write(remarks)
        else:
            compat.use_logger(options, logger)
        if "--verbose" in arguments:
            options.verbose = arguments.count("--verbose") > 1
        unlimited = options.cores is None and options.jobs is None
        if unlimited and options.executor in (None, "local"):
            options.cores = available_cores()
        return 0 if snakemake.run(options, parser) else 1
    except UsageError:
        raise
    except Exception as error:
        snakemake.print_exception(error)
        return 1


def snakemake_arguments(arguments: Sequence[str]) -> list[str]:
    """An option that users give as well comes later, and so wins."""
    return [
        f"--snakefile={WORKFLOW_ROOT / 'Snakefile'}",
        f"--workflow-profile={WORKFLOW_ROOT / 'profiles/default/config.yaml'}",
        *_with_packaged_files(arguments),
    ]


def _parse(
    snakemake: compat.CommandLine, arguments: list[str]
) -> tuple[argparse.ArgumentParser, argparse.Namespace, str]:
    """Also returns what Snakemake had to say. Its refusal comes after a hundred lines of usage."""
    remarks = io.StringIO()
    try:
        with redirect_stderr(remarks):
            parser, options = snakemake.parse(arguments)
    except SystemExit as refusal:
        _, found, cause = remarks.getvalue().rpartition(": error: ")
        if refusal.code and found:
            raise UsageError(without_logins(cause.strip())) from None
        sys.stderr.write(remarks.getvalue())
        raise
    for entry in options.config or []:
        try:
            snakemake.parse_config([entry])
        except ValueError:
            raise UsageError(
                f"--config takes KEY=VALUE, not {without_logins(entry)}. Write a nested key as "
                '"ring={cliques: 20}", and put targets before --config.'
            ) from None
    return parser, options, remarks.getvalue()


def _with_packaged_files(arguments: Sequence[str]) -> Iterator[str]:
    option = ""
    for argument in arguments:
        if argument.startswith("-"):
            option, equals, value = argument.partition("=")
            yield f"{option}={_locate(option, value)}" if equals else argument
        else:
            yield _locate(option, argument)


def _locate(option: str, value: str) -> str:
    """The packaged config files and profiles stand in for those that users do not have."""
    if option in ("--configfile", "--configfiles") and not Path(value).exists():
        return _packaged("config", value)
    # Snakemake alone stops at anything of that name in the current folder, profile or not.
    if option == "--profile" and not _is_profile(Path(value)):
        installed = (Path(folder, value) for folder in compat.profile_folders() or [])
        return str(next(filter(_is_profile, installed), _packaged("profiles", value)))
    return value


def _is_profile(path: Path) -> bool:
    if not path.is_file():
        return any(PROFILE_FILE.fullmatch(file.name) for file in path.glob("*.yaml"))
    try:
        return bool(path.suffix) or isinstance(yaml.safe_load(path.read_bytes()), dict)
    except yaml.YAMLError:
        return False


def _packaged(folder_name: str, value: str) -> str:
    folder = WORKFLOW_ROOT / folder_name
    candidates = [WORKFLOW_ROOT / value, folder / value]
    return next((str(p) for p in candidates if p.parent == folder and p.exists()), value)
