"""Measurements that need the graphs or their matrices."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from mesoscale.core.adjacency import components, connected_parts
from mesoscale.core.methods import Method
from mesoscale.core.network import Network
from mesoscale.core.partition import Partition
from mesoscale.dynamics.builtin import DYNAMICS
from mesoscale.engines.dense.matrices import QualityMatrices
from mesoscale.engines.dense.thermodynamics import thermodynamics
from mesoscale.paper.tables.flights import silhouettes


def clusters_connected(adjacency: sparse.csr_array, partitions: Sequence[Partition]) -> list[bool]:
    return [bool(connected_parts(adjacency, p.labels).max() + 1 == p.clusters) for p in partitions]


def linearisation_error(name: str, network: Network) -> pd.DataFrame:
    """‖R⁰ − τR¹ − R‖ / ‖R‖ off the diagonal, which alone decides a partition."""
    rows = []
    for dynamics in DYNAMICS.values():
        if dynamics.discrete:
            continue
        method = Method(dynamics)
        matrices = QualityMatrices(network, method)
        grid = matrices.tau_grid().tolist()
        matrices.propagation.expect(grid, kernels=False, correlations=True)
        for index, tau in enumerate(grid):
            exact, linear = (
                next(matrices.energies(tau, [method], linearised=flag)).matrix()
                for flag in (False, True)
            )
            for matrix in (exact, linear):
                np.fill_diagonal(matrix, 0)
            largest = np.abs(exact).max()  # squares of a graph walk's entries would overflow
            error = np.linalg.norm((linear - exact) / largest) / np.linalg.norm(exact / largest)
            # A rescaled R stands for one that is larger than the linear form by e^600 or more.
            rows.append(
                (name, dynamics.name, index, tau, 1 if matrices.propagation.log_scale else error)
            )
    return pd.DataFrame(rows, columns=["graph", "dynamics", "tau_index", "tau", "relative_error"])


def random_walk_thermodynamics(
    name: str, network: Network, partitions: Sequence[Partition], null_model: str
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One row a scale of `RW`, and one row a cluster of its partition there."""
    method = Method(DYNAMICS["random_walk"])
    matrices = QualityMatrices(network, method)
    matrices.propagation.expect([p.tau for p in partitions], kernels=False, correlations=True)
    scales, clusters = [], []
    for partition in partitions:
        [r] = matrices.energies(partition.tau, [method], null_model)
        state = thermodynamics(r, partition.labels)
        scale = {"graph": name, "tau_index": partition.tau_index, "tau": partition.tau}
        energies = {
            "clusters": partition.clusters,
            "z": state.z,
            "energy_of_singletons": state.energy_of_singletons,
            "energy": state.energy,
            "delta_energy": state.delta_energy,
        }
        scales.append(scale | energies)
        shares = {
            "cluster": np.arange(partition.clusters),
            "size": np.bincount(partition.labels),
            "leakage": state.cluster_leakage,
            "delta_energy": state.cluster_delta,
        }
        clusters.append(pd.DataFrame(scale | shares))
    return pd.DataFrame(scales), pd.concat(clusters)


def silhouettes_by_scope(
    adjacency: sparse.csr_array, distances: np.ndarray, partitions: Sequence[Partition]
) -> pd.DataFrame:
    component, rows = components(adjacency), []
    largest = component == np.bincount(component).argmax()
    for scope, kept in {"all": component >= 0, "largest component": largest}.items():
        among = distances[np.ix_(kept, kept)]
        rows += [
            (scope, p.method, p.tau_index, *silhouettes(among, p.labels[kept])) for p in partitions
        ]
    columns = ["airports", "method", "tau_index", "silhouette_nodes", "silhouette_clusters"]
    return pd.DataFrame(rows, columns=columns)
