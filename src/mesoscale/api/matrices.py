"""The scales of a graph, and its R at one of them."""

import math
import numbers
from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.core.dynamics import dynamics_named
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.memory import require_dense_memory
from mesoscale.core.methods import Method, SweepSettings, check_inertia, stretch
from mesoscale.engines.choice import check_signs
from mesoscale.engines.dense.matrices import QualityMatrices
from mesoscale.engines.sweep import scales_of
from mesoscale.formats.objects import as_network


def tau_grid(
    graph: Any,
    dynamics: str = "random_walk",
    inertia: float = 0,
    *,
    weight: str | int | bool | None = True,
    negative: str | None = None,
) -> np.ndarray:
    """The scales of a scan: 19, but more for infinite inertia and the steps for discrete dynamics.

    >>> import networkx as nx
    >>> tau_grid(nx.cycle_graph(6))[[0, 9, 18]].round(3).tolist()
    [0.0, 0.5, 2.0]
    """
    network = as_network(graph, weight=weight, negative=negative)
    method = _method(network.adjacency, dynamics, inertia)
    return scales_of(network.adjacency, method, network.correlations)


def r_matrix(
    graph: Any,
    tau: float,
    dynamics: str = "random_walk",
    inertia: float = 0,
    *,
    null_model: str = "configuration",
    linearised: bool = False,
    weight: str | int | bool | None = True,
    negative: str | None = None,
) -> np.ndarray:
    """R in float64: a good partition has a low sum of it inside clusters.

    Where a graph walk's G would exceed e^300, the result is R times a positive constant.

    >>> import networkx as nx
    >>> r_matrix(nx.path_graph(2), tau=0, dynamics="diffusion").tolist()
    [[1.0, -1.0], [-1.0, 1.0]]
    """
    SweepSettings(null_model=null_model)
    if not isinstance(tau, numbers.Real) or not math.isfinite(tau) or tau < 0:
        raise MesoscaleError(f"tau must be a number of at least 0, not {tau!r}.")
    matrices = _matrices(
        as_network(graph, weight=weight, negative=negative).adjacency, dynamics, inertia
    )
    if matrices.dynamics.discrete and not float(tau).is_integer():
        raise MesoscaleError(f"tau counts the steps of {dynamics} and must be whole, not {tau!r}.")
    shared_tau = float(tau) / stretch(matrices.dynamics, inertia)
    return matrices.leakage(shared_tau, null_model, linearised).objective(float(inertia)).matrix()


def _method(adjacency: sparse.csr_array, dynamics: str, inertia: float) -> Method:
    chosen = dynamics_named(dynamics)
    method = Method(chosen, check_inertia(inertia, chosen))
    check_signs(adjacency, [method])
    return method


def _matrices(adjacency: sparse.csr_array, dynamics: str, inertia: float) -> QualityMatrices:
    method = _method(adjacency, dynamics, inertia)
    require_dense_memory(adjacency.shape[0])
    return QualityMatrices(adjacency, method.dynamics, method.inertia)
