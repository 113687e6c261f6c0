"""Finding communities: a whole scan, or only its answer."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from mesoscale.api.scan import Scan
from mesoscale.choosing.chooser import check_choice
from mesoscale.core.findings import Level
from mesoscale.core.network import Network
from mesoscale.core.progress import progress_bar
from mesoscale.core.settings import DEFAULT_STEPS, Request, SweepSettings
from mesoscale.dynamics.names import DEFAULT_METHODS, RULES
from mesoscale.formats.inputs import as_network


def scan(
    graph: Any,
    methods: Sequence[str] | None = None,
    restarts: int = 10,
    seed: int = 0,
    *,
    null_model: str = "configuration",
    linearised: bool = False,
    optimiser: str = "louvain",
    moves: str = "auto",
    steps: Sequence[int] = DEFAULT_STEPS,
    engine: str = "auto",
    threads: int | None = None,
    progress: bool | None = None,
    weight: str | int | bool | None = True,
    negative: str | None = None,
) -> Scan:
    """Find the best partition of each method at each of its scales.

    Use this to plot, report or save a result. If only the answer is wanted, `communities` and
    `levels` are faster.

    Args:
        graph: The network: a file's path, a networkx or igraph graph, a matrix, a DataFrame or list
            of edges, or an AnnData.
        methods: The methods to scan, each a baseline or a dynamics with an inertia, such as
            ["Markov-RW", "RW-10", "Diff-inf"]. By default they are the three baselines, RW at the
            inertias 0, 2, 10, 100 and inf, and Diff at 10 and inf. A signed network does without
            the Markov baselines. The answer is chosen from all the methods that you name, and
            otherwise from those that suit the rule of choice.
        restarts: How often the optimiser runs at each scale. The best run is kept. The sparse
            engine runs less often on a large problem, down to once.
        seed: The seed of all random choices. The same seed gives the same result.
        null_model: The random network to compare with: "configuration" keeps the degrees, and
            "erdos_renyi" only the total weight.
        linearised: Whether to take R to first order in τ, which holds only at early scales.
        optimiser: The search: "louvain", "leiden" or "moves_only".
        moves: Where the optimiser may move a node: to its "neighbours" or to "any" community.
            "auto" picks what the method needs.
        steps: The scales of discrete dynamics, as numbers of steps.
        engine: "dense" is exact and needs memory for every pair of nodes, while "sparse" grows with
            the edges. "auto" picks by the size of the network.
        threads: The number of threads. By default it is OMP_NUM_THREADS, or else the number of
            cores up to 8.
        progress: Whether to show a progress bar. By default, long work shows one in a terminal or
            notebook.
        weight: The column or edge attribute that holds the weights. True looks for one, and None or
            False ignores weights.
        negative: What negative weights mean: "signed", "drop" or "absolute". Without it, they are
            refused.

    Returns:
        A `Scan`, which holds every partition and chooses the levels among them.

    Examples:
        >>> import mesoscale, networkx as nx
        >>> result = mesoscale.scan(nx.ring_of_cliques(30, 5), methods=["RW-10"])
        >>> len(set(result.labels("RW-10", 5)))
        30
    """
    settings = SweepSettings(
        restarts, seed, null_model, linearised, optimiser, moves, tuple(steps), engine
    )
    network = as_network(graph, weight=weight, negative=negative, to_store=True)
    request = Request(*_methods(methods, DEFAULT_METHODS), settings)
    with progress_bar("Scanning", progress) as show:
        return Scan(network, request, threads=threads, progress=show)


def communities(
    graph: Any,
    methods: Sequence[str] | None = None,
    restarts: int = 10,
    seed: int = 0,
    *,
    clusters: int | None = None,
    choose: str = "auto",
    engine: str = "auto",
    threads: int | None = None,
    progress: bool | None = None,
    weight: str | int | bool | None = True,
    negative: str | None = None,
) -> list[set[Hashable]]:
    """Find the communities of a network, at a scale that is chosen for you.

    Args:
        graph: The network: a file's path, a networkx or igraph graph, a matrix, a DataFrame or list
            of edges, or an AnnData.
        methods: The methods to choose from, such as ["RW-10", "Diff-inf"]. By default they are
            those that suit `choose`.
        restarts: How often the optimiser runs at each scale. The best run is kept. The sparse
            engine runs less often on a large problem, down to once.
        seed: The seed of all random choices. The same seed gives the same result.
        clusters: Ask for exactly this many communities.
        choose: The rule that recommends a level: "auto", or "map_equation" for the partition with
            the shortest code.
        engine: "dense" is exact and needs memory for every pair of nodes, while "sparse" grows with
            the edges. "auto" picks by the size of the network.
        threads: The number of threads. By default it is OMP_NUM_THREADS, or else the number of
            cores up to 8.
        progress: Whether to show a progress bar. By default, long work shows one in a terminal or
            notebook.
        weight: The column or edge attribute that holds the weights. True looks for one, and None or
            False ignores weights.
        negative: What negative weights mean: "signed", "drop" or "absolute". Without it, they are
            refused.

    Returns:
        A set of nodes for each community, largest first. A network with no community structure
        comes back as its connected components, unless `clusters` is given.

    Examples:
        >>> import mesoscale, networkx as nx
        >>> graph = nx.ring_of_cliques(4, 6)
        >>> [len(group) for group in mesoscale.communities(graph)]
        [6, 6, 6, 6]
        >>> len(mesoscale.communities(graph, clusters=2))
        2
    """
    settings = SweepSettings(restarts, seed, engine=engine)
    network = as_network(graph, weight=weight, negative=negative)
    with _lazy_scan(network, methods, settings, choose, clusters, threads, progress) as lazy:
        return lazy.communities()


def levels(
    graph: Any,
    *,
    methods: Sequence[str] | None = None,
    restarts: int = 10,
    seed: int = 0,
    choose: str = "auto",
    engine: str = "auto",
    threads: int | None = None,
    progress: bool | None = None,
    weight: str | int | bool | None = True,
    negative: str | None = None,
) -> list[Level]:
    """Find the few partitions that describe a network, from fine to coarse.

    Args:
        graph: The network: a file's path, a networkx or igraph graph, a matrix, a DataFrame or list
            of edges, or an AnnData.
        methods: The methods to choose from, such as ["RW-10", "Diff-inf"]. By default they are
            those that suit `choose`.
        restarts: How often the optimiser runs at each scale. The best run is kept. The sparse
            engine runs less often on a large problem, down to once.
        seed: The seed of all random choices. The same seed gives the same result.
        choose: The rule that recommends a level: "auto", or "map_equation" for the partition with
            the shortest code.
        engine: "dense" is exact and needs memory for every pair of nodes, while "sparse" grows with
            the edges. "auto" picks by the size of the network.
        threads: The number of threads. By default it is OMP_NUM_THREADS, or else the number of
            cores up to 8.
        progress: Whether to show a progress bar. By default, long work shows one in a terminal or
            notebook.
        weight: The column or edge attribute that holds the weights. True looks for one, and None or
            False ignores weights.
        negative: What negative weights mean: "signed", "drop" or "absolute". Without it, they are
            refused.

    Returns:
        At most five levels, of which one is recommended. Each has `labels`, `clusters`,
        `communities()`, `support` and `recommended`. A network with no community structure has
        none.

    Examples:
        >>> import mesoscale, networkx as nx
        >>> [level.clusters for level in mesoscale.levels(nx.ring_of_cliques(4, 6))]
        [4]
    """
    settings = SweepSettings(restarts, seed, engine=engine)
    network = as_network(graph, weight=weight, negative=negative)
    with _lazy_scan(network, methods, settings, choose, None, threads, progress) as lazy:
        return lazy.levels()


@contextmanager
def _lazy_scan(
    network: Network,
    methods: Sequence[str] | None,
    settings: SweepSettings,
    choose: str,
    clusters: int | None,
    threads: int | None,
    progress: bool | None,
) -> Iterator[Scan]:
    check_choice(network, choose, clusters)
    request = Request(*_methods(methods, RULES[choose]), settings, choose, clusters)
    with progress_bar("Scanning", progress) as show:
        yield Scan(network, request, threads=threads, progress=show, lazy=True)


def _methods(given: Sequence[str] | None, default: Sequence[str]) -> tuple[list[str], bool]:
    """The methods, and whether the user named them."""
    if given is None:
        return list(default), False
    return [given] if isinstance(given, str) else list(given), True
