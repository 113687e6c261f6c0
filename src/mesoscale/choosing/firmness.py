"""How firmly each node belongs to its community."""

from collections.abc import Iterable

import numpy as np

from mesoscale.choosing.answer import Answer
from mesoscale.core.labels import overlaps
from mesoscale.core.seeds import derive_seed
from mesoscale.engines.sweep import Engines

RESTARTS = 4


def firmness(answer: Answer, engines: Engines, seed: int) -> np.ndarray:
    """Over the neighbouring scales, and single restarts of the optimiser at the answer's own."""
    method, tau = answer.ladder.method, answer.ladder[answer.index].tau
    others = [rung.labels for rung in answer.ladder.neighbours(answer.index)]
    for restart in range(RESTARTS):
        own_seed = derive_seed(seed, "firmness", restart)
        others.append(engines.of(method).labels_at(method, tau, own_seed, restarts=1))
    return loyalty(answer.labels, others)


def loyalty(labels: np.ndarray, others: Iterable[np.ndarray]) -> np.ndarray:
    """The mean share of its companions that each node keeps in the `others`.

    The share is of the smaller of its two clusters, so that splitting or merging whole communities
    costs nothing. A node that is alone in either has no companions to keep.
    """
    sizes, shares = np.bincount(labels)[labels], []
    for other in others:
        pair = overlaps(labels, other)[2]
        smaller = np.minimum(sizes, np.bincount(other)[other])
        shares.append((np.bincount(pair)[pair] - 1) / np.maximum(smaller - 1, 1))
    return np.mean(shares, axis=0)
