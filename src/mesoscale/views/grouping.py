"""The members of every cluster, in linear time."""

import numpy as np
from scipy import sparse


def grouped(labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The nodes in the order of their labels, and where each label starts: a counting sort."""
    count = len(labels)
    members = sparse.csr_array((np.ones(count, bool), labels, np.arange(count + 1))).tocsc()
    return members.indices, members.indptr
