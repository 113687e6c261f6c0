"""How firmly each node belongs to its community."""

from collections.abc import Iterable

import numpy as np

from mesoscale.choosing import constants
from mesoscale.choosing.scales import Candidate
from mesoscale.core.labels import overlaps
from mesoscale.core.seeds import derive_seed
from mesoscale.engines.sweep import Sweep


def firmness(answer: Candidate, sweep: Sweep) -> np.ndarray:
    """Over the neighbouring scales, and single restarts of the optimiser at the answer's own."""
    method, tau = answer.scales.method, answer.scales[answer.index].tau
    others = [partition.labels for partition in answer.scales.neighbours(answer.index)]
    for restart in range(constants.FIRMNESS_RESTARTS):
        seed = derive_seed(sweep.job.settings.seed, "firmness", restart)
        others.append(sweep.labels_at(method, tau, seed, restarts=1))
    return companions_kept(answer.labels, others)


def companions_kept(labels: np.ndarray, others: Iterable[np.ndarray]) -> np.ndarray:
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
