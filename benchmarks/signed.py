"""Signs and correlations: `python benchmarks/signed.py [peers] [noise] [sparse]`."""

import os

# Before NumPy loads, and for PyGenStability's worker too.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import tempfile
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
import signed_examples as signed
from scipy import sparse
from timing import cpu_seconds, describe_machine

import mesoscale
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import parse_method
from mesoscale.engines.dense.engine import objectives, optimise_all
from mesoscale.engines.interface import Job
from mesoscale.engines.sparse.constants import SIGNED_BUDGET
from mesoscale.engines.sparse.engine import SparseEngine
from mesoscale.kinds import network_of

NODES, GROUPS, RESTARTS, SCALES = 200, 4, 3, 16
NOISE_SERIES, NOISE_DRAWS = 60, 20
# The sparse engine's budgets are cut by this, so that it treats 1,000 nodes as it would 30,000.
STARVED = 30
# A finder's own choice, which may be several partitions, and all the partitions that it saw.
Found = tuple[list[np.ndarray], list[np.ndarray]]


def cases(seed: int) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    for flipped in (0.1, 0.2, 0.25):
        adjacency, planted = signed.signed_groups(seed, NODES, GROUPS, flipped=flipped)
        yield f"network, {flipped:.0%} flipped", adjacency.toarray(), planted
    planted = signed.blocks(NODES, GROUPS)
    for steps in (100, 50):
        series = signed.factor_series(seed, [(planted, 0.4)], steps, spread=0.3)
        yield f"4 factors, {steps:3} steps", signed.correlation(series), planted
    # Fifteen groups of 4 to 24 series, under a factor that all share.
    planted = (16 * np.sqrt(np.arange(NODES) / NODES + 1e-9)).astype(int).clip(1)
    for steps in (400, 100):
        series = signed.factor_series(seed, [(0 * planted, 0.4), (planted, 0.6)], steps, spread=0.3)
        yield f"market and 15 factors, {steps:3} steps", signed.correlation(series), planted


def ours(matrix: np.ndarray, seed: int) -> Found:
    methods = ["RW-inf", "Diff-inf"]
    scan = mesoscale.scan(matrix, methods, RESTARTS, seed, negative="signed", threads=1)
    community = {node: n for n, members in enumerate(scan.communities()) for node in members}
    labels = np.array([community[node] for node in scan.nodes])
    rows = zip(scan.table["method"], scan.table["tau_index"], strict=True)
    return [labels], [scan.labels(*row) for row in rows]


def leiden(matrix: np.ndarray, seed: int) -> Found:
    """Signed modularity, as leidenalg's manual has it: a layer for each sign."""
    import igraph
    import leidenalg

    links = matrix - np.diag(matrix.diagonal())
    graphs = [igraph.Graph.Weighted_Adjacency((s * links).clip(0), "upper") for s in (1, -1)]
    tries = []
    for restart in range(RESTARTS):
        optimiser = leidenalg.Optimiser()
        optimiser.set_rng_seed(RESTARTS * seed + restart)
        optimiser.consider_comms = leidenalg.ALL_COMMS
        parts = [leidenalg.RBConfigurationVertexPartition(g, weights="weight") for g in graphs]
        optimiser.optimise_partition_multiplex(parts, layer_weights=[1, -1])
        tries.append((parts[0].quality() - parts[1].quality(), parts[0].membership))
    best = [np.array(max(tries)[1])]
    return best, best


def stability(constructor: str, matrix: np.ndarray, seed: int) -> Found:
    import pygenstability

    links = matrix - np.diag(matrix.diagonal())
    degree = np.abs(links).sum(axis=1).mean()
    # The default range of scales does not follow the degrees. These span the planted level.
    low, high = (0.1, 10) if constructor == "signed_modularity" else (0.1 / degree, 30 / degree)
    with tempfile.TemporaryDirectory() as folder:
        result = pygenstability.run(
            sparse.csr_matrix(links),
            constructor=constructor,
            scales=np.geomspace(low, high, SCALES),
            n_tries=RESTARTS,
            n_NVI=RESTARTS,
            n_workers=1,
            tqdm_disable=True,
            result_file=f"{folder}/results",
        )
    found = [np.asarray(labels) for labels in result["community_id"]]
    return [found[index] for index in result["selected_partitions"]], found


