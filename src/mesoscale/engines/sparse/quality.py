"""The quality of a partition, with its error, from evidence that the optimiser has not seen."""

import math
import threading
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mesoscale.core.jit.plain import LANES
from mesoscale.core.methods import Method, Quality
from mesoscale.core.seeds import derive_seed
from mesoscale.engines.sparse import products
from mesoscale.engines.sparse.kernels import on_edges, pair_scorer
from mesoscale.engines.sparse.prepared import Prepared
from mesoscale.engines.sparse.series import propagated, series_work, stationary_part
from mesoscale.engines.sparse.walks import Walk

# The stated error is this many standard errors, plus what rounding and the series' end can do.
STANDARD_ERRORS = 5
ROUNDING = 5e-5
# Row operations: for an exact sum, for more probes than one strip, and for one strip at most.
EXACT_WORK, PROBE_WORK, MOST_WORK = 3e7, 1e7, 1e9
MOST_STRIPS = 8
JUMPS, MOST_SAMPLES, FEWEST_SAMPLES = 2e6, 200_000, 1000
# Z is counted from walkers that meet, as long as this many do.
FEWEST_MEETINGS = 2000


class Estimate(NamedTuple):
    value: float
    error: float  # infinite if none can be stated


class Scorer:
    def __init__(self, network: Prepared, seed: int) -> None:
        self._network, self._seed = network, seed
        # Methods that differ in inertia alone share Z. One thread at a time keeps the memory low.
        self._z: dict[tuple[bool, float], Estimate] = {}
        self._lock = threading.Lock()

    def quality(
        self, method: Method, tau: float, labels: np.ndarray, rng: np.random.Generator
    ) -> Estimate:
        if tau == 0 and method.quality is Quality.MODULARITY:
            return Estimate(math.nan, 0)  # its resolution is infinite
        walk = self._network.walk(method, tau)
        inside = self._inside(walk, labels, rng)
        if method.baseline:
            return Estimate(*(part / walk.sources.sum() for part in inside))
        factor = 2.0
        if walk.diffusive:
            factor *= self._network.unit * (1 if method.geometric else 1 + method.inertia)
        z = self._partition_function(walk)
        if not z.error < z.value:
            return Estimate(-factor * inside.value / z.value, math.inf)
        error = (inside.error + abs(inside.value) * z.error / z.value) / (z.value - z.error)
        return Estimate(-factor * inside.value / z.value, factor * error)

    def _inside(self, walk: Walk, labels: np.ndarray, rng: np.random.Generator) -> Estimate:
        """The objective, summed inside the clusters."""
        columns = products.columns_of(walk.space, labels)[labels]
        samples = int(min(JUMPS / (1 + walk.mean_jumps), MOST_SAMPLES))
        work = products.exact_work(walk, columns.max() + 1)
        if walk.time == 0:
            return Estimate(on_edges(walk).score(labels), 1e-6 * walk.sources.sum())
        if work <= (EXACT_WORK if samples >= FEWEST_SAMPLES else MOST_WORK):
            strips = products.indicators(columns)
            kernel = sum((s * products.kernel_times(walk, s)).sum(dtype=float) for s in strips)
            null = products.null_inside(walk, products.null_ends(walk), labels)
            return Estimate(float(kernel - null), ROUNDING * walk.sources.sum())
        if samples < FEWEST_SAMPLES:
            shorter = walk.within(JUMPS / FEWEST_SAMPLES / 2)
            return Estimate(self._inside(shorter, labels, rng).value, math.inf)
        scores = pair_scorer(walk, walk.ends(samples, rng))(labels)
        return _mean(scores, unseen=walk.sources.sum())

    def _partition_function(self, walk: Walk) -> Estimate:
        key = (walk.diffusive, walk.time / 2)
        with self._lock:
            if key not in self._z:
                rng = np.random.default_rng(derive_seed(self._seed, "Z", repr(key)))
                self._z[key] = self._trace(walk, rng)
            return self._z[key]

    def _trace(self, walk: Walk, rng: np.random.Generator) -> Estimate:
        """Z = tr G Gᵀ: N times the chance that two walkers from one node meet."""
        nodes, time = walk.space.nodes, walk.time / 2
        if time == 0:
            return Estimate(nodes, 0)
        work = series_work(walk, time)
        if work > PROBE_WORK or walk.mean_jumps < 1:
            origins = rng.integers(nodes, size=int(JUMPS / (10 + walk.mean_jumps)), dtype=np.int32)
            pairs = replace(walk, first_time=time, second_time=time, step=0).pairs_from(
                origins, rng
            )
            met = pairs.first == pairs.second
            met = met * pairs.signs if walk.space.signed else met
            if met.sum() >= FEWEST_MEETINGS:
                return _mean(nodes * met, unseen=nodes)
        if work <= MOST_WORK:
            return _probed(walk, min(math.ceil(PROBE_WORK / work), MOST_STRIPS), rng)
        affordable = (a for a in self._network.ladder.up_to(math.inf)[1:] if a.kept)
        for atoms in affordable:
            if series_work(coarse := walk.on(atoms.space(walk.space)), time) <= EXACT_WORK:
                return Estimate(_probed(coarse, 1, rng).value, math.inf)
        return Estimate(_lasting_trace(walk) or 1.0, math.inf)


def _probed(walk: Walk, strips: int, rng: np.random.Generator) -> Estimate:
    """Hutchinson's estimate of Z. What lasts for ever is known, and is left out of the noise."""
    counts, values = walk.space.counts.astype(np.float32), []
    for _ in range(strips):
        probes = 2 * rng.integers(2, size=(len(counts), LANES), dtype=np.int8) - np.float32(1)
        probes /= np.sqrt(counts)[:, None]
        lasting = np.broadcast_to(stationary_part(walk, probes), probes.shape)
        spread = propagated(walk, walk.time / 2, probes)
        squares = (np.einsum("i,ij,ij->j", counts, s, s, dtype=float) for s in (spread, lasting))
        values.append(np.subtract(*squares) + _lasting_trace(walk))
    value, error = _mean(np.concatenate(values), unseen=0)
    least = np.finfo(float).tiny if walk.space.signed else 1.0
    return Estimate(max(value, least), error + 10 * ROUNDING * value)


def _lasting_trace(walk: Walk) -> float:
    """Z at infinite time, or as much of it as `stationary_part` knows."""
    if walk.space.signed:
        return 0.0
    component, counts = walk.space.component, walk.space.counts
    shares = walk.capacity / np.bincount(component, walk.capacity)[component]
    return float(np.bincount(component, counts) @ np.bincount(component, shares**2 / counts))


def _mean(values: np.ndarray, unseen: float) -> Estimate:
    """`unseen` is the size of a value so rare that the sample may have missed it."""
    error = values.std(ddof=1) / math.sqrt(len(values)) + 2 * unseen / len(values)
    return Estimate(float(values.mean()), STANDARD_ERRORS * float(error))
