"""Finding communities: a whole scan, or only its answer."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from scipy import sparse

from mesoscale.api.scan import Scan
from mesoscale.choosing.analysis import Analysis, check_request, methods_needed
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.findings import Level, as_sets
from mesoscale.core.methods import DEFAULT_METHODS, DEFAULT_STEPS, SweepSettings, ordered_methods
from mesoscale.core.parallel import thread_count
from mesoscale.core.progress import progress_bar
from mesoscale.engines.interface import Job
from mesoscale.engines.sweep import Engines, sweep
from mesoscale.formats.objects import as_network


def scan(
    graph: Any,
    methods: Sequence[str] = DEFAULT_METHODS,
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
    """Optimise each method at each of its scales.

    A long scan shows a progress bar in a terminal or notebook; `progress` forces it on or off.

    >>> import networkx as nx
    >>> result = scan(nx.ring_of_cliques(30, 5), methods=["RW-10"])
    >>> len(set(result.labels("RW-10", 5)))
    30
    """
    settings = SweepSettings(
        restarts, seed, null_model, linearised, optimiser, moves, tuple(steps), engine
    )
    network = as_network(graph, weight=weight, negative=negative)
    names, count = _names(methods), thread_count(threads)
    with progress_bar("Scanning", len(names), progress) as advance:
        job = Job(network.adjacency, settings, threads=count, advance=advance)
        partitions = list(sweep(job, names))
    return Scan(network, partitions, settings, count)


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
    """The communities at a scale chosen without labels, largest first.

    A network with no structure comes back as its connected components.

    >>> import networkx as nx
    >>> [len(group) for group in communities(nx.ring_of_cliques(4, 6))]
    [6, 6, 6, 6]
    """
    settings = SweepSettings(restarts, seed, engine=engine)
    network = as_network(graph, weight=weight, negative=negative)
    check_request(network.adjacency, choose, clusters)
    with _analysis(network.adjacency, methods, choose, settings, threads, progress) as analysis:
        return as_sets(analysis.recommended(choose, clusters).labels, network.nodes)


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
    """At most five partitions from fine to coarse, of which one is recommended.

    A network with no structure has none.

    >>> import networkx as nx
    >>> [level.clusters for level in levels(nx.ring_of_cliques(4, 6))]
    [4]
    """
    settings = SweepSettings(restarts, seed, engine=engine)
    network = as_network(graph, weight=weight, negative=negative)
    check_request(network.adjacency, choose, None)
    with _analysis(network.adjacency, methods, choose, settings, threads, progress) as analysis:
        return [replace(level, nodes=network.nodes) for level in analysis.levels(choose)]


@contextmanager
def _analysis(
    adjacency: sparse.csr_array,
    methods: Sequence[str] | None,
    choose: str,
    settings: SweepSettings,
    threads: int | None,
    progress: bool | None,
) -> Iterator[Analysis]:
    """One that optimises only the scales that it looks at."""
    names = _names(methods_needed(choose) if methods is None else methods)
    with progress_bar("Scanning", len(names), progress) as advance:
        job = Job(adjacency, settings, threads=thread_count(threads), scored=False, advance=advance)
        engines = Engines(job, names)
        yield Analysis(adjacency, engines, settings, engines.threads)


def _names(methods: Sequence[str]) -> list[str]:
    names = ordered_methods([methods] if isinstance(methods, str) else methods)
    if not names:
        raise MesoscaleError("methods is empty; name at least one, such as RW-10.")
    return names
