"""Every use of the private parts of Snakemake and its plugins, each behind a probe.

Snakemake has no hooks for these things, and any release may change them. A function whose probe
fails changes nothing, says what is lost, and returns None; or it stops the run, if that is unsafe.
"""

import inspect
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Awaitable, Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, wraps
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

Workflow = Any  # the Snakefile's `workflow`, which other modules only pass on
TESTED_VERSION = "9.27"
_told: set[str] = set()


@contextmanager
def _probe(loss: str, *, unsafe: bool = False) -> Iterator[None]:
    try:
        yield
    except (ImportError, AttributeError, TypeError) as change:
        line = f"mesoscale: {loss}. Snakemake differs from the tested {TESTED_VERSION}: {change}"
        if unsafe:
            sys.exit(f"{line}. Stopped; install the versions in envs/requirements.txt.")
        if loss not in _told:
            _told.add(loss)
            print(line, file=sys.stderr)


def _taking(function: Any, *parameters: str) -> Any:
    """`function`, if it still has these parameters and no others."""
    if tuple(inspect.signature(function).parameters) != parameters:
        raise TypeError(f"{function.__name__} has other parameters")
    return function


def _coroutine(function: Any) -> Any:
    if not inspect.iscoroutinefunction(function):
        raise TypeError(f"{function.__name__} is no coroutine")
    return function


# What kind of run this is


@_probe("a run cannot be told from its jobs, which would plan it anew", unsafe=True)
def is_main_process(workflow: Workflow) -> bool:
    return workflow.is_main_process


@_probe("with --directory, your files are looked for in that folder only")
def output_was_moved(workflow: Workflow) -> bool | None:
    return bool(workflow.overwrite_workdir)


@_probe("--report needs the flights data")
def runs_no_jobs(workflow: Workflow) -> bool | None:
    return workflow.execution_settings is None


@_probe("a module's prefix: is not refused, although it does not work")
def has_path_prefix(workflow: Workflow) -> bool | None:
    paths = workflow.modifier.path_modifier
    while paths and not (paths.prefix or paths._prefix_replacements):
        paths = paths.inner_modifier
    return bool(paths)


class GivenConfig(NamedTuple):
    """What --config and --configfile gave, as Snakemake shows it and hands it to jobs."""

    values: dict[str, Any]
    arguments: list[str]
    replace_by_file: Callable[[Path], None]


def given_config(workflow: Workflow, *, holds_login: bool) -> GivenConfig | None:
    shown = "the login in openflights.source would be shown and stored"
    reread = "--config network= is read as YAML, and jobs see later edits of your config file"
    with _probe(shown if holds_login else reread, unsafe=holds_login):
        settings = workflow.config_settings
        _ = settings.configfiles  # assigning would not notice that it has gone

        def replace_by_file(file: Path) -> None:
            settings.configfiles, settings.config_args = [file], None

        return GivenConfig(settings.overwrite_config, settings.config_args or [], replace_by_file)
    return None


# Planning and running


@_probe("the default target may be none or ours, so name your target")
def offer_default_target(workflow: Workflow, rule: str) -> None:
    """Make `rule` the default only if no other is, once every Snakefile has been read.

    Snakemake forgets the default of an included file, and lets a module's beat the later rules.
    """
    name, check = workflow.modifier.avail_rulename(rule), _taking(workflow.check)
    if workflow.default_target == name:
        workflow.default_target = None

    def check_with_default() -> None:
        workflow.default_target = workflow.default_target or name
        check()

    workflow.check = check_with_default


@_probe("the scheduler may be slow, and no closing notice says if the flights part was left out")
def around_execution(
    workflow: Workflow, before: Callable[[bool], None], after_success: Callable[[], None]
) -> bool | None:
    """Like `onstart` and `onsuccess`, which a module lacks. `before` learns if jobs run locally."""
    execute = workflow.execute
    if list(inspect.signature(execute).parameters)[:1] != ["executor_plugin"]:
        raise TypeError("execute has other parameters")

    @wraps(execute)
    def framed(executor_plugin: Any, *arguments: Any, **options: Any) -> Any:
        before(executor_plugin.common_settings.local_exec)
        outcome = execute(executor_plugin, *arguments, **options)
        after_success()
        return outcome

    workflow.execute = framed
    return True


@_probe("the scheduler may take most of a core")
def drop_default_rate_limit(workflow: Workflow) -> None:
    """100 jobs a second are never reached, but the limit leaves a timer ticking for every job."""
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduling_settings.max_jobs_per_timespan = None


_STALE = "after an interrupted run an old table may pass for current, so use --forceall then"


@_probe(_STALE)
def remake_lost_outputs(namespace: dict[str, Any], matters: Callable[[str], bool]) -> None:
    """Have Snakemake miss the files of the rules in `namespace`, as it misses a target's."""
    from snakemake.io import is_flagged

    classes: Any = import_module("snakemake.workflow")
    _coroutine(classes.DAG.update_needrun)

    def is_kept(job: Any) -> bool:
        ours = job.rule.module_globals is namespace and job.output
        return bool(ours) and all(matters(f) and not is_flagged(f, "temp") for f in job.output)

    class RemakingDag(classes.DAG):
        async def update_needrun(self, *arguments: Any, **options: Any) -> None:
            added: set[Any] = set()
            with _probe(_STALE):
                added = set(filter(is_kept, self.jobs)) - self.targetjobs
                self.targetjobs |= added
            try:
                await super().update_needrun(*arguments, **options)
            finally:
                if added:
                    self.targetjobs -= added

    classes.DAG = RemakingDag


