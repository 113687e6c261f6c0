"""Telling the user how a network was read, and what came of it."""

import numpy as np

from mesoscale.core.errors import warn
from mesoscale.core.network import Network
from mesoscale.formats.phrases import counted

SIZE = "The network has "


def account(network: Network) -> list[str]:
    about, nodes = network.about, network.size
    loops = int(np.count_nonzero(network.adjacency.diagonal()))
    links, sizes = (network.adjacency.nnz - loops) // 2, np.bincount(network.component)
    sentences = [
        *about.notes,
        f"{SIZE}{counted(nodes, 'node')}, {counted(links, 'edge')} between different nodes and "
        f"{counted(loops, 'self-loop')}.",
        "It has 1 connected component."
        if len(sizes) == 1
        else f"It has {len(sizes):,} connected components: the largest with {sizes.max():,} nodes, "
        f"and {np.count_nonzero(sizes == 1):,} with a single node.",
    ]
    if about.groups is not None:
        known = [label for label in about.groups if label is not None]
        sentences.append(
            f"{len(known):,} of {nodes:,} nodes have one of {len(set(known)):,} true labels, which "
            "only score the result."
        )
    if about.coordinates:
        placed = np.isfinite(about.coordinates.xy).all(axis=1).sum()
        sentences.append(f"{placed:,} of {nodes:,} nodes have coordinates.")
    return sentences


def raise_warnings(network: Network) -> None:
    for warning in network.about.warnings:
        warn(warning)
