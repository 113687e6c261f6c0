"""Moving single nodes on the exact objective, which recovers what freezing them in atoms lost."""

import numpy as np

from mesoscale.core.jit import compiled
from mesoscale.engines.sparse import products
from mesoscale.engines.sparse.walks import Walk
from mesoscale.optimise import moves

MOST_ROUNDS = 8
# Rounds end when one gains less than this share of what the first gained.
SMALLEST_GAIN = 0.05


def settled(walk: Walk, labels: np.ndarray, ends: np.ndarray, budget: float) -> np.ndarray:
    """Each round takes one product of the kernel with the clusters' indicators."""
    graph, null, own_weight = walk.space.graph, walk.null, _own_weight(walk, ends[0])
    best, best_score, first_gain = labels, -np.inf, 0.0
    for _ in range(MOST_ROUNDS):
        columns = products.columns_of(walk.space, labels)
        budget -= 2 * products.exact_work(walk, columns.max() + 1)
        links = products.links_to_clusters(walk, columns[labels])
        null_sums, end_sums = products.summed(labels, null), products.summed(labels, ends)
        score = links[np.arange(len(labels)), columns[labels]].sum() - np.vdot(null_sums, end_sums)
        if score <= best_score:
            break
        best, best_score, labels = labels, score, labels.astype(np.int32)
        terms = (links, columns, own_weight, null, ends, null_sums, end_sums)
        gain = _move_once(graph.starts, graph.neighbours, *terms, labels)
        moves.renumber(labels)
        first_gain = first_gain or gain
        if gain <= SMALLEST_GAIN * first_gain or budget < 0:
            return labels
    return best


def _own_weight(walk: Walk, ends: np.ndarray) -> np.ndarray:
    """A lower bound on the kernel's diagonal, which no product with clusters shows.

    Early, it holds the pairs that never jump or that jump out and back; late, those that meet
    by chance.
    """
    rates, onward, time = walk.rates, walk.onward_rates, walk.time
    returns = walk.space.return_chances
    stay = (1 - walk.step_chances) * np.exp(-time * rates)
    slower = np.exp(-time * np.maximum(rates, onward))
    back = returns * onward * time * slower * (walk.step_chances + rates * time / 2)
    if walk.space.signed:
        return walk.sources * (stay + back)  # chance meetings have either sign
    component = walk.space.component
    if walk.null_of_first:
        by_chance = (1 - walk.step_chances) * ends**2 / np.bincount(component, ends)[component]
    else:
        by_chance = walk.sources * walk.capacity / np.bincount(component, walk.capacity)[component]
    return np.maximum(walk.sources * (stay + back), by_chance)


@compiled
def _move_once(
    starts: np.ndarray,
    neighbours: np.ndarray,
    links: np.ndarray,
    columns: np.ndarray,
    own_weight: np.ndarray,
    null: np.ndarray,
    ends: np.ndarray,
    null_sums: np.ndarray,
    end_sums: np.ndarray,
    labels: np.ndarray,
) -> float:
    """Move the nodes that gain, except beside one whose move took that gain away.

    The null's sums are not updated, since the kernel's, which they nearly cancel, cannot be.
    """
    before, gained = labels.copy(), 0.0
    for i in range(len(labels)):
        own = labels[i]
        stay = 2 * (links[i, columns[own]] - own_weight[i])
        for k in range(len(null)):
            p, q = null[k, i], ends[k, i]
            stay -= p * (end_sums[k, own] - q) + q * (null_sums[k, own] - p)
        best, target = stay + 1e-6 * abs(stay), own
        for j in neighbours[starts[i] : starts[i + 1]]:
            other = labels[j]
            gain = 2 * links[i, columns[other]]
            for k in range(len(null)):
                gain -= null[k, i] * end_sums[k, other]
                gain -= ends[k, i] * null_sums[k, other]
            if other != own and gain > best:
                best, target = gain, other
        for j in neighbours[starts[i] : starts[i + 1]]:
            if labels[j] != before[j] and (before[j] == target or labels[j] == own):
                target = own
        if target != own:
            gained += best - stay
            labels[i] = target
    return gained
