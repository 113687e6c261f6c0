"""Speed against peers, side by side on one thread: `python benchmarks/compare.py`."""

import os

# Before NumPy loads, and for PyGenStability's worker too.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import random
import tempfile
from collections.abc import Callable, Sequence
from typing import Any

import igraph
import numpy as np
from scipy import linalg, sparse
from timing import cpu_seconds, describe_machine

import mesoscale
from mesoscale.engines.dense.objective import Objective
from mesoscale.engines.dense.optimiser import Optimiser

RESTARTS = 10
INERTIAS = (0, 1, 2, 3, 4, 5, 10, 20, 50, 100, 200, 500, 750, 1000, 2000, 5000)
WALKS = [f"RW-{inertia}" for inertia in INERTIAS]
ALL_METHODS = ["Markov-Diff", "Markov-RW", "MultiLouvain", *WALKS]
Labels = Sequence[Sequence[int]]


def race(rounds: int, *runs: Callable[[], Any]) -> tuple[list[float], list[Any]]:
    """Each run's median CPU time and its result. They take turns, so load falls on all alike."""
    timed = [[cpu_seconds(run) for run in runs] for _ in range(rounds)]
    return np.median([[s for s, _ in row] for row in timed], 0).tolist(), [r for _, r in timed[0]]


def our_labels(adjacency: sparse.csr_array, method: str, optimiser: str = "louvain") -> Labels:
    scan = mesoscale.scan(adjacency, [method], RESTARTS, optimiser=optimiser, progress=False)
    return [scan.labels(method, index).tolist() for index in range(19)]


def mean_quality(matrices: list[np.ndarray], partitions: Labels) -> float:
    """By the plain formula, for us and for the peer alike."""
    pairs = zip(matrices, map(np.array, partitions), strict=True)
    return float(np.mean([matrix[labels[:, None] == labels].sum() for matrix, labels in pairs]))


def show(work: str, ours: float, theirs: float, target: str, quality: str = "") -> None:
    ratio = f"{theirs / ours:.1f}x faster" if theirs > ours else f"{ours / theirs:.2f}x its time"
    print(
        f"{work}\n    {ours:.3f} s against {theirs:.3f} s: {ratio} ({target}){quality}", flush=True
    )


def qualities(matrices: list[np.ndarray], ours: Labels, theirs: Labels) -> str:
    mine, peer = mean_quality(matrices, ours), mean_quality(matrices, theirs)
    return f"\n    mean quality {mine:.6f} against {peer:.6f}: {mine - peer:+.1e} (at least -1e-4)"


def against_pygenstability(adjacency: sparse.csr_array, rounds: int) -> None:
    import pygenstability

    taus = mesoscale.tau_grid(adjacency)
    with tempfile.TemporaryDirectory() as folder:
        seconds, result = cpu_seconds(
            lambda: pygenstability.run(
                sparse.csr_matrix(adjacency),
                constructor="continuous_normalized",
                scales=taus,
                n_tries=RESTARTS,
                n_workers=1,
                with_NVI=False,
                with_postprocessing=False,
                with_ttprime=False,
                with_optimal_scales=False,
                tqdm_disable=True,
                result_file=f"{folder}/results",
            )
        )
    [ours], [labels] = race(rounds, lambda: our_labels(adjacency, "Markov-RW"))
    a = adjacency.toarray()
    pi, h = a.sum(1) / a.sum(), np.eye(len(a)) - a / a.sum(1)
    matrices = [linalg.expm(-tau * h) * pi - np.outer(pi, pi) for tau in taus]
    quality = qualities(matrices, labels, result["community_id"])
    show("Markov-RW against PyGenStability", ours, seconds, "target 100x", quality)


def against_leiden(adjacency: sparse.csr_array, rounds: int) -> None:
    taus = mesoscale.tau_grid(adjacency)[1:]  # τ = 0 has no finite resolution; only we do it
    graph = igraph.Graph(
        adjacency.shape[0], np.transpose(sparse.triu(adjacency).nonzero()).tolist()
    )

    def leiden() -> Labels:
        igraph.set_random_number_generator(random.Random(0))
        best = []
        for tau in taus:
            tries = (
                graph.community_leiden("modularity", resolution=1 / tau) for _ in range(RESTARTS)
            )
            best.append(max(tries, key=lambda found: found.quality).membership)
        return best

    seconds, labels = race(
        rounds,
        leiden,
        lambda: our_labels(adjacency, "MultiLouvain"),
        lambda: our_labels(adjacency, "MultiLouvain", "leiden"),
    )
    a = adjacency.toarray() / adjacency.sum()
    matrices = [a - np.outer(a.sum(1), a.sum(1)) / tau for tau in taus]
    for place, name in ((1, "MultiLouvain"), (2, "MultiLouvain with optimiser=leiden")):
        quality = qualities(matrices, labels[place][1:], labels[0])
        show(f"{name} against igraph's Leiden", seconds[place], seconds[0], "target 3x", quality)


def against_linear_algebra(adjacency: sparse.csr_array, rounds: int) -> None:
    a = adjacency.toarray()
    root = np.sqrt(a.sum(1))
    laplacians = [np.diag(a.sum(1)) - a, np.eye(len(a)) - a / np.outer(root, root)]

    def linear_algebra() -> None:
        vectors = [np.linalg.eigh(matrix)[1] for matrix in laplacians][-1]
        for _ in range(57):
            vectors @ vectors.T

    (ours, theirs), _ = race(
        rounds, lambda: mesoscale.scan(adjacency, ALL_METHODS, progress=False), linear_algebra
    )
    show("All 19 methods against 2 eigh and 57 X @ X.T", ours, theirs, "target at most 1.8x")


def against_textbook(adjacency: sparse.csr_array, rounds: int) -> None:
    """expm for each τ and inertia, with our optimiser. Timed at one inertia: all cost the same."""
    taus, optimiser = mesoscale.tau_grid(adjacency, inertia=10), Optimiser(adjacency)

    def textbook() -> None:
        a = adjacency.toarray() + 10 * np.diag(adjacency.sum(axis=1))
        d, identity = a.sum(1), np.eye(len(a))
        h, null = identity - a / d, identity - np.outer(d, d) / d.sum() / d
        for tau in taus:
            g = linalg.expm(-tau * h)
            half = (h - null) @ (g @ g.T)
            optimiser.optimise(Objective.of_matrix(half + half.T, tau, True, 1), 0, RESTARTS)

    theirs = len(INERTIAS) * cpu_seconds(textbook)[0]
    [ours], _ = race(rounds, lambda: mesoscale.scan(adjacency, WALKS, progress=False))
    show(
        "RW at 16 inertias against expm for each τ (one inertia timed, × 16)",
        ours,
        theirs,
        "no target",
    )


ROWS = {
    "pygenstability": against_pygenstability,
    "leiden": against_leiden,
    "linear-algebra": against_linear_algebra,
    "textbook": against_textbook,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=ROWS, action="append")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    print(describe_machine())
    graph, _ = mesoscale.lfr_graph(nodes=1000, avg_degree=15, mu=0.4, seed=0)
    mesoscale.scan(graph, ["Markov-RW", "RW"], 1, optimiser="leiden", progress=False)  # compiles
    for row in options.only or ROWS:
        ROWS[row](graph, options.rounds)
