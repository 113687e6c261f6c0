"""Improving the sweep on the score that chooses among it.

Every swept partition is a start, since the best after polishing often comes from a finer scale
than the best before. Searching harder than this overfits the map equation on block models.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mesoscale.choosing.flow import Flow
from mesoscale.core.findings import Choice
from mesoscale.core.labels import largest_first
from mesoscale.core.seeds import derive_seed

POLISHED = "sweep, then polished on the map equation"


def polish(flow: Flow, ranked: Sequence[Choice], seed: int) -> Choice:
    """The shortest code that moves and merges reach from `ranked`, which is shortest first."""
    best, tried = ranked[0], set()
    for start in ranked:
        if start.labels.tobytes() in tried:
            continue
        tried.add(start.labels.tobytes())
        rng = np.random.default_rng(derive_seed(seed, "polish", start.method, start.tau_index))
        labels = flow.descend(start.labels, rng, by_code=True)
        length = flow.code_length(labels)
        if length < best.code_length - 1e-10:
            best = replace(start, labels=largest_first(labels), step=POLISHED, code_length=length)
    return best
