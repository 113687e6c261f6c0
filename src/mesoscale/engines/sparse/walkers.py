"""Random walkers in continuous time, compiled."""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index

from mesoscale.core.jit import compiled, in_place
from mesoscale.engines.sparse.constants import BATCH
from mesoscale.optimise.moves import random_bits


class Ways(NamedTuple):
    starts: np.ndarray
    neighbours: np.ndarray
    shares: np.ndarray  # see `running_shares`; empty if all are equal
    carried: np.ndarray  # what a jump along each edge multiplies a sign by; empty without signs
    rates: np.ndarray
    step_chances: np.ndarray


@compiled
def running_shares(starts: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Each entry's share of its row, added up along the row."""
    shares = np.empty(len(weights), np.float32)
    for i in range(len(starts) - 1):
        total = running = 0.0
        for edge in range(starts[i], starts[i + 1]):
            total += weights[edge]
        for edge in range(starts[i], starts[i + 1]):
            running += weights[edge]
            shares[edge] = running / total if total else 1
    return shares


@compiled
def _uniform(counter: np.uint64) -> float:
    """Strictly between 0 and 1."""
    return (np.int64(random_bits(counter) >> index(12)) + 0.5) * 2.0**-52


@compiled
def walk(
    ways: Ways, places: np.ndarray, signs: np.ndarray, stepping: bool, time: float, seed: np.uint64
) -> None:
    """Move the walkers at `places` on by `time`. If `stepping`, each may first take a step."""
    active, left = np.empty(BATCH + 1, np.uint64), np.empty(BATCH + 1)
    walkers = places, signs, active, np.empty(BATCH, np.uint64)
    for first in range(0, len(places), BATCH):
        count, jumping = np.int64(min(BATCH, len(places) - first)), np.int64(0)
        if stepping:
            for walker in range(first, first + count):
                seed, active[jumping] = seed + index(1), walker
                jumping += _uniform(seed) < ways.step_chances[index(places[index(walker)])]
            seed = _jump(ways, walkers, jumping, seed)
        for k in range(count):
            active[k], left[k] = first + k, time
        while count:
            jumping = np.int64(0)  # with a literal 0, `_jump` would be compiled twice
            for k in range(count):  # keep those whose next jump comes in the time that is left
                seed, rate = seed + index(1), ways.rates[index(places[active[k]])]
                remaining = left[k] + np.log(np.float32(_uniform(seed))) / rate
                active[jumping], left[jumping] = active[k], remaining
                jumping += remaining > 0
            seed, count = _jump(ways, walkers, jumping, seed), jumping


@in_place
def _jump(ways: Ways, walkers: tuple, count: np.int64, seed: np.uint64) -> np.uint64:
    """Each of the first `count` active walkers follows an edge. Returns the seed after that."""
    places, signs, active, edges = walkers
    for k in range(count):
        seed, i = seed + index(1), index(places[active[k]])
        low, high, draw = ways.starts[i], ways.starts[i + index(1)] - 1, _uniform(seed)
        if len(ways.shares) == 0:
            low += np.int64(draw * (high + 1 - low))
        else:
            while low < high:
                middle = (low + high) >> 1
                low, high = (middle + 1, high) if ways.shares[middle] < draw else (low, middle)
        edges[k] = low
    for k in range(count):
        places[active[k]] = ways.neighbours[edges[k]]
    for k in range(count if len(signs) else 0):
        signs[active[k]] *= ways.carried[edges[k]]
    return seed
