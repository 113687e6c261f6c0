"""What a run has yet to do and what it is for, which Snakemake's log events do not say."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

LOGGER_NAME = "mesoscale"
NOTHING_TO_DO = "Nothing to be done"


@dataclass(frozen=True)
class PlannedJob:
    rule: str
    kind: str  # the jobs of one kind run at one pace
    seconds: float  # expected; only the ratios between jobs matter


@dataclass(frozen=True)
class Plan:
    unfinished: dict[int, PlannedJob]  # by job id
    wanted: list[str]  # the files that the targets stand for


class PlanFilter(logging.Filter):
    """Gives a record the attribute `plan` whenever there is a new one, as after a checkpoint.

    A filter runs in the thread that logs, so it sees the jobs while nothing changes them.
    """

    def __init__(self, workflow: Any, expected_seconds: Callable[[Any], float]) -> None:
        super().__init__()
        self._workflow, self._expected_seconds = workflow, expected_seconds
        self._size: int | None = None

    def filter(self, record: logging.LogRecord) -> bool:
        settled = getattr(record, "event", None) in ("run_info", "job_started")
        dag = self._workflow.dag
        if (settled or str(record.msg).startswith(NOTHING_TO_DO)) and len(dag) != self._size:
            self._size = len(dag)
            record.plan = Plan(
                {dag.jobid(job): self._planned(job) for job in dag.needrun_jobs()},
                sorted({str(path) for job in dag.targetjobs for path in job.output or job.input}),
            )
        return True

    def _planned(self, job: Any) -> PlannedJob:
        kind = f"{job.rule.name} {job.wildcards.get('experiment') or ''}"
        return PlannedJob(job.rule.name, kind, self._expected_seconds(job))
