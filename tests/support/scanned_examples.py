"""Small results for the writers to work on, with Louvain standing in for a scan."""

import networkx as nx
import numpy as np
import pandas as pd

from mesoscale.core.findings import Choice, Findings, Plateau
from mesoscale.core.labels import element_centric
from mesoscale.views.result import NetworkResult

ODD_NAMES = [
    "</script><script>window.injected = 1</script>",
    '<img src="x" onerror="window.injected = 1">',
    "{{ 7 * 7 }}",
    "=1+1",
    "+x",
    "-x",
    "@x",
    "-1",
    "007",
    "NA",
    "São Paulo",
    'a, "b"\nc\rd',
    "bell\x07",
    "__proto__",
]
TAUS = {
    "RW-10": np.r_[np.linspace(0, 0.9, 10), np.geomspace(1.3, 40, 9)],
    "Markov-RW": np.array([0.0, 1, 2, 4, 8]),
}


def louvain_labels(graph, tau):
    labels = np.arange(len(graph))
    if tau:
        found = nx.community.louvain_communities(graph, resolution=1 / tau, seed=0)
        for label, members in enumerate(sorted(found, key=len, reverse=True)):
            labels[list(members)] = label
    return labels


def example_findings(graph, structured, truth):
    rows = [(method, index, tau) for method in TAUS for index, tau in enumerate(TAUS[method])]
    scales = pd.DataFrame(rows, columns=["method", "tau_index", "tau"])
    labels = np.array([louvain_labels(graph, tau) for tau in scales["tau"]])
    scales["clusters"] = labels.max(axis=1) + 1
    scales["quality"] = -scales["tau"]
    scales["code_length"] = 4 + np.log((scales["tau"] + 0.1) / 0.7) ** 2 / 8
    scales["restart_agreement"] = 0.9
    best = int(scales["code_length"].idxmin())
    scales["robust"] = structured & scales.index.isin([6, 17])
    scales["recommended"] = structured & (scales.index == best)
    if truth is not None:
        scales["ec"] = [element_centric(row, truth) for row in labels]
    swept = Choice(labels[best], *rows[best], "sweep", 4.0)
    if structured:
        recommended = Choice(labels[best], *rows[best], "sweep, then polished", 3.9)
        plateaus = [
            Plateau("RW-10", index - 1, index + 1, index, scales["clusters"][index], 0.99, 0.95)
            for index in (6, 17)
        ]
    else:
        recommended = Choice(np.zeros(len(graph), int), *rows[best], "components", 4.5)
        plateaus = []
    energy = swept if structured else None
    return Findings(scales, labels, recommended, swept, energy, plateaus, 4.5, structured, "Why.")


def example_result(graph, *, structured=True, truth=None, **fields):
    graph = nx.convert_node_labels_to_integers(graph)
    defaults = {
        "name": "example",
        "nodes": [f"node {node}" for node in graph],
        "adjacency": nx.to_scipy_sparse_array(graph, dtype=float),
        "findings": example_findings(graph, structured, truth),
        "reading": ["Read as an edge list."],
        "truth": None if truth is None else [f"group {label}" for label in truth],
        "xy": None,
        "geographic": False,
        "recommended_ec": None if truth is None else 0.875,
        "provenance": {"Seed": "0"},
    }
    return NetworkResult(**defaults | fields)


def odd_result():
    """Eight cliques on a map, with a self-loop, a node with no position and awkward names."""
    graph = nx.ring_of_cliques(8, 5)
    graph.add_edge(0, 1, weight=2.5)
    graph.add_edge(2, 2, weight=3)
    xy = np.column_stack([np.linspace(-170, 170, 40), 60 * np.sin(np.arange(40))])
    xy[3] = np.nan
    return example_result(
        graph,
        truth=np.arange(40) // 5,
        name=" ".join(ODD_NAMES[:3]),
        nodes=ODD_NAMES + [f"node {node}" for node in range(len(ODD_NAMES), 40)],
        reading=ODD_NAMES[:3],
        provenance={ODD_NAMES[0]: ODD_NAMES[1]},
        xy=xy,
        geographic=True,
    )
