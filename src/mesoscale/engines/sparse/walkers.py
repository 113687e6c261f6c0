"""Random walkers in continuous time, compiled."""

import numpy as np
from numpy import uint64 as index

from mesoscale.core.jit import compiled
from mesoscale.optimise.moves import random_bits

# Walkers take their jumps in turns, so that their waits for memory overlap.
BATCH = 128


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
    starts: np.ndarray,
    columns: np.ndarray,
    shares: np.ndarray,
    rates: np.ndarray,
    step_chances: np.ndarray,
    time: float,
    places: np.ndarray,
    carried: np.ndarray,
    signs: np.ndarray,
    seed: np.uint64,
) -> None:
    """Move the walkers at `places` on by `time`, after a step at once with `step_chances`.

    Unless `signs` is empty, each jump multiplies the walker's sign by what its edge has `carried`.
    """
    active, left = np.empty(BATCH + 1, np.uint64), np.empty(BATCH + 1)
    edges = np.empty(BATCH, np.uint64)
    for batch in range(0, len(places), BATCH):
        count = min(BATCH, len(places) - batch)
        for k in range(count):
            active[k], left[k] = batch + k, time
        stepping = len(step_chances) > 0
        while count:
            jumping = 0
            for k in range(count):
                i, walker = index(places[active[k]]), active[k]
                seed += index(1)
                if stepping:
                    jumps, remaining = _uniform(seed) < step_chances[i], time
                else:
                    remaining = left[k] + np.log(np.float32(_uniform(seed))) / rates[i]
                    jumps = remaining > 0
                active[jumping], left[jumping] = walker, remaining
                jumping += jumps
            for k in range(jumping):
                i = index(places[active[k]])
                seed += index(1)
                low, high, draw = starts[i], starts[i + index(1)] - 1, _uniform(seed)
                if len(shares) == 0:
                    low += np.int64(draw * (high + 1 - low))
                else:
                    while low < high:
                        middle = (low + high) >> 1
                        low, high = (middle + 1, high) if shares[middle] < draw else (low, middle)
                edges[k] = low
            for k in range(jumping):
                places[active[k]] = columns[edges[k]]
            for k in range(jumping if len(signs) else 0):
                signs[active[k]] *= carried[edges[k]]
            if stepping:
                stepping = False
                for k in range(count):
                    active[k] = batch + k
                    left[k] = time
            else:
                count = jumping