@cache
@_probe("after a kill, you have to run once with --unlock")
def use_locks(locks_in: Callable[[Path], Any]) -> type | None:
    """Returns the class that Snakemake now locks with. A dry run never calls its `lock`."""
    classes: Any = import_module("snakemake.workflow")
    base = classes.FilePersistence
    for method in (base.lock, base.cleanup_locks, base._read_locks, base._delete_locks):
        _taking(method, "self")
    _taking(base._write_locks, "self", "lock_type", "keys")
    _ = base.path

    class Persistence(classes.FilePersistence):
        def __init__(self, *arguments: Any, **options: Any) -> None:
            super().__init__(*arguments, **options)
            self.locks = locks_in(Path(self.path, "locks"))
            self._read_locks, self._write_locks = self.locks.read, self.locks.write
            self._delete_locks = self.locks.release

        def lock(self) -> Any:
            self.locks.remove_abandoned()
            return super().lock()

        def cleanup_locks(self) -> None:
            """`--unlock`, by which the user vouches that nothing runs."""
            base._delete_locks(self)

    classes.FilePersistence = Persistence
    return Persistence


# Clusters


@cache
@_probe("a shell on the cluster would run any $ or ` in a path", unsafe=True)
def quote_job_commands(quoted: Callable[[str], str], job_folder: Callable[[str], str]) -> None:
    utils: Any = import_module("snakemake_interface_executor_plugins.utils")
    executor = import_module("snakemake_interface_executor_plugins.executors.remote").RemoteExecutor
    format_value = _taking(utils.format_cli_value, "value", "quote", "base64_encode")
    is_quoted, folder_of = utils.is_quoted, executor.tmpdir.fget

    def format_for_shell(value: Any, quote: bool = False, base64_encode: bool = False) -> str:
        if isinstance(value, str) and quote and not base64_encode and not is_quoted(value):
            return quoted(value)
        return format_value(value, quote, base64_encode)

    utils.format_cli_value = format_for_shell
    if utils.format_cli_arg("--path", "Bob's $5") != "--path " + quoted("Bob's $5"):
        raise TypeError("format_cli_arg quotes in another way")
    executor.tmpdir = property(lambda self: job_folder(folder_of(self)))


@_probe("on a cluster, an account or partition such as 2024-22 needs inner quotes: \"'2024-22'\"")
def keep_resources_as_text(
    workflow: Workflow, keys: Iterable[str], as_text: Callable[[str, Any], str | None]
) -> None:
    from snakemake.resources import Resource

    settings = workflow.resource_settings
    by_rule = settings._parsed_overwrite_resources.values()
    for resources in (settings._parsed_default_resources, *by_rule):
        for key in keys:
            if key in resources and (text := as_text(key, resources[key].raw)):
                resources[key] = Resource(key, text, raw=repr(text))


@cache
def mend_slurm_plugin(log_folder: Callable[[str], str], state: Callable[[str], str]) -> None:
    plugin: Any = sys.modules.get("snakemake_executor_plugin_slurm")
    if plugin is None:
        return
    with _probe("on SLURM, a job with a very long name cannot write its log"):
        wildcards = _taking(plugin.get_job_wildcards, "job")
        plugin.get_job_wildcards = lambda job: log_folder(wildcards(job))
    with _probe("on SLURM, the run may wait for ever for a job that somebody cancels"):
        query: Callable[..., Awaitable[Any]] = _coroutine(plugin.query_job_status)

        async def plain_states(*arguments: Any, **options: Any) -> tuple[Any, Any]:
            states, seconds = await query(*arguments, **options)
            return states and {job: state(text) for job, text in states.items()}, seconds

        plugin.query_job_status = plain_states


# The command


class CommandLine(NamedTuple):
    parse: Callable[[list[str]], tuple[ArgumentParser, Namespace]]
    parse_config: Callable[[list[str]], object]
    run: Callable[[Namespace, ArgumentParser], bool]
    print_exception: Callable[[Exception], None]


@_probe("you get Snakemake's own output, and have to give --cores")
def command_line() -> CommandLine | None:
    from snakemake import cli, exceptions

    parse, run = _taking(cli.parse_args, "argv"), _taking(cli.args_to_api, "args", "parser")
    parse_config = _taking(cli.parse_config, "entries")
    return CommandLine(parse, parse_config, run, exceptions.print_exception)


@_probe("you get Snakemake's own output")
def use_logger(options: Namespace, plugin: ModuleType) -> None:
    """Snakemake looks only for plugins that are packages of their own."""
    from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

    registry = LoggerPluginRegistry()
    registry.register_plugin(f"{registry.module_prefix}mesoscale", plugin)
    options.logger = ["mesoscale"]


@_probe("a packaged profile hides an installed one of the same name")
def profile_folders() -> list[str] | None:
    from snakemake.common import get_appdirs

    return [get_appdirs().user_config_dir, get_appdirs().site_config_dir]


@_probe("the last lines do not name the results")
def target_files() -> list[str] | None:
    """What the targets of this process's run stand for, which no log event says."""
    jobs = import_module("snakemake.workflow").workflow.dag.targetjobs
    return sorted({str(path) for job in jobs for path in job.output or job.input})
