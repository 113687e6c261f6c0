"""The partition function and the internal energy of a partition."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.engines.dense.matrices import Leakage, SignedLeakage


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


def thermodynamics(
    leakage: Leakage | SignedLeakage, inertia: float, labels: np.ndarray
) -> Thermodynamics:
    objective, nodes = leakage.objective(inertia), np.arange(len(labels))
    members = sparse.csr_array((np.ones(len(labels)), (labels, nodes)))

    def inside(matrix: np.ndarray) -> np.ndarray:
        return np.bincount(labels, (members @ matrix)[labels, nodes]) / leakage.z

    network = objective.a * inside(leakage.network)
    singletons = objective.a * float(np.trace(leakage.network)) / leakage.z
    return Thermodynamics(
        leakage.z, singletons, network, network + objective.b * inside(leakage.null)
    )
