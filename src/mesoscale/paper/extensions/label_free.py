"""What each way of choosing picks on a graph when it may not see the planted labels."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from mesoscale.choosing.chooser import Chooser
from mesoscale.core.labels import similarities
from mesoscale.core.network import Network
from mesoscale.core.partition import Partition
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import is_energy_method, ordered_methods
from mesoscale.engines.interface import Job
from mesoscale.engines.sweep import Sweep
from mesoscale.kinds.judges.criteria import MapEquation

# The choosers that are rules of `mesoscale.communities`, with their value of `choose`.
RULES = {"communities": "auto", "communities, map equation": "map_equation"}


def choices(
    network: Network, partitions: Sequence[Partition], peers: Sequence[Partition], seed: int
) -> tuple[pd.DataFrame, list[np.ndarray]]:
    """One row a chooser, and the labels that it chose. Planted groups only score what is chosen.

    A method, or a pool of them, chooses its partition with the shortest code.
    """
    code = MapEquation(network.adjacency)
    swept = np.array([partition.labels for partition in partitions])
    lengths = pd.Series([round(code.cost(labels), 10) for labels in swept])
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
    sweep = Sweep(Job(network, SweepSettings(seed=seed)), ordered_methods(methods), partitions)
    our_choice = Chooser(sweep, named=False)
    for chooser, rule in RULES.items():
        ours = our_choice.recommended(rule)
        rows.append((chooser, ours.method, ours.tau_index, ours.step))
        chosen.append(ours.labels)
    rows += [(peer.method, peer.method, -1, "own library") for peer in peers]
    chosen += [peer.labels for peer in peers]
    table = pd.DataFrame(rows, columns=["chooser", "method", "tau_index", "step"])
    table["clusters"] = [labels.max() + 1 for labels in chosen]
    table["code_length"] = [code.cost(labels) for labels in chosen]
    if network.about.groups is not None:
        planted = np.asarray(network.about.groups)
        table["ec"] = similarities(planted, np.array(chosen))
        table["ec_best_scale"] = pd.Series([similarities(planted, c).max() for c in candidates])
    return table, chosen
