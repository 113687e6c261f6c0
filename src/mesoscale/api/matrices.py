"""The scales of a graph, and its R at one of them."""

import math
import numbers
from typing import Any

import numpy as np

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.memory import require_dense_memory
from mesoscale.core.methods import Method
from mesoscale.core.network import Network
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import dynamics_named, energy_method
from mesoscale.engines.dense.matrices import QualityMatrices
from mesoscale.engines.sweep import scales_of
from mesoscale.formats.inputs import as_network


def tau_grid(
    graph: Any,
    dynamics: str = "random_walk",
    inertia: float = 0,
    *,
    weight: str | int | bool | None = True,
    negative: str | None = None,
) -> np.ndarray:
    """Give the times τ at which a scan looks at a network.

    Args:
        graph: The network: a file's path, a networkx or igraph graph, a matrix, a DataFrame or list
            of edges, or an AnnData.
        dynamics: How the signal spreads: "random_walk", "diffusion", "consensus", "graph_walk",
            "discrete_random_walk" or "discrete_graph_walk".
        inertia: How long the signal lingers on a node. The random walk and diffusion also take
            `math.inf`.
        weight: The column or edge attribute that holds the weights. True looks for one, and None or
            False ignores weights.
        negative: What negative weights mean: "signed", "drop" or "absolute". Without it, they are
            refused.

    Returns:
        The times in rising order. There are 19, but with infinite inertia their number follows the
        network, and discrete dynamics have the default steps.

    Examples:
        >>> import mesoscale, networkx as nx
        >>> mesoscale.tau_grid(nx.cycle_graph(6))[[0, 9, 18]].round(3).tolist()
        [0.0, 0.5, 2.0]
    """
    network = as_network(graph, weight=weight, negative=negative)
    return scales_of(network, _method(network, dynamics, inertia))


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
    """Give the quality matrix R. A good partition has a low sum of it inside its communities.

    Args:
        graph: The network: a file's path, a networkx or igraph graph, a matrix, a DataFrame or list
            of edges, or an AnnData.
        tau: The time for which the signal has spread. For discrete dynamics it is a whole number of
            steps.
        dynamics: How the signal spreads: "random_walk", "diffusion", "consensus", "graph_walk",
            "discrete_random_walk" or "discrete_graph_walk".
        inertia: How long the signal lingers on a node. The random walk and diffusion also take
            `math.inf`.
        null_model: The random network to compare with: "configuration" keeps the degrees, and
            "erdos_renyi" only the total weight.
        linearised: Whether to take R to first order in τ, which holds only at early scales.
        weight: The column or edge attribute that holds the weights. True looks for one, and None or
            False ignores weights.
        negative: What negative weights mean: "signed", "drop" or "absolute". Without it, they are
            refused.

    Returns:
        A dense matrix in float64, with the nodes in the graph's order. Where a graph walk's
        propagator would exceed e^300, it is R times a positive constant.

    Examples:
        >>> import mesoscale, networkx as nx
        >>> mesoscale.r_matrix(nx.path_graph(2), tau=0, dynamics="diffusion").tolist()
        [[1.0, -1.0], [-1.0, 1.0]]
    """
    SweepSettings(null_model=null_model)
    if not isinstance(tau, numbers.Real) or not math.isfinite(tau) or tau < 0:
        raise MesoscaleError(f"tau must be a number of at least 0, not {tau!r}.")
    network = as_network(graph, weight=weight, negative=negative)
    method = _method(network, dynamics, inertia)
    if method.dynamics.discrete and not float(tau).is_integer():
        raise MesoscaleError(f"tau counts the steps of {dynamics} and must be whole, not {tau!r}.")
    require_dense_memory(network.size)
    matrices = QualityMatrices(network, method)
    [r] = matrices.energies(float(tau) / method.stretch, [method], null_model, linearised)
    return r.matrix()


def _method(network: Network, dynamics: str, inertia: float) -> Method:
    method = energy_method(dynamics_named(dynamics), inertia)
    network.kind.check([method])
    return method
