"""What Leiden, Infomap and spectral clustering answer on a labelled network."""

import numpy as np
from scipy import sparse

from mesoscale.core.network import Network
from mesoscale.paper.extensions.extra import needing_the_extra
from mesoscale.paper.extensions.peers import leiden_with_count, peer_partitions
from mesoscale.paper.labelled.truth import Truth

with needing_the_extra():
    from sklearn.cluster import spectral_clustering

# scikit-learn's default solver factorises the Laplacian, which fills in on a larger network.
FACTORISED_NODES = 10_000


def rival_scores(graph: Network, truth: Truth, trials: int, seed: int) -> dict[str, float]:
    found = {peer.method.lower(): peer.labels for peer in peer_partitions(graph, trials, seed)}
    found["leiden_given_count"] = leiden_with_count(graph, truth.count, trials, seed)
    found["spectral_given_count"] = _spectral(graph, truth.count, seed)
    return {name: truth.ami(labels) for name, labels in found.items()}


def _spectral(graph: Network, count: int, seed: int) -> np.ndarray:
    return spectral_clustering(
        sparse.csr_matrix(graph.adjacency),  # which narrows the indices, as scikit-learn needs
        n_clusters=count,
        eigen_solver="arpack" if graph.size <= FACTORISED_NODES else "lobpcg",
        random_state=seed % 2**32,
    )
