"""The default rule: the partition that best explains the edges and is found again."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from mesoscale.choosing.answer import Answer
from mesoscale.choosing.description import BlockModel
from mesoscale.choosing.ladders import REACH, Ladder
from mesoscale.core.parallel import in_parallel
from mesoscale.core.seeds import derive_seed

# With less support, a partition differs from its neighbours more than it agrees with them.
LEAST_SUPPORT = 0.5
# The climb to the greatest saving starts where nodes have formed small groups, and takes strides.
FIRST_RUNG, STRIDE = 10, 4
# Settling cannot split a cluster, so it also starts from the rungs this much finer. A large
# network gets the first starts only: one for each so many entries that it is smaller.
FINER_STARTS, ENTRIES_FOR_ONE_START = (0, 2, 1, 3, 4), 1e6
STEP = "sweep, then settled on the description length"
REASON = (
    "Of the scales that were tried, it has the greatest product of two things: how much it "
    "shortens a description of the network's edges ({saving:.2f} bits an edge), and how closely "
    "the neighbouring scales find it again (support {support:.2f})."
)


def best_supported(
    model: BlockModel, ladders: Sequence[Ladder], seed: int, threads: int
) -> Answer | None:
    """None if no partition both shortens the description and is found again."""
    model.problem  # noqa: B018 (built before the threads need it)
    found = in_parallel(lambda ladder: _finalists(model, ladder, seed), ladders, threads)
    scored = [pair for pairs in found for pair in pairs]
    return max(scored, key=lambda pair: pair[0])[1] if scored else None


def _finalists(model: BlockModel, ladder: Ladder, seed: int) -> list[tuple[float, Answer]]:
    if (index := _best_rung(model, ladder)) is None:
        return []
    offsets = FINER_STARTS[: max(int(ENTRIES_FOR_ONE_START / model.counts.nnz), 1)]
    finalists = []
    for start in ladder.rungs(index - offset for offset in offsets if offset <= index):
        rng = np.random.default_rng(derive_seed(seed, "settle", start.method, start.tau_index))
        finalists.append((start, model.settled(start.labels, rng), STEP))
    # Settling may move nodes as it likes. If it merges or opens clusters, it must beat the rung.
    rung, settled, _ = finalists[0]
    if settled.max() != rung.labels.max() or np.array_equal(settled, rung.labels):
        finalists.insert(0, (rung, rung.labels, "sweep"))
    scored = []
    for start, labels, step in finalists:
        places = range(start.tau_index, index + 1)
        support, place = max((ladder.support_of(labels, place), place) for place in places)
        saving = model.saving(labels)
        reason = REASON.format(saving=saving / model.edges / np.log(2), support=support)
        answer = Answer(labels, start, step, reason, ladder, place, support)
        scored.append((round(saving * support, 6), answer))
    return scored


def _best_rung(model: BlockModel, ladder: Ladder) -> int | None:
    @cache
    def saving(index: int) -> float:
        return model.saving(ladder[index].labels)

    def merit(index: int) -> float:
        supported = saving(index) > 0 and ladder.support(index) >= LEAST_SUPPORT
        return saving(index) * ladder.support(index) if supported else 0.0

    if ladder.method.geometric:
        best = max(_promising(ladder, saving), key=merit)
        if merit(best) > 0:
            return best
    best = max(range(len(ladder)), key=merit)
    return best if merit(best) > 0 else None


def _promising(ladder: Ladder, saving: Callable[[int], float]) -> range:
    """Three rungs, found by looking at few: the saving rises to one summit and then falls."""
    summit = min(FIRST_RUNG, len(ladder) - 1)
    for index in range(summit + STRIDE, len(ladder), STRIDE):
        if saving(summit) > max(saving(index), 0):
            break
        summit = max(summit, index, key=saving)
    # Outwards on every other rung, until even much more support would not make up the saving.
    rough = {summit: saving(summit) * ladder.far_support(summit)}
    for step, end in ((REACH, len(ladder)), (-REACH, -1)):
        for index in range(summit + step, end, step):
            hoped_for = (1 + ladder.far_support(index - step)) / 2
            if saving(index) * hoped_for <= max(*rough.values(), 0):
                break
            rough[index] = saving(index) * ladder.far_support(index)
    best = max(rough, key=rough.__getitem__)
    return range(max(best - 1, 0), min(best + 2, len(ladder)))
