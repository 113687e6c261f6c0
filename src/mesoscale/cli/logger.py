"""A logger plugin for Snakemake: one status line, every warning and error, and an ending."""

import logging
import os
import re
import sys
import textwrap
import threading
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from mesoscale.cli.status import SECONDS_BETWEEN_REDRAWS, StatusLine, duration
from mesoscale.paper.report.headline import headline
from mesoscale.pipeline import compat

# Snakemake gives these messages no event, so they are known by how they begin.
STOPPING = ("Terminating processes on user request", "Will exit after finishing")
NEWS = (*STOPPING, "Trying to restart", "Creating conda environment", "SLURM run ID")
COMPLETE_LOG = "Complete log(s): "
NOTHING_TO_DO = "Nothing to be done"
PLANNED = (NOTHING_TO_DO, "This was a dry-run")
# The job has said why it failed, and the error of its rule follows.
ECHO = re.compile(
    r"RuleException:\s+CalledProcessError|Exiting because a job execution failed"
    r"|WorkflowError:\s+At least one job did not complete"
)
MOST_PATHS, MOST_REASONS, WIDTH = 5, 4, 80
# A job that outlives the run keeps the pipe open.
SECONDS_FOR_LAST_LINES = 1


class LogHandler(LogHandlerBase):
    """Until a run starts it hides next to nothing, so --summary, --lint and the like stay whole."""

    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        self._status = StatusLine()
        self._while_running, self._ended = ExitStack(), threading.Event()
        self._started = self._planned = self._stopped = self._failed = self._may_grow = False
        self._done = self._total = 0
        self._errors_shown: set[int] = set()
        self._complete_log = ""
        self._jobs_by_rule: dict[str, int] = {}
        self._reasons: Counter[str] = Counter()

    def emit(self, record: logging.LogRecord) -> None:
        fields = vars(record)
        if record.levelno >= logging.WARNING:
            self._trouble(record)
        elif fields.get("event") == LogEvent.WORKFLOW_STARTED:
            self._start(Path(fields["cwd"]))
        elif self._started:
            self._follow(fields)
        elif not record.getMessage().startswith("Assuming unrestricted shared"):
            stream = sys.stdout if self.common_settings.stdout else sys.stderr
            print(self.format(record), file=stream, flush=True)

    def close(self) -> None:
        if self._started and not self._ended.is_set():
            self._ended.set()
            self._while_running.close()
            self._status.clear()
            self._end()
        super().close()

    def _start(self, folder: Path) -> None:
        self._started, self._folder = True, folder
        self._while_running.enter_context(_errors_above(self._status))
        ticker = threading.Thread(target=self._tick, daemon=True)
        ticker.start()
        self._while_running.callback(ticker.join)

    def _follow(self, fields: dict[str, Any]) -> None:
        event, message = fields.get("event"), str(fields["msg"])
        if event == LogEvent.RUN_INFO:
            self._jobs_by_rule = {rule: n for rule, n in fields["stats"].items() if rule != "total"}
            self._total = sum(self._jobs_by_rule.values())
        elif event == LogEvent.JOB_INFO and self.common_settings.dryrun:
            self._reasons[re.split("[:;]", fields["reason"])[0]] += 1
            self._may_grow |= fields["is_checkpoint"]
        elif event == LogEvent.JOB_INFO:
            self._errors_shown.discard(fields["jobid"])  # a retry may fail anew
        elif event == LogEvent.PROGRESS:
            self._done, self._total = fields["done"], fields["total"]
            self._failed = False  # a run that fails ends with an error
        elif message.startswith(PLANNED):
            self._planned = True
        elif message.startswith(COMPLETE_LOG):
            self._complete_log = message.removeprefix(COMPLETE_LOG)
        elif message.startswith(NEWS) and not (self._stopped and message.startswith(STOPPING)):
            self._stopped |= message.startswith(STOPPING)
            self._status.say(message)

    def _trouble(self, record: logging.LogRecord) -> None:
        event = getattr(record, "event", None)
        self._failed |= event == LogEvent.ERROR
        if event == LogEvent.JOB_ERROR:
            job = vars(record)["jobid"]
            if job in self._errors_shown or self._stopped:
                return
            self._errors_shown.add(job)
        if not ECHO.match(record.getMessage()):
            self._status.say(self.format(record).strip())

    def _tick(self) -> None:
        while not self._ended.wait(SECONDS_BETWEEN_REDRAWS if self._status.in_terminal else 2):
            self._status.show(None, self._progress())

    def _progress(self) -> str:
        if self.common_settings.dryrun or not self._total:
            return "Planning the jobs"
        if self._stopped:
            return "Waiting for the running jobs to stop"
        return f"{self._done:,} of {_jobs(self._total)} done after {duration(self._status.elapsed)}"

    def _end(self) -> None:
        elapsed, done = duration(self._status.elapsed), _jobs(self._done)
        if self._failed or self._stopped:
            if self._complete_log:
                outcome = "Stopped" if self._stopped else "Failed"
                self._status.say(
                    f"{outcome} after {elapsed}, with {done} finished. Run it again to carry on.\n"
                    f"Complete log: {self._complete_log}"
                )
        elif self._planned and self._total:
            print(*_dry_run(self._jobs_by_rule, self._reasons, self._may_grow), sep="\n")
        elif self._planned or self._done:
            up_to_date = f"{NOTHING_TO_DO}: all files are up to date."
            print(f"Finished {done} in {elapsed}." if self._done else up_to_date)
            for line in _results([self._folder / path for path in compat.target_files() or []]):
                print(line)


