"""A logger plugin for Snakemake: one status line, every warning and error, and an ending."""

import logging
import re
import sys
import threading
import time
from collections import Counter
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from mesoscale.cli import ending
from mesoscale.cli.forecast import Forecast
from mesoscale.cli.relay import errors_above
from mesoscale.cli.status import SECONDS_BETWEEN_REDRAWS, StatusLine, duration, time_left
from mesoscale.core.compiling import NOTICE as COMPILING
from mesoscale.pipeline.plan import NOTHING_TO_DO, Plan

# Snakemake gives these messages no event, so they are known by how they begin.
STOPPING = ("Terminating processes on user request", "Will exit after finishing")
NEWS = (*STOPPING, "Trying to restart", "Creating conda environment", "SLURM run ID")
COMPLETE_LOG = "Complete log(s): "
PLANNED = (NOTHING_TO_DO, "This was a dry-run")
# A long job says in its log how far it is.
SHARE_IN_LOG = re.compile(r" (\d+)% of [^\n]*\n\Z")
# The job has said why it failed, and the error of its rule follows.
ECHO = re.compile(
    r"RuleException:\s+CalledProcessError|Exiting because a job execution failed"
    r"|WorkflowError:\s+At least one job did not complete"
)


class LogHandler(LogHandlerBase):
    """Until a run starts it hides next to nothing, so --summary, --lint and the like stay whole."""

    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        self._status, self._forecast = StatusLine(), Forecast()
        self._while_running, self._ended = ExitStack(), threading.Event()
        self._started = self._planned = self._stopped = self._failed = False
        self._wanted: list[Path] = []
        self._job_logs: dict[int, Path] = {}
        self._errors_shown: set[int] = set()
        self._complete_log, self._share = "", 0.0
        self._jobs_by_rule: dict[str, int] = {}
        self._reasons: Counter[str] = Counter()
        self._may_grow = self._compiling_told = False

    def emit(self, record: logging.LogRecord) -> None:
        fields = vars(record)
        if "plan" in fields:
            self._adopt(fields["plan"])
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
        self._while_running.enter_context(errors_above(self._status))
        ticker = threading.Thread(target=self._tick, daemon=True)
        ticker.start()
        self._while_running.callback(ticker.join)

    def _adopt(self, plan: Plan) -> None:
        self._forecast.plan(plan.unfinished)
        self._wanted = [self._folder / path for path in plan.wanted]

    def _follow(self, fields: dict[str, Any]) -> None:
        event, message = fields.get("event"), str(fields["msg"])
        if event == LogEvent.RUN_INFO:
            self._jobs_by_rule = {rule: n for rule, n in fields["stats"].items() if rule != "total"}
        elif event == LogEvent.JOB_INFO and self.common_settings.dryrun:
            self._reasons[re.split("[:;]", fields["reason"])[0]] += 1
            self._may_grow |= fields["is_checkpoint"]
        elif event == LogEvent.JOB_INFO:
            self._forecast.start(fields["jobid"], fields["created"])
            if fields["log"]:
                self._job_logs[fields["jobid"]] = self._folder / fields["log"][0]
        elif event == LogEvent.JOB_FINISHED:
            self._forecast.finish(fields["job_id"], fields["created"])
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
            repeated = job in self._errors_shown and job not in self._forecast.running
            self._errors_shown.add(job)
            self._forecast.fail(job)
            if repeated or self._stopped:
                return
        if not ECHO.match(record.getMessage()):
            self._status.say(self.format(record).strip())

    def _tick(self) -> None:
        while not self._ended.wait(SECONDS_BETWEEN_REDRAWS if self._status.in_terminal else 2):
            with self.lock:  # type: ignore[union-attr]
                self._status.show(*self._progress())

    def _progress(self) -> tuple[float | None, str]:
        forecast, now = self._forecast, time.time()
        if self.common_settings.dryrun or not (forecast.unfinished or forecast.finished):
            return None, "Planning the jobs"
        if self._stopped:
            return None, "Waiting for the running jobs to stop"
        for job in forecast.running.keys() & self._job_logs.keys():
            with suppress(OSError):
                self._read_log(job)
        share, seconds = forecast.estimate(now)
        self._share = share = max(share, self._share)  # a bar that shrinks looks like a fault
        total = ending.counted_jobs(forecast.finished + len(forecast.unfinished))
        rule = forecast.busiest_rule()
        return share, f"{forecast.finished:,} of {total}{time_left(seconds)}{rule and f': {rule}'}"

    def _read_log(self, job: int) -> None:
        written = self._job_logs[job].stat().st_mtime
        if written < self._forecast.running[job]:
            return  # by an earlier run
        text = self._job_logs[job].read_text(encoding="utf-8", errors="replace")
        if reported := SHARE_IN_LOG.search(text):
            self._forecast.report(job, int(reported[1]) / 100, written)
        if COMPILING in text and not self._compiling_told:
            self._compiling_told = True
            self._status.say(COMPILING)

    def _end(self) -> None:
        elapsed, done = duration(self._status.elapsed), ending.counted_jobs(self._forecast.finished)
        if self._failed or self._stopped:
            if self._complete_log:
                outcome = "Stopped" if self._stopped else "Failed"
                self._status.say(
                    f"{outcome} after {elapsed}, with {done} finished. Run it again to carry on.\n"
                    f"Complete log: {self._complete_log}"
                )
        elif self._planned and not self._jobs_by_rule:
            first = f"{NOTHING_TO_DO}: all files are up to date."
            print(first, *ending.results(self._wanted), sep="\n")
        elif self._planned:
            print(*ending.dry_run(self._jobs_by_rule, self._reasons, self._may_grow), sep="\n")
        elif self._forecast.finished:
            print(f"Finished {done} in {elapsed}.", *ending.results(self._wanted), sep="\n")
