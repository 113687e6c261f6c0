"""The quality of a partition, with its error, from evidence that the local search has not seen."""

import math
import threading
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from mesoscale.core.jit.plain import LANES
from mesoscale.core.methods import Method, Quality
from mesoscale.core.seeds import derive_seed
from mesoscale.engines.sparse import constants
from mesoscale.engines.sparse.kernel import PairKernel
from mesoscale.engines.sparse.problems import on_edges
from mesoscale.engines.sparse.series import indicators
from mesoscale.engines.sparse.supernodes import Hierarchy


class Estimate(NamedTuple):
    value: float
    error: float  # infinite if none can be stated


class Scorer:
    def __init__(self, hierarchy: Hierarchy, budget: constants.Budget, seed: int) -> None:
        self._hierarchy, self._budget, self._seed = hierarchy, budget, seed
        # Methods that differ in inertia alone share Z. One thread at a time keeps the memory low.
        self._z: dict[tuple[bool, float], Estimate] = {}
        self._lock = threading.Lock()

    def quality(
        self, method: Method, kernel: PairKernel, speed: float, labels: np.ndarray, rng: Generator
    ) -> Estimate:
        inside = self._inside(kernel, labels, rng)
        if method.quality is not Quality.ENERGY:
            return Estimate(*(part / kernel.sources.sum() for part in inside))
        factor, z, error = 2 * speed * method.factors[1], self._partition_function(kernel), math.inf
        if z.error < z.value:
            error = (inside.error + abs(inside.value) * z.error / z.value) / (z.value - z.error)
        return Estimate(-factor * inside.value / z.value, factor * error)

    def _inside(self, kernel: PairKernel, labels: np.ndarray, rng: Generator) -> Estimate:
        """The objective, summed inside the clusters."""
        budget, total = self._budget, kernel.sources.sum()
        if kernel.time == 0:
            return Estimate(on_edges(kernel).score(labels), 1e-6 * total)
        samples = int(min(budget.scoring_jumps / (1 + kernel.mean_jumps), constants.MOST_SAMPLES))
        can_sample, slots = samples >= constants.FEWEST_SAMPLES, kernel.graph.slots(labels)[labels]
        work = budget.scoring_work if can_sample else constants.MOST_SCORING_WORK
        if kernel.exact_work(slots.max() + 1) <= work:
            kept = sum((s * kernel.times(s)).sum(dtype=float) for s in indicators(slots))
            return Estimate(float(kept - kernel.null_inside(labels)), constants.ROUNDING * total)
        if can_sample:
            return _mean(kernel.pair_scores(kernel.sample(samples, rng), labels), unseen=total)
        shorter = kernel.within(budget.scoring_jumps / constants.FEWEST_SAMPLES / 2)
        return Estimate(self._inside(shorter, labels, rng).value, math.inf)

    def _partition_function(self, kernel: PairKernel) -> Estimate:
        key = (not kernel.by_degree, kernel.time / 2)  # its text is part of the seed
        with self._lock:
            if key not in self._z:
                rng = np.random.default_rng(derive_seed(self._seed, "Z", repr(key)))
                self._z[key] = self._trace(kernel, rng)
            return self._z[key]

    def _trace(self, kernel: PairKernel, rng: Generator) -> Estimate:
        """Z = tr G Gᵀ: N times the chance that two walkers from one node meet."""
        nodes, time, budget = kernel.graph.nodes, kernel.time / 2, self._budget
        if time == 0:
            return Estimate(nodes, 0)
        work = kernel.series_work(time)
        if work > constants.PROBE_WORK or kernel.mean_jumps < 1:
            count = int(budget.scoring_jumps / (10 + kernel.mean_jumps))
            alike = replace(kernel, first_time=time, second_time=time, step=0)
            pairs = alike.pairs_from(rng.integers(nodes, size=count, dtype=np.int32), rng)
            met = (pairs.first == pairs.second) * pairs.signs
            if met.sum() >= constants.FEWEST_MEETINGS:
                return _mean(nodes * met, unseen=nodes)
        if work <= constants.MOST_SCORING_WORK:
            products = min(math.ceil(constants.PROBE_WORK / work), constants.MOST_PROBE_PRODUCTS)
            return _probed(kernel, products, rng)
        for coarse in (kernel.on(s.kept) for s in self._hierarchy.up_to(math.inf)[1:] if s.kept):
            if coarse.series_work(time) <= budget.scoring_work:
                return Estimate(_probed(coarse, 1, rng).value, math.inf)
        return Estimate(kernel.lasting_trace() or 1.0, math.inf)


def _probed(kernel: PairKernel, products: int, rng: Generator) -> Estimate:
    """Hutchinson's estimate of Z. What lasts for ever is known, and is left out of the noise."""
    counts, values = kernel.graph.counts.astype(np.float32), []
    for _ in range(products):
        probes = 2 * rng.integers(2, size=(len(counts), LANES), dtype=np.int8) - np.float32(1)
        probes /= np.sqrt(counts)[:, None]
        lasting = np.broadcast_to(kernel.lasting_part(probes), probes.shape)
        spread = kernel.propagated(kernel.time / 2, probes)
        squares = (np.einsum("i,ij,ij->j", counts, s, s, dtype=float) for s in (spread, lasting))
        values.append(np.subtract(*squares) + kernel.lasting_trace())
    value, error = _mean(np.concatenate(values), unseen=0)
    return Estimate(max(value, kernel.least_trace), error + 10 * constants.ROUNDING * value)


def _mean(values: np.ndarray, unseen: float) -> Estimate:
    """`unseen` is the size of a value so rare that the sample may have missed it."""
    error = values.std(ddof=1) / math.sqrt(len(values)) + 2 * unseen / len(values)
    return Estimate(float(values.mean()), constants.STANDARD_ERRORS * float(error))
