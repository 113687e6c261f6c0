"""Small results for the writers to work on, with Louvain standing in for a scan."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

from mesoscale.core.findings import Choice, Findings, Level, Plateau
from mesoscale.core.labels import largest_first
from mesoscale.core.network import About, Coordinates
from mesoscale.kinds import network_of
from mesoscale.views.result import Result

ODD_NAMES = [
    "</script><script>window.injected = 1</script>",
    '<img src="x" onerror="window.injected = 1">',
    "{{ 7 * 7 }}",
    "=1+1",
    "+x",
    "-x",
    "@x",
    "x;=1+1;",
    "a\t=b",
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


def findings_of(partitions, levels):
    """Findings from a function of τ and some levels, of which the second finest is recommended."""
    rows = [(method, index, tau) for method in TAUS for index, tau in enumerate(TAUS[method])]
    scales = pd.DataFrame(rows, columns=["method", "tau_index", "tau"])
    labels = np.array([largest_first(partitions(tau)) for tau in scales["tau"]])
    scales["clusters"] = labels.max(axis=1) + 1
    scales["quality"] = -scales["tau"]
    scales["code_length"] = 4 + np.log((scales["tau"] + 0.1) / 0.7) ** 2 / 8
    scales["restart_agreement"] = np.where(scales["method"] == "RW-10", 0.9, np.nan)
    scales["robust"] = bool(levels) & scales.index.isin([6, 17])
    scales["recommended"] = bool(levels) & (scales.index == 6)
    scales["engine"] = "sparse"
    scales["quality_error"] = np.where(scales.index == 18, 0.25, 0)
    swept = Choice(labels[6], *rows[6], "sweep", 4.0)
    if not levels:
        whole = Choice(np.zeros(labels.shape[1], int), "", -1, np.nan, "components", 4.5)
        return Findings(scales, labels, whole, swept, None, [], 4.5, False, "Why.")
    best = min(1, len(levels) - 1)
    starts = [rows[6] if at == best else ("", -1, np.nan) for at in range(len(levels))]
    levels = [
        Level(largest_first(level), 0.9 - at / 10, at == best, *starts[at])
        for at, level in enumerate(levels)
    ]
    recommended = Choice(levels[best].labels, *rows[6], "sweep, then polished", 3.9)
    plateaus = [
        Plateau("RW-10", index - 1, index + 1, index, scales["clusters"][index], 0.99, 0.95)
        for index in (6, 17)
    ]
    firmness = np.where(np.arange(labels.shape[1]) % 20 == 1, 0.25, 1.0)
    return Findings(
        *(scales, labels, recommended, swept, swept, plateaus, 4.5, True, "Why."),
        levels=levels,
        firmness=firmness,
        reason="Because.",
        engine="sparse",
    )


def result_of(name, nodes, adjacency, findings, **about):
    return Result(name, network_of(sparse.csr_array(adjacency), nodes, About(**about)), findings)


def example_result(graph, *, structured=True, levels=None, name="example", nodes=None, **about):
    graph = nx.convert_node_labels_to_integers(graph)
    levels = (levels or [louvain_labels(graph, 0.6)]) if structured else []
    return result_of(
        name,
        nodes or [f"node {node}" for node in graph],
        nx.to_scipy_sparse_array(graph, dtype=float),
        findings_of(lambda tau: louvain_labels(graph, tau), levels),
        **about,
    )


def odd_result():
    """Eight cliques on a map, with a self-loop, a node with no position and awkward names."""
    graph = nx.ring_of_cliques(8, 5)
    graph.add_edge(0, 1, weight=2.5)
    graph.add_edge(2, 2, weight=3)
    xy = np.column_stack([np.linspace(-170, 170, 40), 60 * np.sin(np.arange(40))])
    xy[3] = np.nan
    return example_result(
        graph,
        levels=[np.arange(40) // 5 * 2 + (np.arange(40) % 5 > 2), *(np.arange(40) // [[5], [20]])],
        groups=[f"group {node // 5}" for node in range(40)],
        name=" ".join(ODD_NAMES[:3]),
        nodes=ODD_NAMES + [f"node {node}" for node in range(len(ODD_NAMES), 40)],
        notes=ODD_NAMES[:3],
        warnings=ODD_NAMES[1:3],
        files={ODD_NAMES[2]: ODD_NAMES[1]},
        coordinates=Coordinates(xy, geographic=True),
    )


def without_levels(result):
    """As the findings of release 1.0.0 open."""
    level = replace(
        next(level for level in result.findings.levels if level.recommended), support=np.nan
    )
    return replace(
        result, findings=replace(result.findings, levels=[level], firmness=None, reason="")
    )


def blocks_of(nodes):
    """Consecutive nodes in blocks that grow with τ."""
    return lambda tau: np.arange(nodes) // (1 + int(10 * tau))


def correlation_result():
    """The correlations of 48 series in two opposed camps of three groups, with no code lengths."""
    rng, group = np.random.default_rng(0), np.arange(48) // 8
    camps = np.where(group < 3, 1, -1)[:, None] * rng.normal(size=200)
    matrix = np.corrcoef(camps + rng.normal(size=(6, 200))[group] + rng.normal(size=(48, 200)))
    matrix = np.triu(matrix, 1) + np.triu(matrix, 1).T
    findings = findings_of(blocks_of(48), [group, group // 3])
    choices = {
        name: replace(getattr(findings, name), code_length=np.nan)
        for name in ("recommended", "best_swept", "best_energy")
    }
    scales = findings.scales.assign(code_length=np.nan)
    findings = replace(findings, scales=scales, one_module_code_length=np.nan, **choices)
    return result_of("series", range(48), sparse.csr_array(matrix), findings)


def large_result(nodes=24_000):
    """A ring that is too large for the page, with more communities than its graph of them holds."""
    ring = sparse.diags_array([1.0, 2, 3], offsets=[1, 2, nodes - 1], shape=(nodes, nodes))
    levels = [np.arange(nodes) // size for size in (4, 12, nodes // 3)]
    names = [f"node {node}" for node in range(nodes)]
    findings = findings_of(blocks_of(nodes), levels)
    return result_of("ring", names, sparse.csr_array(ring + ring.T), findings)
