"""The default rule: the partition that best explains the edges and is found again."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from mesoscale.choosing.answer import Answer
from mesoscale.choosing.description import BlockModel
from mesoscale.choosing.ladders import Ladder
from mesoscale.core.parallel import in_parallel
from mesoscale.core.seeds import derive_seed

# With less support, a partition differs from its neighbours more than it agrees with them.
LEAST_SUPPORT = 0.5
# The climb to the greatest saving takes this many rungs at a time.
STRIDE = 4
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
    """Looks at few rungs: along a geometric grid the saving rises to one summit and then falls."""

    @cache
    def saving(index: int) -> float:
        return model.saving(ladder[index].labels)

    def merit(index: int) -> float:
        supported = saving(index) > 0 and ladder.support(index) >= LEAST_SUPPORT
        return saving(index) * ladder.support(index) if supported else 0.0

    merits = {}
    if ladder.method.geometric:
        summit = min(STRIDE + 2, len(ladder) - 1)
        for index in range(summit + STRIDE, len(ladder), STRIDE):
            if saving(summit) > max(saving(index), 0):
                break
            summit = max(summit, index, key=saving)
        merits[summit] = merit(summit)
        # Support is at most 1, so a rung cannot win if its saving is below another's merit.
        for way in (range(summit + 1, len(ladder)), range(summit - 1, -1, -1)):
            for index in way:
                if saving(index) <= max(merits.values()) > 0:
                    break
                merits[index] = merit(index)
    else:
        merits = {index: merit(index) for index in range(len(ladder))}
    best = max(sorted(merits), key=merits.__getitem__)
    return best if merits[best] > 0 else None
