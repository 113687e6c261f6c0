"""`communities` beside its peers on large networks. It needs a quiet machine with two cores.

`python benchmarks/large.py lfr-100000-15-0.4 com-dblp --folder FOLDER --release cora`
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import igraph
import infomap
import networkit
import numpy as np
from command import CHECKOUT, export_release
from networks import load
from scipy import sparse
from timing import cpu_seconds, describe_machine

import mesoscale

RESOLUTIONS = 19
# The first call, on a part of the network, loads the compiled code.
ONE_CALL = """
import sys, time, mesoscale
from scipy import sparse
adjacency = sparse.load_npz(sys.argv[1])
mesoscale.communities(mesoscale.lfr_graph(1600)[0], ["RW-10"], restarts=1)
start = time.perf_counter()
mesoscale.communities(adjacency)
print(time.perf_counter() - start)
"""


def as_labels(groups: Iterable[set[Any]], nodes: int) -> np.ndarray:
    labels = np.empty(nodes, int)
    for number, group in enumerate(groups):
        labels[list(group)] = number
    return labels


def by_leiden(edges: np.ndarray, nodes: int) -> list[tuple[float, list[int]]]:
    """From modularity itself to the resolution of communities of about ten nodes."""
    random.seed(0)
    graph = igraph.Graph(n=nodes, edges=edges)

    def run(resolution: float) -> tuple[float, list[int]]:
        options = {"resolution": resolution, "n_iterations": 2}
        return cpu_seconds(lambda: graph.community_leiden("modularity", **options).membership)

    return [run(resolution) for resolution in np.geomspace(1, nodes / 10, RESOLUTIONS)]


def by_infomap(edges: np.ndarray, nodes: int) -> tuple[float, list[int]]:
    network = infomap.Network()
    network.add_links(edges)
    seconds, result = cpu_seconds(
        lambda: infomap.run(network, two_level=True, num_trials=1, seed=1)
    )
    modules = result.modules()
    return seconds, [modules[node] for node in range(nodes)]


def by_plm(edges: np.ndarray, nodes: int) -> tuple[float, list[int]]:
    networkit.setNumberOfThreads(1)
    graph = networkit.GraphFromCoo(tuple(np.ascontiguousarray(edges.T, np.uint64)), n=nodes)
    return cpu_seconds(lambda: networkit.community.PLM(graph).run().getPartition().getVector())


def on_two_threads(adjacency: sparse.csr_array) -> None:
    seconds, results = [], []
    for threads in (1, 2):
        start = time.perf_counter()
        results.append(mesoscale.communities(adjacency, threads=threads, progress=False))
        seconds.append(time.perf_counter() - start)
    same = "the same result" if results[0] == results[1] else "ANOTHER RESULT"
    print(
        f"  on the clock: {seconds[0]:.1f} s on one thread and {seconds[1]:.1f} s on two, "
        f"{seconds[0] / seconds[1]:.2f} times as fast, with {same}",
        flush=True,
    )


def against_peers(adjacency: sparse.csr_array, planted: np.ndarray | None) -> None:
    """In processor time, on one thread."""
    nodes, edges = adjacency.shape[0], np.column_stack(sparse.triu(adjacency).nonzero())

    def show(who: str, seconds: float, labels: Any) -> None:
        score = "" if planted is None else f", EC {mesoscale.element_centric(planted, labels):.4f}"
        print(f"  {who}: {seconds:.1f} s, {len(set(labels)):,} clusters{score}", flush=True)

    ours, found = cpu_seconds(lambda: mesoscale.communities(adjacency, threads=1, progress=False))
    show("communities", ours, as_labels(found, nodes))
    show("NetworKit's PLM", *by_plm(edges, nodes))
    show("Infomap", *by_infomap(edges, nodes))
    runs = by_leiden(edges, nodes)
    show("Leiden on modularity", *runs[0])
    total = sum(seconds for seconds, _ in runs)
    print(f"  Leiden at {RESOLUTIONS} resolutions: {total:.1f} s; we take {ours / total:.2f} of it")
    if planted is not None:
        best = max(mesoscale.element_centric(planted, labels) for _, labels in runs)
        print(f"  the best of those, chosen with the labels: EC {best:.4f}", flush=True)


def against_release(name: str, adjacency: sparse.csr_array) -> None:
    with tempfile.TemporaryDirectory() as folder:
        sparse.save_npz(graph := Path(folder, "graph.npz"), adjacency)

        def seconds(checkout: Path) -> float:
            environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
            command = [sys.executable, "-c", ONE_CALL, str(graph)]
            return float(subprocess.check_output(command, env=environment))

        now, then = seconds(CHECKOUT), seconds(export_release(Path(folder)))
    print(f"{name}: {now:.2f} s, and {then:.1f} s in release 1.0.0: {then / now:.1f} times as fast")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="*")
    parser.add_argument("--folder", type=Path)
    parser.add_argument("--only", choices=["threads", "peers"])
    parser.add_argument("--release", nargs="*", default=[], help="to time against release 1.0.0")
    arguments = parser.parse_args()
    print(describe_machine())
    mesoscale.communities(mesoscale.lfr_graph(20_000, 15, 0.4)[0])  # loads the compiled code
    for network_name in arguments.release:
        against_release(network_name, load(network_name, arguments.folder)[0])
    for network_name in arguments.networks:
        graph, truth = load(network_name, arguments.folder)
        print(f"{network_name}: {graph.shape[0]:,} nodes, {graph.nnz // 2:,} edges", flush=True)
        if arguments.only != "peers":
            on_two_threads(graph)
        if arguments.only != "threads":
            against_peers(graph, truth)
