"""The dense engine: each objective as a matrix, and restarts of the optimiser on it."""

from collections.abc import Iterable, Iterator, Sequence

from scipy import sparse

from mesoscale.core.memory import require_memory
from mesoscale.core.methods import Method, SweepSettings, parse_method
from mesoscale.core.partition import Partition
from mesoscale.core.seeds import derive_seed
from mesoscale.engines.dense.matrices import QualityMatrices, shared_inertia
from mesoscale.engines.dense.objective import Objective
from mesoscale.engines.dense.optimiser import Optimiser
from mesoscale.engines.interface import Scales

Task = tuple[Method, int, Objective]


def objectives(
    adjacency: sparse.csr_array,
    methods: Sequence[str],
    settings: SweepSettings,
    scales: Scales = range,
) -> Iterator[Task]:
    """Each method's objective at each τ index, in the order that shares the most work.

    An objective is valid until the next one is drawn.
    """
    require_memory(adjacency.shape[0])
    groups: dict[tuple[str, float], list[Method]] = {}
    for method in map(parse_method, methods):
        key = (method.dynamics.name, shared_inertia(method.dynamics, method.inertia))
        groups.setdefault(key, []).append(method)
    for group in groups.values():
        yield from _group_objectives(adjacency, group, settings, scales)


def optimise_all(
    adjacency: sparse.csr_array, tasks: Iterable[Task], settings: SweepSettings, graph_name: str
) -> Iterator[Partition]:
    optimiser = None
    for method, index, objective in tasks:
        optimiser = optimiser or Optimiser(adjacency)  # only once the memory check has passed
        optimum = optimiser.optimise(
            objective,
            derive_seed(settings.seed, graph_name, method.name, index),
            settings.restarts,
            settings.optimiser,
            settings.moves_anywhere(method),
        )
        tau = objective.tau
        del objective  # or its matrices would outlive the next dynamics' eigendecomposition
        yield Partition(
            method.name, index, tau, optimum.quality, optimum.restart_agreement, optimum.labels
        )


def dense_engine(
    adjacency: sparse.csr_array,
    methods: Sequence[str],
    settings: SweepSettings,
    graph_name: str,
    scales: Scales,
) -> Iterator[Partition]:
    tasks = objectives(adjacency, methods, settings, scales)
    return optimise_all(adjacency, tasks, settings, graph_name)


def _group_objectives(
    adjacency: sparse.csr_array, group: list[Method], settings: SweepSettings, scales: Scales
) -> Iterator[Task]:
    matrices = QualityMatrices(adjacency, group[0].dynamics, group[0].inertia)
    energy = [method for method in group if not method.baseline]
    grid = matrices.tau_grid(settings.steps).tolist()
    for index in scales(len(grid)):
        tau = grid[index]
        # Baselines first: R overwrites the kernel that Markov stability shares with it.
        for method in group:
            if method.baseline == "MultiLouvain":
                yield method, index, matrices.multiscale_modularity(tau)
            elif method.baseline:
                yield method, index, matrices.markov_stability(tau)
        if energy:
            leakage = matrices.leakage(tau, settings.null_model, settings.linearised)
            for method in energy:
                yield method, index, leakage.objective(method.inertia)
