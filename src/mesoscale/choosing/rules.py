"""The rules that recommend a partition."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from mesoscale.choosing import constants
from mesoscale.choosing.scales import Candidate, Scales
from mesoscale.core.parallel import in_parallel
from mesoscale.core.partition import Partition
from mesoscale.core.seeds import derive_seed
from mesoscale.kinds.judges.criteria import Criterion
from mesoscale.kinds.judges.judge import Judge

POLISHED = "sweep, then polished on the description length"
BEST_SUPPORTED = (
    "Of the scales that were tried, it has the greatest product of two things: how much it "
    "shortens a description of the network's edges ({saving:.2f} bits an edge), and how closely "
    "the neighbouring scales find it again (support {support:.2f})."
)
SHORTEST = (
    "Of the scales that were tried, it gives the shortest description of the correlations by a "
    "model in which the series of each community share a factor."
)


def best_supported(
    judge: Judge, pool: Sequence[Scales], seed: int, threads: int
) -> Candidate | None:
    """The partition that best explains the edges and is found again, if any does both."""
    judge.problem  # noqa: B018 (built before the threads need it)
    found = in_parallel(lambda scales: _finalists(judge, scales, seed), pool, threads)
    scored = [pair for pairs in found for pair in pairs]
    return max(scored, key=lambda pair: pair[0])[1] if scored else None


def shortest_description(judge: Judge, polished: Sequence[Scales]) -> Candidate:
    """Among scales that are all polished already. Support only breaks ties."""

    def rank(candidate: Candidate) -> tuple[bool, float, float]:
        trivial = candidate.clusters in (1, len(candidate.labels))
        return trivial, round(judge.length([candidate.labels]), 6), -candidate.support

    best = min((own.swept(index) for own in polished for index in range(len(own))), key=rank)
    return replace(best, step=POLISHED, reason=SHORTEST)


def by_criteria(judge: Judge, pool: Sequence[Scales], seed: int, threads: int) -> Candidate:
    """The choice of the first of the judge's criteria that can be believed."""
    swept = [(partition, scales) for scales in pool for partition in scales.partitions()]
    for criterion in judge.criteria:
        row, labels, step = _lowest_cost(criterion, [pair[0] for pair in swept], seed, threads)
        if criterion.cost(labels) < criterion.cost(judge.component) - criterion.least_gain:
            break
    start, scales = swept[row]
    return replace(scales.placed(labels, start), step=step, reason=criterion.reason)


def _lowest_cost(
    criterion: Criterion, swept: list[Partition], seed: int, threads: int
) -> tuple[int, np.ndarray, str]:
    """The start's row, the labels, and the step between them.

    Every swept partition is a start, since the best after polishing often comes from a finer scale
    than the best before. Searching harder than this overfits the map equation on block models.
    """
    costs = [round(criterion.cost(partition.labels), 10) for partition in swept]
    order = np.argsort(costs, kind="stable").tolist()
    if not criterion.polishes:
        return order[0], swept[order[0]].labels, f"sweep, by {criterion.name}"
    best, lowest = (order[0], swept[order[0]].labels, "sweep"), costs[order[0]]

    def polished(row: int) -> tuple[int, np.ndarray, float]:
        start = swept[row]
        rng = np.random.default_rng(derive_seed(seed, "polish", start.method, start.tau_index))
        labels = criterion.polish(start.labels, rng)
        return row, labels, criterion.cost(labels)

    most = max(int(constants.POLISHED_ENTRIES / criterion.adjacency.nnz), constants.FEWEST_STARTS)
    distinct: dict[float, int] = {}
    for row in order[:most]:
        distinct.setdefault(costs[row], row)
    for row, labels, cost in in_parallel(polished, distinct.values(), threads):
        if cost < lowest - 1e-10:
            best, lowest = (row, labels, f"sweep, then polished on {criterion.name}"), cost
    return best


def _finalists(judge: Judge, scales: Scales, seed: int) -> list[tuple[float, Candidate]]:
    if (index := _best_scale(judge, scales)) is None:
        return []
    starts = max(int(constants.ENTRIES_FOR_ONE_START / judge.adjacency.nnz), 1)
    offsets = [offset for offset in constants.FINER_STARTS[:starts] if offset <= index]
    finalists = []
    for start in scales.partitions(index - offset for offset in offsets):
        # The name is part of the seed, and so of every answer.
        rng = np.random.default_rng(derive_seed(seed, "settle", start.method, start.tau_index))
        finalists.append((start, judge.polish(start.labels, rng), POLISHED))
    # Polishing may move nodes as it likes. If it merges or opens clusters, it must beat its start.
    best, polished, _ = finalists[0]
    if polished.max() != best.labels.max() or np.array_equal(polished, best.labels):
        finalists.insert(0, (best, best.labels, "sweep"))
    scored = []
    for start, labels, step in finalists:
        places = range(start.tau_index, index + 1)
        support, place = max((scales.support_of(labels, place), place) for place in places)
        saving = judge.saving(labels)
        reason = BEST_SUPPORTED.format(saving=saving / judge.edges / np.log(2), support=support)
        candidate = Candidate(labels, start, scales, place, support, step, reason)
        scored.append((round(saving * support, 6), candidate))
    return scored


def _best_scale(judge: Judge, scales: Scales) -> int | None:
    @cache
    def saving(index: int) -> float:
        return judge.saving(scales[index].labels)

    def product(index: int) -> float:
        supported = saving(index) > 0 and scales.support(index) >= constants.LEAST_SUPPORT
        return saving(index) * scales.support(index) if supported else 0.0

    if scales.method.geometric:
        best = max(_promising(scales, saving), key=product)
        if product(best) > 0:
            return best
    best = max(range(len(scales)), key=product)
    return best if product(best) > 0 else None


def _promising(scales: Scales, saving: Callable[[int], float]) -> range:
    """Three scales, found by looking at few: the saving rises to one summit and then falls."""
    summit = _summit(len(scales), saving)
    products = {summit: saving(summit) * scales.far_support(summit)}
    for step, end in ((constants.NEIGHBOURS, len(scales)), (-constants.NEIGHBOURS, -1)):
        # Outwards, until even support that is halfway to 1 would not make up for the lost saving.
        for index in range(summit + step, end, step):
            hoped_for = (1 + scales.far_support(index - step)) / 2
            if saving(index) * hoped_for <= max(*products.values(), 0):
                break
            products[index] = saving(index) * scales.far_support(index)
    best = max(products, key=products.__getitem__)
    return range(max(best - 1, 0), min(best + 2, len(scales)))


def _summit(count: int, saving: Callable[[int], float]) -> int:
    summit = min(constants.FIRST_SCALE, count - 1)
    for index in range(summit + constants.STRIDE, count, constants.STRIDE):
        if saving(summit) > max(saving(index), 0):
            break
        summit = max(summit, index, key=saving)
    return summit
