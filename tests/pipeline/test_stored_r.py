"""R as a file."""

import numpy as np
from workflow_runs import RING, SCORES

import mesoscale
from mesoscale.formats.stored.networks import load_network
from mesoscale.formats.stored.partitions import load_partitions

LFR_SET = "lfr_n200_k10_mu0.5"


def labels(study, pattern):
    return {
        (graph, partition.method, partition.tau_index): partition.labels.tolist()
        for path in study.folder.glob(f"results/partitions/{pattern}/*.npz")
        for graph, partitions in load_partitions(path).items()
        for partition in partitions
    }


def test_stored_and_built_r_give_identical_partitions(fresh, reference):
    """The reverse of the defaults: the ring's R stays in memory and a benchmark's is stored."""
    grid = {"families": ["lfr"], "mus": [0.5], "realizations": 1}
    settings = {"store_r": ["benchmarks"], "inertia": [10], "benchmarks": grid}
    run = fresh.run(RING, SCORES, settings=settings)
    assert {path.split("/")[0] for path in run.written_in("r_matrices/")} == {f"{LFR_SET}_r0"}
    for pattern, count in (("ring/ring", 5 * 19), (f"benchmarks/{LFR_SET}", 4 * 19)):
        found = labels(fresh, pattern)
        assert len(found) == count
        assert found.items() <= labels(reference, pattern).items()


def test_one_r_is_made_when_asked_for_by_path(fresh):
    graph = "sbm_n100_k8_mu0.2_s25_r7"  # on no grid
    path = f"results/r_matrices/{graph}/diffusion/inertia2.5/tau4.npy"
    assert fresh.run(path).jobs == {"build_sbm": 1, "r_matrix": 1}
    adjacency = load_network(fresh.folder / f"results/graphs/{graph}.npz").adjacency
    tau = mesoscale.tau_grid(adjacency, dynamics="diffusion", inertia=2.5)[4]
    expected = mesoscale.r_matrix(adjacency, tau=tau, dynamics="diffusion", inertia=2.5)
    error = np.abs(np.load(fresh.folder / path) - expected).max()
    assert error <= 1e-9 * np.abs(expected).max()
