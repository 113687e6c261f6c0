"""Draws img/method.png: what τ, inertia and the null model do on a network with two levels."""

import itertools
from pathlib import Path

import matplotlib as mpl
import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from scipy.linalg import expm

import mesoscale

GROUPS, CLIQUES, SIZE = 4, 4, 5
EARLY, LATE = 6, 14  # τ indices
INERTIA = 10
SOURCE = 0
SIGNAL = mpl.colormaps["Oranges"]
Node = tuple[int, int, int]  # group, clique, member


def nested_cliques() -> nx.Graph:
    """Two edges join the cliques of a group, and one edge joins neighbouring groups."""
    graph = nx.Graph()
    graph.add_nodes_from(itertools.product(range(GROUPS), range(CLIQUES), range(SIZE)))

    def join(clique: tuple[int, int], other: tuple[int, int], edges: int) -> None:
        ends = ([(*c, m) for m in range(SIZE)] for c in (clique, other))
        pairs = itertools.product(*ends)
        graph.add_edges_from(sorted(pairs, key=lambda p: abs(place(p[0]) - place(p[1])))[:edges])

    for group in range(GROUPS):
        for clique in range(CLIQUES):
            graph.add_edges_from(
                itertools.combinations([(group, clique, m) for m in range(SIZE)], 2)
            )
        for a, b in itertools.combinations(range(CLIQUES), 2):
            join((group, a), (group, b), 2)
        join((group, (group + 1) % CLIQUES), ((group + 1) % GROUPS, group), 1)
    return graph


def place(node: Node) -> complex:
    group, clique, member = node
    turns = (group / GROUPS + 3 / 8, clique / CLIQUES + 3 / 8, member / SIZE + 1 / 4)
    return complex(np.dot([3.2, 1.4, 0.55], np.exp(2j * np.pi * np.array(turns))))


def signal(adjacency: np.ndarray, tau: float) -> np.ndarray:
    lingering = adjacency + INERTIA * np.diag(adjacency.sum(axis=0))
    return expm(-tau * (np.eye(len(adjacency)) - lingering / lingering.sum(axis=0)))[:, SOURCE]


def draw(axes: Axes, graph: nx.Graph, colours: np.ndarray, title: str) -> None:
    xy = {node: (place(node).real, place(node).imag) for node in graph}
    axes.add_collection(
        LineCollection([(xy[a], xy[b]) for a, b in graph.edges], color="#bbb", lw=0.6)
    )
    axes.scatter(*np.transpose([*xy.values()]), c=colours, s=48, ec="#444", lw=0.4, zorder=2)
    axes.set_title(title, fontsize=10.5)
    axes.set(aspect="equal")
    axes.axis("off")


def picture() -> Figure:
    graph = nested_cliques()
    rewired = nx.double_edge_swap(graph.copy(), 2000, max_tries=10**5, seed=0)
    taus = mesoscale.tau_grid(graph, inertia=INERTIA)
    method = f"RW-{INERTIA}"
    scan = mesoscale.scan(graph, [method, "RW"])

    figure = Figure(figsize=(10.2, 6.8), layout="constrained")
    top, bottom = figure.subplots(2, 3, gridspec_kw={"wspace": 0.12, "hspace": 0.06})
    spreading = [
        (graph, EARLY, "a. Early, the signal is in its clique"),
        (graph, LATE, "b. Later, it fills its group"),
        (rewired, LATE, "c. By then, the null has lost it"),
    ]
    for axes, (network, index, title) in zip(top, spreading, strict=True):
        share = signal(nx.to_numpy_array(network), taus[index])
        draw(axes, network, SIGNAL(PowerNorm(0.7, 0, 0.1)(share)), title)
        start = place(list(graph)[SOURCE])
        axes.scatter(start.real, start.imag, s=170, fc="none", ec="black", zorder=3)
    found = [
        (method, EARLY, "d. Early, with inertia"),
        (method, LATE, "e. Later, with inertia"),
        ("RW", EARLY, "f. Early, without inertia"),
    ]
    for axes, (name, index, title) in zip(bottom, found, strict=True):
        labels = np.unique(scan.labels(name, index), return_inverse=True)[1]
        count = labels.max() + 1
        colours = mpl.colormaps["tab20" if count > 10 else "tab10"](labels)
        draw(axes, graph, colours, f"{title}: {count} communities")
    return figure


if __name__ == "__main__":
    picture().savefig(Path(__file__).parents[1] / "img/method.png", dpi=130)
