"""The partition function and the internal energy of a partition."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.engines.dense.objective import Objective


@dataclass(frozen=True)
class Thermodynamics:
    z: float  # tr U
    energy_of_singletons: float  # -∂ log Z / ∂τ
    cluster_leakage: np.ndarray  # each cluster's term of the internal energy
    cluster_delta: np.ndarray  # the same, less its leakage through the null model

    @property
    def energy(self) -> float:
        return float(self.cluster_leakage.sum())

    @property
    def delta_energy(self) -> float:
        return float(self.cluster_delta.sum())


def thermodynamics(r: Objective, labels: np.ndarray) -> Thermodynamics:
    """`r` has the network's leakage and the null's as its terms."""
    nodes, z = np.arange(len(labels)), r.norm
    members = sparse.csr_array((np.ones(len(labels)), (labels, nodes)))

    def inside(matrix: np.ndarray) -> np.ndarray:
        return np.bincount(labels, (members @ matrix)[labels, nodes]) / z

    network, singletons = r.a * inside(r.first), r.a * float(np.trace(r.first)) / z
    return Thermodynamics(z, singletons, network, network + r.b * inside(r.second))
