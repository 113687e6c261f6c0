"""Snakemake with this package's workflow, in the current folder."""

import argparse
import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import redirect_stderr
from pathlib import Path

from snakemake import cli as snakemake
from snakemake.exceptions import print_exception
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from mesoscale.cli import logger
from mesoscale.cli.arguments import UsageError, available_cores
from mesoscale.pipeline.locations import WORKFLOW_ROOT
from mesoscale.pipeline.logins import without_logins
from mesoscale.pipeline.packaged import locate_config_file, locate_profile
from mesoscale.pipeline.plan import LOGGER_NAME

LOCATORS = {
    "--configfile": locate_config_file,
    "--configfiles": locate_config_file,
    "--profile": locate_profile,
}
# Each asks for something that only Snakemake's own output has, or needs the terminal for itself.
OWN_OUTPUT = (
    *("verbose", "logger", "quiet", "printshellcmds", "debug_dag", "debug"),
    *("edit_notebook", "draft_notebook", "immediate_submit"),
)


def run_workflow(arguments: Sequence[str]) -> int:
    # The workflow resolves paths against PWD, which only a shell keeps up to date.
    os.environ["PWD"] = str(Path.cwd())
    try:
        parser, options, remarks = _parse(snakemake_arguments(arguments))
        if any(getattr(options, name) for name in OWN_OUTPUT):
            sys.stderr.write(remarks)
        else:
            _use_our_logger(options)
        if "--verbose" in arguments:
            options.verbose = arguments.count("--verbose") > 1
        unlimited = options.cores is None and options.jobs is None
        if unlimited and options.executor in (None, "local"):
            options.cores = available_cores()
        return 0 if snakemake.args_to_api(options, parser) else 1
    except UsageError:
        raise
    except Exception as error:
        print_exception(error)
        return 1


def snakemake_arguments(arguments: Sequence[str]) -> list[str]:
    """An option that users give as well comes later, and so wins."""
    return [
        f"--snakefile={WORKFLOW_ROOT / 'Snakefile'}",
        f"--workflow-profile={WORKFLOW_ROOT / 'profiles/default/config.yaml'}",
        *_with_packaged_files(arguments),
    ]


def _parse(arguments: list[str]) -> tuple[argparse.ArgumentParser, argparse.Namespace, str]:
    """Also returns what Snakemake had to say. Its refusal comes after a hundred lines of usage."""
    remarks = io.StringIO()
    try:
        with redirect_stderr(remarks):
            parser, options = snakemake.parse_args(arguments)
    except SystemExit as refusal:
        _, found, cause = remarks.getvalue().rpartition(": error: ")
        if refusal.code and found:
            raise UsageError(without_logins(cause.strip())) from None
        sys.stderr.write(remarks.getvalue())
        raise
    _check_config(options.config or [])
    return parser, options, remarks.getvalue()


def _check_config(entries: list[str]) -> None:
    for entry in entries:
        try:
            snakemake.parse_config([entry])
        except ValueError:
            raise UsageError(
                f"--config takes KEY=VALUE, not {without_logins(entry)}. Write a nested key as "
                '"ring={cliques: 20}", and put targets before --config.'
            ) from None


def _use_our_logger(options: argparse.Namespace) -> None:
    registry = LoggerPluginRegistry()
    registry.register_plugin(registry.module_prefix + LOGGER_NAME, logger)
    options.logger = [LOGGER_NAME]


def _with_packaged_files(arguments: Sequence[str]) -> Iterator[str]:
    option = ""
    for argument in arguments:
        if argument.startswith("-"):
            option, equals, value = argument.partition("=")
            yield f"{option}={_locate(option, value)}" if equals else argument
        else:
            yield _locate(option, argument)


def _locate(option: str, value: str) -> str:
    return LOCATORS[option](value) if option in LOCATORS else value
