"""The rule of the map equation: the shortest code that polishing reaches from the sweep.

Every swept partition is a start, since the best after polishing often comes from a finer scale
than the best before. Searching harder than this overfits the map equation on block models.
"""

from collections.abc import Sequence

import numpy as np

from mesoscale.choosing.answer import Answer
from mesoscale.choosing.flow import Flow
from mesoscale.choosing.ladders import Ladder
from mesoscale.core.parallel import in_parallel
from mesoscale.core.partition import Partition
from mesoscale.core.seeds import derive_seed

# A code must be shorter than that of no partition by this many bits to be believed.
SMALLEST_SAVING = 0.01
# A large network has only its best partitions polished: as many as have this many entries in all.
POLISHED_ENTRIES, FEWEST_STARTS = 2e7, 4
POLISHED = "sweep, then polished on the map equation"
BY_MODULARITY = "sweep, by modularity since no partition shortens the code"
SHORTEST = "It gives the shortest code for a random walk on the network (the map equation)."
MOST_MODULAR = (
    "It has the highest modularity of the scales that were tried. No partition shortens the code "
    "of a random walk, so the communities are only weakly separated."
)


def shortest_code(
    flow: Flow, ladders: Sequence[Ladder], component: np.ndarray, seed: int, threads: int
) -> Answer:
    rungs = [rung for ladder in ladders for rung in ladder.rungs()]
    sums = [flow.sums(rung.labels) for rung in rungs]
    lengths = [round(flow.code_length_of(each), 10) for each in sums]
    order = np.argsort(lengths, kind="stable")
    start, labels, length = rungs[order[0]], rungs[order[0]].labels, lengths[order[0]]
    step, reason = "sweep", SHORTEST

    def polished(rung: Partition) -> tuple[Partition, np.ndarray, float]:
        rng = np.random.default_rng(derive_seed(seed, "polish", rung.method, rung.tau_index))
        found = flow.descend(rung.labels, rng, by_code=True)
        return rung, found, flow.code_length(found)

    distinct: dict[float, Partition] = {}
    for position in order[: max(int(POLISHED_ENTRIES / flow.adjacency.nnz), FEWEST_STARTS)]:
        distinct.setdefault(lengths[position], rungs[position])
    for result in in_parallel(polished, distinct.values(), threads):
        if result[2] < length - 1e-10:
            (start, labels, length), step = result, POLISHED
    if length >= flow.code_length(component) - SMALLEST_SAVING:
        # Dense, weakly separated groups are real but shorten no code: a walker leaves too soon.
        start = rungs[max(order, key=lambda position: round(sums[position].modularity, 10))]
        labels, step, reason = start.labels, BY_MODULARITY, MOST_MODULAR
    ladder = next(ladder for ladder in ladders if ladder.method.name == start.method)
    index = ladder.nearest(labels)
    return Answer(labels, start, step, reason, ladder, index, ladder.support_of(labels, index))
