"""The two parts of a description of a correlation matrix, in nats."""

import numpy as np
from scipy.special import gammaln


def fit_length(noise: float, ordered_pairs: int) -> float:
    """Of entries that lie about their fitted values with the variance `noise`, less a constant."""
    return float(ordered_pairs / 4 * np.log(noise))


def grouping_length(sizes: np.ndarray) -> float:
    """Of who is in which group, and of each group's size. Those in none are told as one lot."""
    groups, alone = sizes[sizes > 1], np.count_nonzero(sizes == 1)
    ways = gammaln(sizes.sum() + 1) - gammaln(groups + 1).sum() - gammaln(alone + 1)
    return float(ways - gammaln(len(groups) + 1) + 2 * np.log(groups).sum())
