"""The keys and targets that release 1.1.0 (commit 6b8c231) added, and a run that it stored.

Frozen: if a change breaks it, mend the change. The run lacks its pages and figures, and its paths
are made relative.
"""

import shutil
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from release_runs import FORMAT_2, command, copy_run, outputs, read_table

pytestmark = pytest.mark.slow

RUN = FORMAT_2 / "run"
EVERY_KEY = Path(__file__).with_name("every_key_1_1.yaml")
NETWORKS = ["towns", "camps", "series"]
STUDY_TABLES = ["results/tables/scores.csv", "results/tables/method_comparison.csv"]
NETWORK_TABLES = ["communities.csv", "levels.csv", "partitions.csv", "scales.csv"]
PARTITION_COLUMNS = [
    *("graph", "method", "tau_index", "tau", "quality", "restart_agreement", "labels", "engine"),
    "quality_error",
]
LABELLED_COLUMNS = """
    nodes edges groups communities levels recommended map_equation given_count best_level
    best_swept energy_chosen energy_best baselines_chosen baselines_best leiden infomap
    leiden_given_count spectral_given_count pygenstability pygenstability_best firm_share
    firm_agreement other_agreement
"""


def arrays(path):
    with np.load(path, allow_pickle=False) as archive:
        return dict(archive)


def weighted_pairs(graph):
    return sorted(zip(map(sorted, graph["edges"].tolist()), graph["weights"], strict=True))


def swept(folder):
    """Each pair of a graph and a method, once for every file that has it."""
    files = map(arrays, folder.glob("results/partitions/*/*/[!.]*.npz"))
    return [pair for file in files for pair in {*zip(file["graph"], file["method"], strict=True)}]


@pytest.fixture
def inputs(tmp_path):
    folder = copy_run(tmp_path, "results", run=RUN)
    with zipfile.ZipFile(folder / "both.zip", "w") as archive:
        for name in ("towns.csv", "camps.csv"):
            archive.write(folder / name, name)
    (folder / "known/towns").mkdir(parents=True)
    shutil.copy(folder / "towns.csv", folder / "known/towns/edges.csv")
    shutil.copy(folder / "regions.csv", folder / "known/towns/labels.csv")
    return folder


def test_the_stored_run_gives_its_tables_again_after_an_upgrade(tmp_path):
    folder = copy_run(tmp_path, "tables", *NETWORK_TABLES, run=RUN)
    settings = ("--configfile", "settings.yaml")
    command(folder, "networks", *STUDY_TABLES, "--touch", "--until", "optimise", *settings)
    targets = [f"results/networks/{name}/scales.csv" for name in NETWORKS]
    made = outputs(command(folder, *STUDY_TABLES, *targets, *settings))

    patterns = ("results/graphs/*.npz", "results/partitions/*/*/*.npz")
    kept = {path.relative_to(RUN).as_posix() for each in patterns for path in RUN.glob(each)}
    assert len(kept) == 9 and made >= {*STUDY_TABLES, *targets} and not made & kept
    assert all((folder / path).read_bytes() == (RUN / path).read_bytes() for path in kept)
    # A later release may add a file, for methods that it now tries as well.
    now = swept(folder)
    assert all(now.count(pair) == 1 for pair in swept(RUN))

    for table in STUDY_TABLES:
        then, now = read_table(RUN / table), read_table(folder / table)
        pd.testing.assert_frame_equal(now.iloc[:, : then.shape[1]], then, obj=table)
    for name in NETWORKS:
        assert_same_scan(RUN / "results/networks" / name, folder / "results/networks" / name)


def assert_same_scan(stored, written):
    then, now = (read_table(top / "partitions.csv") for top in (stored, written))
    pd.testing.assert_frame_equal(now[then.columns], then, obj=stored.name)
    for table in ("communities.csv", "levels.csv"):
        assert read_table(written / table)["node"].tolist() == then["node"].tolist()
    then, now = (read_table(top / "scales.csv") for top in (stored, written))
    assert list(now)[: then.shape[1]] == list(then)
    # Which rows are marked is for the current release to choose.
    measured = then.columns.drop(["robust", "recommended"])
    now = now[now["method"].isin(then["method"])].reset_index(drop=True)
    pd.testing.assert_frame_equal(now[measured], then[measured], check_dtype=False, obj=stored.name)


def test_the_recorded_settings_still_work_as_a_config_file(inputs):
    shutil.copy(RUN / "results/config.yaml", inputs / "recorded.yaml")
    planned = outputs(command(inputs, "--dry-run", "--configfile", "recorded.yaml"))
    files = [f"results/networks/{name}/{table}" for name in NETWORKS for table in NETWORK_TABLES]
    assert planned >= set(files)


def test_the_new_keys_take_effect_and_the_files_have_their_arrays(inputs):
    sbm, tables = "sbm_n100_k10_mu0.1_s25_r0", "results/networks/{}/levels.csv"
    graphs = [f"results/graphs/{name}.npz" for name in (sbm, "network-dropped", "network-packed")]
    targets = ["results/config.yaml", *graphs, *map(tables.format, ("towns", "camps"))]
    command(inputs, *targets, "--configfile", EVERY_KEY, config=["restarts=2"])
    results = inputs / "results"

    recorded = yaml.safe_load((results / "config.yaml").read_text("utf-8"))
    assert [recorded[key] for key in ("engine", "choose")] == ["sparse", "map_equation"]
    assert recorded["labelled"]["pygenstability_nodes"] == 0
    for name, engine, count in (("towns", "sparse", 2), ("camps", "dense", 4)):
        scales = read_table(results / f"networks/{name}/scales.csv")
        assert set(scales["method"]) == {"RW-inf", "Diff-inf"} and set(scales["engine"]) == {engine}
        found = read_table(results / f"networks/{name}/communities.csv")
        assert found["community"].nunique() == count
        files = [*map(arrays, results.glob(f"partitions/network-{name}/*/[!.]*.npz"))]
        assert sum(len(file["labels"]) for file in files) == len(scales)
        for file in files:
            assert {"kind", "format_version"} <= set(file)
            assert {len(file[column]) for column in PARTITION_COLUMNS} == {len(file["labels"])}
            assert file["labels"].shape[1] == len(found) and set(file["engine"]) == {engine}

    for name in (sbm, "network-towns", "network-camps"):
        then, now = (arrays(top / f"results/graphs/{name}.npz") for top in (RUN, inputs))
        assert {"kind", "format_version"} <= set(now)
        assert weighted_pairs(now) == weighted_pairs(then)
        for key in ("nodes", "planted") if name == sbm else ("nodes",):
            np.testing.assert_array_equal(now[key], then[key])
    signed = arrays(results / "graphs/network-camps.npz")["weights"]
    for name, weights in (("dropped", signed[signed > 0]), ("packed", abs(signed))):
        assert sorted(arrays(results / f"graphs/network-{name}.npz")["weights"]) == sorted(weights)


def test_the_target_labelled(inputs):
    options, table = ["--configfile", EVERY_KEY], "results/tables/labelled.csv"
    planned = outputs(command(inputs, "labelled", "--dry-run", *options))
    assert planned >= {table, "results/figures/labelled.pdf", "results/figures/labelled.png"}
    command(inputs, table, *options, config=["restarts=1"])
    scores = read_table(inputs / table)
    assert set(LABELLED_COLUMNS.split()) <= set(scores) and len(scores) == 2
    assert scores.loc[0, ["nodes", "edges", "groups"]].tolist() == [24, 71, 4]
    assert scores.loc[0, "best_swept"] == pytest.approx(1)
