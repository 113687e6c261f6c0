"""What each way of choosing picks on a graph when it may not see the planted labels."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from mesoscale.choosing.analysis import Analysis
from mesoscale.choosing.flow import Flow
from mesoscale.core.labels import similarities
from mesoscale.core.methods import SweepSettings, is_energy_method
from mesoscale.core.partition import Partition

# The choosers that are rules of `mesoscale.communities`, with their value of `choose`.
RULES = {"communities": "auto", "communities, map equation": "map_equation"}


def choices(
    adjacency: sparse.csr_array,
    partitions: Sequence[Partition],
    peers: Sequence[Partition],
    seed: int,
    planted: np.ndarray | None,
) -> tuple[pd.DataFrame, list[np.ndarray]]:
    """One row a chooser, and the labels that it chose. `planted` only scores what is chosen.

    A method, or a pool of them, chooses its partition with the shortest code.
    """
    flow, swept = Flow(adjacency), np.array([partition.labels for partition in partitions])
    lengths = pd.Series([round(flow.code_length(labels), 10) for labels in swept])
    methods = pd.Series([partition.method for partition in partitions])
    pools = {method: methods == method for method in methods.unique()}
    pools["energy methods"] = methods.map(is_energy_method)
    pools["all methods"] = pd.Series(True, methods.index)
    rows, chosen, candidates = [], [], []
    for chooser, pool in pools.items():
        if pool.any():
            best = partitions[lengths[pool].idxmin()]
            rows.append((chooser, best.method, best.tau_index, "sweep"))
            chosen.append(best.labels)
            candidates.append(swept[pool])
    analysis = Analysis(adjacency, partitions, SweepSettings(seed=seed))
    for chooser, rule in RULES.items():
        ours = analysis.recommended(rule)
        rows.append((chooser, ours.method, ours.tau_index, ours.step))
        chosen.append(ours.labels)
    rows += [(peer.method, peer.method, -1, "own library") for peer in peers]
    chosen += [peer.labels for peer in peers]
    table = pd.DataFrame(rows, columns=["chooser", "method", "tau_index", "step"])
    table["clusters"] = [labels.max() + 1 for labels in chosen]
    table["code_length"] = [flow.code_length(labels) for labels in chosen]
    if planted is not None:
        table["ec"] = similarities(planted, np.array(chosen))
        table["ec_best_scale"] = pd.Series([similarities(planted, c).max() for c in candidates])
    return table, chosen