def peers(draws: int) -> None:
    finders: dict[str, Callable[[np.ndarray, int], Found]] = {
        "mesoscale": ours,
        "Leiden": leiden,
        "PGS modularity": partial(stability, "signed_modularity"),
        "PGS combinatorial": partial(stability, "signed_combinatorial"),
    }
    for _, matrix, _ in list(cases(draws))[2:4]:
        ours(matrix, 0)  # compiles
    rows = []
    for seed in range(draws):
        for case, matrix, planted in cases(seed):
            for name, finder in finders.items():
                seconds, (chosen, seen) = cpu_seconds(partial(finder, matrix, seed))
                scores = [
                    max(mesoscale.element_centric(labels, planted) for labels in found)
                    for found in (chosen or [0 * planted], seen)
                ]
                rows.append((case, name, *scores, seconds))
    table = pd.DataFrame(rows, columns=["case", "finder", "own choice", "best scale", "seconds"])
    for column in table.columns[2:]:
        means = table.pivot_table(column, "case", "finder", sort=False)
        print(f"\n{column}\n{means.round(2).to_string()}", flush=True)


def noise() -> None:
    print(f"\nOf {NOISE_DRAWS} matrices without groups, those said to have structure")
    for name, draw in signed.NOISES.items():
        generators = (np.random.default_rng([1, seed]) for seed in range(NOISE_DRAWS))
        matrices = [signed.correlation(draw(rng, NOISE_SERIES)) for rng in generators]
        # The verdict does not depend on the sweep, so the least sweep will do.
        find = partial(mesoscale.levels, methods=["MultiLouvain"], restarts=1, threads=1)
        counts = {
            negative: sum(bool(find(matrix, negative=negative)) for matrix in matrices)
            for negative in ("signed", "drop", "absolute")
        }
        print(f"{name:25}{counts}", flush=True)


def sparse_against_dense() -> None:
    print("\nRW-inf: the sparse engine's share of the dense engine's gain over singletons")
    cut = ("free_work", "usual_work", "most_work", "jumps")
    starved = SIGNED_BUDGET._replace(**{own: getattr(SIGNED_BUDGET, own) / STARVED for own in cut})
    walkers = starved._replace(free_work=0, usual_work=0, passes=0, most_jumps=100)
    for example in (signed.signed_groups, signed.signed_communities):
        settings = SweepSettings(engine="sparse")
        job = Job(
            network_of(example(0, 1000)[0]),
            settings,
            indices=lambda n: range(n - 1, 4, -2),
            scored=False,
        )
        found = {
            name: SparseEngine(job, budget).by_scale([parse_method("RW-inf")])[0]
            for name, budget in {"as it is": starved, "walkers alone": walkers}.items()
        }
        shares = {}
        for task in objectives(job, [parse_method("RW-inf")]):
            r, [dense] = task[2].matrix(), optimise_all(job, [task])
            shares[f"{dense.tau:.2g}"] = {
                name: _gain(r, own[task[1]].labels) / _gain(r, dense.labels)
                for name, own in found.items()
            }
        print(f"{example.__name__}, by τ\n{pd.DataFrame(shares).round(2).to_string()}", flush=True)


def _gain(r: np.ndarray, labels: np.ndarray) -> float:
    return float(r[labels[:, None] == labels].sum() - np.trace(r))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["peers", "noise", "sparse"])
    parser.add_argument("--draws", type=int, default=3)
    arguments = parser.parse_args()
    print(describe_machine())
    parts: dict[str, Callable[[], None]] = {
        "peers": partial(peers, arguments.draws),
        "noise": noise,
        "sparse": sparse_against_dense,
    }
    for part in arguments.parts:
        parts[part]()
