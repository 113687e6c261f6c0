"""The method's formulas written out plainly, and graphs to try them on."""

import networkx as nx
import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from scipy.linalg import expm

quick = settings(derandomize=True, deadline=None, max_examples=40, database=None)

OPERATORS = {
    "random_walk": lambda a, d: np.eye(len(a)) - a / d,
    "diffusion": lambda a, d: np.diag(d) - a,
    "consensus": lambda a, d: np.eye(len(a)) - a / d[:, None],
    "graph_walk": lambda a, d: -a,
    "discrete_random_walk": lambda a, d: a / d,
    "discrete_graph_walk": lambda a, d: a,
}
CONTINUOUS = [name for name in OPERATORS if not name.startswith("discrete")]


def prepared(a, inertia=0):
    a = a + np.diag((a.sum(axis=1) == 0) * a[a != 0].mean())
    return a + inertia * np.diag(a.sum(axis=1))


def operators(a, dynamics, inertia=0, null_model="configuration"):
    a = prepared(a, inertia)
    d = a.sum(axis=1)
    null = np.outer(d, d) / d.sum() if null_model == "configuration" else np.full(a.shape, a.mean())
    return OPERATORS[dynamics](a, d), OPERATORS[dynamics](null, null.sum(axis=1))


def correlations(h, tau, dynamics):
    g = expm(-tau * h) if dynamics in CONTINUOUS else np.linalg.matrix_power(h, int(tau))
    return g @ g.T


def direct_r(a, tau, dynamics, inertia=0, null_model="configuration"):
    h, null = operators(a, dynamics, inertia, null_model)
    u = correlations(h, tau, dynamics)
    if dynamics in CONTINUOUS:
        return (h - null) @ u + u @ (h - null).T
    return null @ u @ null.T - h @ u @ h.T


def inside(matrix, labels):
    return matrix[labels[:, None] == labels].sum()


def awkward_graph():
    """Weighted, with self-loops, three components and an isolated node."""
    rng = np.random.default_rng(0)
    parts = [nx.karate_club_graph(), nx.path_graph(4), nx.complete_graph(3), nx.empty_graph(1)]
    a = np.triu(nx.to_numpy_array(nx.disjoint_union_all(parts), weight=None))
    a *= rng.uniform(0.2, 3, a.shape)
    a += a.T
    a[[0, 35], [0, 35]] = [2.5, 0.7]
    return a


def nested_blocks(sizes, degrees, seed):
    """Groups in ever larger groups, and their labels from fine to coarse.

    `sizes` run from the top down, and `degrees` from inside a group to the rest of the graph.
    """
    nodes = np.arange(np.prod(sizes))
    levels = [nodes // np.prod(sizes[-depth:]) for depth in range(1, len(sizes))]
    distance = sum((labels[:, None] != labels).astype(int) for labels in levels)
    others = np.bincount(distance[0, 1:])
    drawn = (
        np.random.default_rng(seed).random(distance.shape) < np.divide(degrees, others)[distance]
    )
    return np.triu(drawn, 1) + np.triu(drawn, 1).T, *levels


@st.composite
def small_graphs(draw, most_nodes=10):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    nodes = draw(st.integers(3, most_nodes))
    a = np.triu(rng.random((nodes, nodes)) < draw(st.floats(0.15, 0.7))).astype(float)
    a[0, 1] = 1
    if draw(st.booleans()):
        a *= rng.uniform(0.1, 3, a.shape)
    return a + np.triu(a, 1).T
