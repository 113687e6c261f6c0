"""Threads, memory and minutes of a job, from the size of its graph. A retry asks for more."""

import math

from mesoscale.core.memory import bytes_needed

INTERPRETER_MB = 700
# About ten times what a current core takes at N = 1,000: a cluster's may be older and shared.
SECONDS_PER_PARTITION_AND_RESTART = 0.005
SECONDS_PER_DYNAMICS = 10


def threads(nodes: int) -> int:
    """One for the study's graphs, whose results then cannot depend on the number of cores."""
    return 1 if nodes < 4000 else min(nodes // 2000, 8)


def memory_mb(nodes: int, attempt: int, labels: int = 0) -> int:
    """`labels` counts the partitions that the job holds."""
    needed = (bytes_needed(nodes) + 16 * labels * nodes) / 1e6
    return attempt * math.ceil(INTERPRETER_MB + 1.1 * needed)


def minutes(nodes: int, attempt: int, dynamics: int = 1, optimiser_runs: int = 0) -> int:
    size = nodes / 1000
    seconds = dynamics * SECONDS_PER_DYNAMICS * size**3 / threads(nodes)
    seconds += optimiser_runs * SECONDS_PER_PARTITION_AND_RESTART * size**2
    return attempt * (10 + math.ceil(seconds / 60))


def generator_memory_mb(nodes: int, attempt: int) -> int:
    """The SBM draws the rows of one block at a time, at most half of a dense matrix."""
    return attempt * math.ceil(INTERPRETER_MB / 2 + 5 * nodes**2 / 1e6)


def generator_minutes(nodes: int, attempt: int) -> int:
    return attempt * (1 + math.ceil(nodes / 5000))
