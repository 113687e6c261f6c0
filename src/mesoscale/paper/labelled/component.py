"""The largest component of a labelled network, and the known group of each of its nodes."""

import numpy as np
import pandas as pd

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.labels import largest_first
from mesoscale.core.network import Network
from mesoscale.formats.reading.labels import read_labels
from mesoscale.kinds import network_of
from mesoscale.kinds.plain import Plain


def largest_component(network: Network, edges_file: str) -> Network:
    if not isinstance(network.kind, Plain):
        raise MesoscaleError(
            f"{edges_file} holds correlations or negative weights, which the other tools cannot "
            "take. Move its folder out of the comparison."
        )
    kept = _in_largest(network)
    return network_of(network.adjacency[kept][:, kept])


def known_groups(network: Network, labels_file: str) -> pd.DataFrame:
    """A row a node of the largest component. Groups count from 0, and -1 is no label."""
    labels = np.array(read_labels(network, file=labels_file), object)[_in_largest(network)]
    groups, names = pd.factorize(labels)
    if not 1 < len(names) < (groups >= 0).sum():
        raise MesoscaleError(
            f"{labels_file} has {len(names):,} different labels for the {(groups >= 0).sum():,} "
            "nodes of the largest component that it names. A comparison needs two groups or more, "
            "and nodes that share one."
        )
    return pd.DataFrame({"group": groups})


def _in_largest(network: Network) -> np.ndarray:
    return largest_first(network.component) == 0
