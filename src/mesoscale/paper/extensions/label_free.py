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


def choices(
    adjacency: sparse.csr_array,
    partitions: Sequence[Partition],
    peers: Sequence[Partition],
    seed: int,
    planted: np.ndarray | None,
) -> tuple[pd.DataFrame, list[np.ndarray]]:
    """One row a chooser, and the labels that it chose. `planted` only scores what is chosen."""
    findings, flow = (
        Analysis(adjacency, partitions, SweepSettings(seed=seed)).findings(),
        Flow(adjacency),
    )
    scales = findings.scales
    pools = {method: scales["method"] == method for method in scales["method"].unique()}
    pools["energy methods"] = scales["method"].map(is_energy_method)
    pools["all methods"] = pd.Series(True, scales.index)
    rows, chosen, candidates = [], [], []
    for chooser, pool in pools.items():
        if pool.any():
            best = scales["code_length"][pool].round(10).idxmin()
            rows.append((chooser, scales["method"][best], scales["tau_index"][best], "sweep"))
            chosen.append(findings.labels[best])
            candidates.append(findings.labels[pool])
    ours = findings.recommended
    rows.append(("communities", ours.method, ours.tau_index, ours.step))
    rows += [(peer.method, peer.method, -1, "own library") for peer in peers]
    chosen += [ours.labels, *(peer.labels for peer in peers)]
    table = pd.DataFrame(rows, columns=["chooser", "method", "tau_index", "step"])
    table["clusters"] = [labels.max() + 1 for labels in chosen]
    table["code_length"] = [flow.code_length(labels) for labels in chosen]
    if planted is not None:
        table["ec"] = similarities(planted, np.array(chosen))
        table["ec_best_scale"] = pd.Series([similarities(planted, c).max() for c in candidates])
    return table, chosen
