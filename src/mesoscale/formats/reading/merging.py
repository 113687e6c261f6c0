"""From a file's list of edges to an undirected graph with one weighted edge a pair."""

import math
from collections import defaultdict
from collections.abc import Callable

import networkx as nx

from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing
from mesoscale.formats.reading.phrases import counted

# For each pair, the weights listed in the direction seen first, then in the other.
Pairs = dict[tuple[str, str], tuple[list[float], list[float]]]

_OVERRIDES: dict[str, Callable[[list[float]], float]] = {
    "sum": sum,
    "mean": lambda weights: sum(weights) / len(weights),
    "max": max,
}


def build_graph(document: Document, listing: Listing) -> nx.Graph:
    pairs: Pairs = defaultdict(lambda: ([], []))
    zeros = 0
    for source, target, weight in listing.edges:
        if weight == 0:
            zeros += 1
        elif source != target and (target, source) in pairs:
            pairs[target, source][1].append(weight)
        else:
            pairs[source, target][0].append(weight)
    if all(source == target for source, target in pairs):
        detail = ", only self-loops" if pairs else " with a weight above 0" if zeros else ""
        raise document.error(f"the network has no edges{detail}.")

    weights, rule = _merge(pairs, listing.weights_from is not None, document.options.repeated)
    if not math.isfinite(2 * sum(weights)):
        raise document.error("the weights are too large to add up. Scale them down.")
    graph = nx.Graph()
    graph.add_nodes_from(listing.nodes.items())
    graph.add_weighted_edges_from(
        (*pair, weight) for pair, weight in zip(pairs, weights, strict=True)
    )

    notes = [f"Read as {listing.format}.", *document.notes]
    if listing.weights_from:
        notes.append(f"Weights come from {listing.weights_from}.")
    elif document.options.weight is False:
        notes.append("Weights are ignored, as set.")
    else:
        notes.append("The edges have no weights.")
    if zeros:
        notes.append(f"Left out {counted(zeros, 'edge')} of weight 0.")
    graph.graph["reading"] = [*notes, _describe_merge(pairs, rule), *_describe_graph(graph)]
    return graph


def _merge(pairs: Pairs, weighted: bool, override: str | None) -> tuple[list[float], str]:
    """One weight a pair, and the rule that gave it."""
    if override:
        merged = [_OVERRIDES[override](there + back) for there, back in pairs.values()]
        return merged, f"each pair has the {override} of its weights, as set"
    if not weighted:
        return [1.0] * len(pairs), "each pair counts once"
    mirrored = all(
        source == target or math.isclose(sum(there), sum(back), rel_tol=1e-9)
        for (source, target), (there, back) in pairs.items()
    )
    if not mirrored:
        return [sum(there + back) for there, back in pairs.values()], "their weights are added up"
    # Writing every edge both ways writes a self-loop twice.
    merged = [
        there[0] if source == target and there == [there[0]] * 2 else sum(there)
        for (source, target), (there, _) in pairs.items()
    ]
    return merged, "the two directions always have equal weights, so they count once"


def _describe_merge(pairs: Pairs, rule: str) -> str:
    opposite = sum(bool(back) for _, back in pairs.values())
    repeated = sum(len(there) > 1 or len(back) > 1 for there, back in pairs.values())
    found = [
        f"{counted(number, 'pair')} listed {how}"
        for number, how in [(opposite, "both ways"), (repeated, "repeatedly")]
        if number
    ]
    if not found:
        return "Edges are taken as undirected. No pair is listed twice, so none were merged."
    return f"Edges are taken as undirected, with {' and '.join(found)}: {rule}."


def _describe_graph(graph: nx.Graph) -> list[str]:
    loops = nx.number_of_selfloops(graph)
    sizes = [len(component) for component in nx.connected_components(graph)]
    size = (
        f"The network has {counted(len(graph), 'node')}, "
        f"{counted(graph.number_of_edges() - loops, 'edge')} between different nodes "
        f"and {counted(loops, 'self-loop')}."
    )
    if len(sizes) == 1:
        return [size, "It has 1 connected component."]
    return [
        size,
        f"It has {len(sizes):,} connected components: the largest with {max(sizes):,} nodes, "
        f"and {sizes.count(1):,} with a single node.",
    ]
