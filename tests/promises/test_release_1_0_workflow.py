"""The config keys, targets, flags and paths in the manual of release 1.0.0 (commit 9c29b4b).

Frozen: if a change breaks it, mend the change. The tables' columns are pinned with the stored run.
"""

import json
from pathlib import Path

import pytest
import yaml
from release_runs import command, copy_run, outputs

pytestmark = pytest.mark.slow

EVERY_KEY = Path(__file__).with_name("every_key_1_0.yaml")
TARGETS = ["study", "toy", "ring", "benchmarks", "flights", "networks", "example", "extensions"]
NETWORK_FILES = [
    *("report.html", "communities.csv", "partitions.csv", "scales.csv", "communities.graphml"),
    *("scan.pdf", "scan.png"),
]
TABLES = [
    *("scores", "method_comparison", "toy", "ring", "reproduction", "toy_similarity"),
    *("toy_clusters", "ring_similarity", "ring_clusters", "stability_similarity"),
    *("stability_curves", "inertia_gain", "extensions/cluster_leakage", "extensions/scores/mine"),
]
FIGURES = ["fig1_toy", "fig2_stability", "fig3_inertia", "fig4_comparison", "fig5_ring"]
R_FOLDERS = [
    "sbm_symmetric/consensus/inertia0",
    "sbm_asymmetric/graph_walk/inertia0.5",
    "erdos_renyi/discrete_random_walk+erdos_renyi/inertia0",
    "ring/discrete_graph_walk/inertia1",
    "network-towns/diffusion+linearised/inertia0",
    "lfr_n1000_k10_mu0.5_r0/random_walk/inertia10",
    "sbm_n200_k8_mu0.3_s20_r4/random_walk+erdos_renyi+linearised/inertia2",
]


@pytest.fixture
def folder(tmp_path):
    return copy_run(tmp_path, "results")


def assert_recorded(given, recorded):
    if isinstance(given, dict):
        for key, value in given.items():
            assert_recorded(value, recorded[key])
    elif isinstance(given, str) and given.endswith(".csv"):
        assert given in str(recorded)  # recorded with its folder
    else:
        assert recorded == given


def test_every_config_key_is_taken_and_recorded(folder):
    files = ["--configfile", "config/quick.yaml", EVERY_KEY]
    command(folder, "results/config.yaml", "--directory", "elsewhere", *files)
    results = folder / "elsewhere/results"
    recorded = yaml.safe_load((results / "config.yaml").read_text("utf-8"))
    assert_recorded(yaml.safe_load(EVERY_KEY.read_text("utf-8")), recorded)
    assert json.loads((results / "provenance.json").read_text("utf-8"))["revision"]
    assert (folder / "elsewhere/logs").is_dir()


def test_every_target_and_path_has_its_rule(folder):
    matrices = [f"results/r_matrices/{name}/tau1.npy" for name in R_FOLDERS]
    options = ["--dry-run", "--configfile", EVERY_KEY]
    planned = outputs(command(folder, *TARGETS, *matrices, *options, config=["store_r=[]"]))
    promised = [
        *("report.html", "extensions.html", "example.csv", "config.yaml", "provenance.json"),
        *(f"tables/{name}.csv" for name in TABLES),
        *(f"figures/{name}.{ending}" for name in FIGURES for ending in ("pdf", "png", "svg")),
        *(f"networks/{name}/{file}" for name in ("short", "towns") for file in NETWORK_FILES),
        *(f"r_matrices/{name}/tau1.json" for name in R_FOLDERS),
        *("graphs/ring.npz", "graphs/network-towns.npz", "graphs/lfr_n100_k10_mu0.1_r0.npz"),
    ]
    assert not {f"results/{path}" for path in promised} - planned


def test_one_network_is_named_after_its_file_and_runs_nothing_of_the_study(folder):
    (folder / "towns.csv").rename(folder / "my towns.csv")
    planned = outputs(command(folder, "--dry-run", config=["network=my towns.csv"]))
    assert {f"results/networks/my_towns/{file}" for file in NETWORK_FILES} <= planned
    assert not [path for path in planned if path.startswith("results/tables/")]
