"""The time left, against simulated runs whose true end is known."""

import heapq
import random

import pytest

from mesoscale.cli.forecast import Forecast
from mesoscale.cli.status import duration
from mesoscale.pipeline.plan import PlannedJob


def simulate(jobs, cores):
    """`jobs` pairs a plan with the true seconds. Gives the time and the estimate after each."""
    forecast, waiting, running, now = Forecast(), list(enumerate(jobs)), [], 0
    forecast.plan({job: planned for job, (planned, _) in waiting})
    while waiting or running:
        while waiting and len(running) < cores:
            job, (_, seconds) = waiting.pop(0)
            forecast.start(job, now)
            heapq.heappush(running, (now + seconds, job))
        now, job = heapq.heappop(running)
        forecast.finish(job, now)
        yield now, *forecast.estimate(now)


@pytest.mark.parametrize("cores", [1, 8])
@pytest.mark.parametrize("slowness", [0.3, 1, 5])
def test_many_short_jobs_before_the_long_ones_do_not_mislead(cores, slowness):
    draw = random.Random(0).uniform
    short = [(PlannedJob("build", "build", 1), slowness * draw(0.5, 1)) for _ in range(360)]
    long = [(PlannedJob("scan", "scan", 20), slowness * draw(20, 40)) for _ in range(80)]
    steps = list(simulate(short + long, cores))
    end = steps[-1][0]
    told = [(now, share, left) for now, share, left in steps if now > end / 4]
    assert all(abs(now + left - end) < 0.15 * end for now, _, left in told)
    assert all(abs(share - now / end) < 0.1 for now, share, _ in told)
    assert steps[359][1] < 0.25  # although four jobs in five are done
    assert steps[0][2] is None
    assert steps[-1][1:] == (1, 0)


def test_a_long_job_is_believed_about_itself_until_it_fails():
    forecast = Forecast()
    forecast.plan({1: PlannedJob("scan", "scan", 5)})
    forecast.start(1, now=100)
    assert forecast.estimate(101)[1] is None
    forecast.report(1, 0.25, when=110)
    assert forecast.estimate(120) == (0.5, 20)
    forecast.fail(1)
    assert forecast.estimate(130) == (0, None)


def test_durations():
    assert list(map(duration, [2.2, 99, 100, 3599, 7500])) == [
        *("2 s", "99 s", "2 min", "1 h 0 min", "2 h 5 min")
    ]
