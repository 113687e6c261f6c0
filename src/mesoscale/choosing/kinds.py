"""Which analysis suits a network."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from mesoscale.choosing.analysis import Analysis
from mesoscale.choosing.correlations.analysis import CorrelationAnalysis
from mesoscale.choosing.signed.analysis import SignedAnalysis
from mesoscale.core.methods import SweepSettings
from mesoscale.core.partition import Partition
from mesoscale.core.signs import is_signed
from mesoscale.engines.sweep import Engines


def analysis_of(
    adjacency: sparse.csr_array,
    correlations: np.ndarray | None,
    partitions: Sequence[Partition] | Engines,
    settings: SweepSettings,
    threads: int = 1,
) -> Analysis:
    """`correlations` is the matrix as it was given, if the network came as one."""
    if correlations is not None:
        return CorrelationAnalysis(adjacency, correlations, partitions, settings, threads)
    kind = SignedAnalysis if is_signed(adjacency) else Analysis
    return kind(adjacency, partitions, settings, threads)
