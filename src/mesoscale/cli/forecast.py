"""How much of a run is done, and how long the rest will take."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from mesoscale.pipeline.plan import PlannedJob

# A kind of job keeps the pace of all jobs until about this many expected seconds of it have run.
SECONDS_OF_DOUBT = 2
# The pace of less than this share of the work says too little about the rest.
SMALLEST_SAMPLE = 0.02
# A running job that is overdue is taken to need this share of its time so far, again.
OVERDUE = 0.15


class Forecast:
    """Scales each job's expected seconds by the pace at which its kind has run so far.

    Times are seconds on any one clock.
    """

    def __init__(self) -> None:
        self.unfinished: dict[int, PlannedJob] = {}
        self.running: dict[int, float] = {}  # since when
        self.finished = 0
        self._reported: dict[int, float] = {}  # the seconds that a job will take in all
        self._first_start: float | None = None
        self._expected: dict[str, float] = defaultdict(float)
        self._taken: dict[str, float] = defaultdict(float)

    def plan(self, unfinished: Mapping[int, PlannedJob]) -> None:
        self.unfinished = dict(unfinished)

    def start(self, job: int, now: float) -> None:
        if job in self.unfinished:
            self.running[job] = now
            self._first_start = now if self._first_start is None else self._first_start

    def report(self, job: int, share_done: float, when: float) -> None:
        """What a running job says of itself, which counts for more than its kind's pace."""
        if share_done:
            self._reported[job] = (when - self.running[job]) / share_done

    def fail(self, job: int) -> None:
        self.running.pop(job, None)
        self._reported.pop(job, None)

    def finish(self, job: int, now: float) -> None:
        self.finished += 1
        started, planned = self.running.pop(job, now), self.unfinished.pop(job, None)
        if planned:
            self._expected[planned.kind] += planned.seconds
            self._taken[planned.kind] += now - started

    def busiest_rule(self) -> str:
        rules = Counter(self.unfinished[job].rule for job in self.running if job in self.unfinished)
        return max(sorted(rules), key=rules.__getitem__, default="")

    def estimate(self, now: float) -> tuple[float, float | None]:
        """The share that is done, and the seconds left if they can be told yet."""
        expected, taken = sum(self._expected.values()), sum(self._taken.values())
        common_pace = (taken + SECONDS_OF_DOUBT) / (expected + SECONDS_OF_DOUBT)
        left = [
            self._seconds_left(job, self._pace(planned.kind, common_pace) * planned.seconds, now)
            for job, planned in self.unfinished.items()
        ]
        spent = taken + sum(now - started for started in self.running.values())
        if self._first_start is None or not spent > 0:
            return 0, None
        share = spent / (spent + sum(left))
        if share < SMALLEST_SAMPLE or not (self.finished or self._reported):
            return share, None
        side_by_side = spent / (now - self._first_start)
        return share, max([sum(left) / side_by_side, *left])

    def _pace(self, kind: str, common: float) -> float:
        taken, expected = self._taken.get(kind, 0), self._expected.get(kind, 0)
        return (taken + SECONDS_OF_DOUBT * common) / (expected + SECONDS_OF_DOUBT)

    def _seconds_left(self, job: int, whole: float, now: float) -> float:
        so_far = now - self.running.get(job, now)
        if job in self._reported:
            return max(self._reported[job] - so_far, 0)
        return max(whole - so_far, OVERDUE * so_far)
