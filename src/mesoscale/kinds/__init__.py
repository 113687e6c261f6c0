"""The kinds of network: each one's null model, grid and judge.

A kind loads its judge only when it is asked for it, so that a sweep depends on no judge.
"""

from collections.abc import Hashable, Sequence

import numpy as np
from scipy import sparse

from mesoscale.core.network import About, Edges, Kind, Network
from mesoscale.core.signs import is_signed
from mesoscale.kinds.correlation import Correlation
from mesoscale.kinds.plain import Plain
from mesoscale.kinds.signed import Signed


def network_of(
    adjacency: sparse.csr_array,
    nodes: Sequence[Hashable] | None = None,
    about: About | None = None,
    arcs: sparse.csr_array | None = None,
) -> Network:
    """The one place where a network's kind is decided. Without `nodes`, they are numbered."""
    about = about or About()
    kind: Kind = Signed() if is_signed(adjacency) else Plain()
    if about.correlations is not None:
        kind = Correlation(kind)
    nodes = range(adjacency.shape[0]) if nodes is None else nodes
    return Network(adjacency, nodes, kind, about, arcs)


def unweighted_network(nodes: int, pairs: np.ndarray, planted: np.ndarray | None) -> Network:
    pairs = np.unique(np.sort(np.asarray(pairs, np.int32).reshape(-1, 2), axis=1), axis=0)
    adjacency = Edges(pairs, np.ones(len(pairs))).adjacency(nodes)
    return network_of(adjacency, about=About(groups=planted))
