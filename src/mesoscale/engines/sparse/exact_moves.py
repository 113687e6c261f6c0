"""Moving single nodes on the exact objective, which recovers what moving supernodes lost."""

import numpy as np

from mesoscale.core.jit import compiled
from mesoscale.engines.sparse.constants import MOST_ROUNDS, SMALLEST_GAIN
from mesoscale.engines.sparse.kernel import PairKernel, summed
from mesoscale.engines.sparse.series import indicators
from mesoscale.optimise.moves import Rows, renumber


def moved_exactly(kernel: PairKernel, labels: np.ndarray, work: float) -> np.ndarray:
    """Each round takes one product of the kernel with the clusters' indicators."""
    graph, p, q, diagonal = kernel.graph, kernel.p, kernel.q, _least_diagonal(kernel)
    rows, best, best_score, first_gain = graph.edges.rows, labels, -np.inf, 0.0
    for _ in range(MOST_ROUNDS):
        slots, p_sums, q_sums = graph.slots(labels), summed(labels, p), summed(labels, q)
        work -= 2 * kernel.exact_work(slots.max() + 1)
        links = np.hstack([kernel.symmetric_times(part) for part in indicators(slots[labels])])
        score = links[np.arange(len(labels)), slots[labels]].sum() - np.vdot(p_sums, q_sums)
        if score <= best_score:
            break
        best, best_score, labels = labels, score, labels.astype(np.int32)
        gain = _move_once(rows, (links, slots, diagonal), (p, q, p_sums, q_sums), labels)
        renumber(labels)
        first_gain = first_gain or gain
        if gain <= SMALLEST_GAIN * first_gain or work < 0:
            return labels
    return best


def _least_diagonal(kernel: PairKernel) -> np.ndarray:
    """A lower bound on the kernel's diagonal, which no product with clusters shows.

    Early, it holds the pairs that never jump or that jump out and back; late, those that meet
    by chance.
    """
    rates, onward, time, steps = kernel.rates, kernel.onward_rates, kernel.time, kernel.step_chances
    stay, slower = (1 - steps) * np.exp(-time * rates), np.exp(-time * np.maximum(rates, onward))
    back = kernel.graph.return_chances * onward * time * slower * (steps + rates * time / 2)
    return np.maximum(kernel.sources * (stay + back), kernel.chance_meetings())


@compiled
def _move_once(rows: Rows, kernel: tuple, null: tuple, labels: np.ndarray) -> float:
    """Move the nodes that gain, except beside one whose move took that gain away.

    The null's sums are not updated, since the kernel's, which they nearly cancel, cannot be.
    """
    (links, slots, diagonal), (p, q, p_sums, q_sums) = kernel, null
    before, gained = labels.copy(), 0.0
    for i in range(len(labels)):
        own, neighbours = labels[i], rows.neighbours[rows.starts[i] : rows.starts[i + 1]]
        stay = 2 * (links[i, slots[own]] - diagonal[i])
        for k in range(len(p)):
            stay -= p[k, i] * (q_sums[k, own] - q[k, i]) + q[k, i] * (p_sums[k, own] - p[k, i])
        best, target = stay + 1e-6 * abs(stay), own
        for j in neighbours:
            other = labels[j]
            gain = 2 * links[i, slots[other]]
            for k in range(len(p)):
                gain = gain - p[k, i] * q_sums[k, other] - q[k, i] * p_sums[k, other]
            if other != own and gain > best:
                best, target = gain, other
        for j in neighbours:
            if labels[j] != before[j] and (before[j] == target or labels[j] == own):
                target = own
        if target != own:
            gained += best - stay
            labels[i] = target
    return gained
