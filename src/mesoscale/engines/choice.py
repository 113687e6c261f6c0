"""Which engine runs a method, and whether it fits the memory."""

from collections.abc import Sequence

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.memory import available_bytes, dense_bytes, most_dense_nodes, sparse_bytes
from mesoscale.core.methods import Method
from mesoscale.core.settings import SweepSettings

# `auto` is dense up to this many nodes, where a method takes a few seconds; and wherever so large
# a share of the pairs are edges that nothing is saved by leaving the others out.
CHEAP_NODES, FULL_SHARE = 1500, 0.2


def engine_for(method: Method, settings: SweepSettings, nodes: int, entries: int) -> str:
    need = only_dense(method, settings)
    if settings.engine == "sparse" and need:
        raise MesoscaleError(
            f"The sparse engine does not have {need}. Set engine to dense or auto."
        )
    if settings.engine != "auto":
        return settings.engine
    cheap = nodes <= CHEAP_NODES or entries >= FULL_SHARE * nodes**2
    return "dense" if need or cheap else "sparse"


def only_dense(method: Method, settings: SweepSettings) -> str:
    """What the method needs that the sparse engine lacks, if anything."""
    if not method.dynamics.is_walk:
        return f"the {method.dynamics.name} dynamics"
    if settings.optimiser == "moves_only" or settings.moves == "any":
        return "moves to any cluster"
    if not method.baseline and settings.linearised:
        return "the linearised R"
    if not method.baseline and settings.null_model != "configuration":
        return f"the {settings.null_model} null model"
    return ""


def bytes_needed(
    methods: Sequence[Method], settings: SweepSettings, nodes: int, entries: int, threads: int
) -> int:
    """An upper bound for a sweep that keeps its partitions."""
    engines = {engine_for(method, settings, nodes, entries) for method in methods}
    working = {
        "dense": dense_bytes(nodes, entries),
        "sparse": sparse_bytes(nodes, entries, threads),
    }
    labels = 4 * nodes * sum(map(settings.scale_count, methods))
    return max((working[engine] for engine in engines), default=0) + labels


def threads_that_fit(
    methods: Sequence[Method], settings: SweepSettings, nodes: int, entries: int, threads: int
) -> int:
    """At most `threads`. Refuses a network that does not fit even on one."""
    available = available_bytes()
    for count in range(threads, 0, -1):
        if (needed := bytes_needed(methods, settings, nodes, entries, count)) <= available:
            return count
    dense = [m for m in methods if engine_for(m, settings, nodes, entries) == "dense"]
    needs = [need for method in dense if (need := only_dense(method, settings))]
    remedy = "Use a larger machine, fewer methods or a part of the network."
    if dense:
        largest = most_dense_nodes(available)
        remedy = f"That is enough for the dense engine on about {largest:,} nodes. " + (
            f"Only the dense engine has {needs[0]}: do without, or use a larger machine."
            if needs
            else "Set engine to sparse."
        )
    raise MesoscaleError(
        f"A network of {nodes:,} nodes and {entries // 2:,} edges needs {needed / 1e9:,.1f} GB of "
        f"memory, and {available / 1e9:,.1f} GB is available. {remedy}"
    )