def _results(wanted: Sequence[Path]) -> Iterator[str]:
    """The headline and the path of each page among the `wanted` files, or else where they are."""
    present = [path for path in wanted if path.is_file()]
    pages = [path for path in present if path.suffix == ".html"]
    for page in pages:
        if page.parent.name == "results":
            yield from headline(page)
        yield f"Report: {page}"
    if not pages and len(present) > MOST_PATHS:
        yield f"Files: {os.path.commonpath(present)}"
    elif not pages:
        yield from (f"File: {path}" for path in present)


def _dry_run(jobs: Mapping[str, int], reasons: Counter[str], may_grow: bool) -> Iterator[str]:
    """`jobs` counts by rule, and `reasons` by Snakemake's first reason for each."""
    yield f"A run would start {_jobs(sum(jobs.values()))}:"
    by_count = sorted(jobs.items(), key=lambda item: -item[1])
    listed = ", ".join(f"{rule}\0({count})" if count > 1 else rule for rule, count in by_count)
    for line in textwrap.wrap(listed, WIDTH, initial_indent="  ", subsequent_indent="  "):
        yield line.replace("\0", " ")
    if reasons:
        yield "Why:"
        yield from (f"{n:6}  {reason}" for reason, n in reasons.most_common(MOST_REASONS))
    if may_grow:
        yield "The jobs on the flights network are added once its data has been fetched."
    yield "Nothing was run. --verbose lists every job."


def _jobs(count: int) -> str:
    return f"{count:,} job{'' if count == 1 else 's'}"


@contextmanager
def _errors_above(status: StatusLine) -> Iterator[None]:
    """Keep what this process and its jobs write from landing in the middle of the status line."""
    if not status.in_terminal:
        yield
        return
    descriptor = sys.stderr.fileno()
    encoding, (source, sink) = sys.stderr.encoding, os.pipe()
    status.stream = os.fdopen(os.dup(descriptor), "w", encoding=encoding, errors="replace")

    def relay() -> None:
        with os.fdopen(source, encoding=encoding, errors="replace") as lines:
            for line in lines:
                status.say(line.removesuffix("\n"))

    thread = threading.Thread(target=relay, daemon=True)
    thread.start()
    os.dup2(sink, descriptor)
    os.close(sink)
    try:
        yield
    finally:
        sys.stderr.flush()
        os.dup2(status.stream.fileno(), descriptor)
        thread.join(SECONDS_FOR_LAST_LINES)
