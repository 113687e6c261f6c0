import re

import pandas as pd
import pytest
from signed_examples import blocks, factor_series
from workflow_runs import REPOSITORY

import mesoscale

NETWORKS = REPOSITORY.parent / "shared/data/networks"


@pytest.fixture
def public_networks():
    if not NETWORKS.is_dir():
        pytest.skip("the public networks are not in ../shared/data/networks")
    return NETWORKS


def communities_of(study, name):
    path = study.folder / f"results/networks/{name}/communities.csv"
    return pd.read_csv(path, dtype={"node": str}, keep_default_na=False)


def test_the_example_of_the_readme(fresh):
    fresh.run("example")
    run = fresh.run("--config", "network=results/example.csv", settings={"restarts": 10})
    assert not run.written_in("tables/")
    assert "120 nodes" in run.output
    table = communities_of(fresh, "example")
    assert mesoscale.element_centric(table["community"], table["node"].str[:-1]) > 0.95
    scales = pd.read_csv(fresh.folder / "results/networks/example/scales.csv")
    assert {3, 12} <= set(scales["clusters"][scales["robust"]])
    # The command and the function are one method.
    graph = mesoscale.read_network(fresh.folder / "results/example.csv")
    assert mesoscale.communities(graph) == list(table.groupby("community")["node"].agg(set))
    assert scales["clusters"].equals(mesoscale.scan(graph).table["clusters"])


def test_football_conferences_are_found_and_labels_only_score(fresh, public_networks):
    entry = {"file": str(public_networks / "football_dups.gml")}
    fresh.run(settings={"networks": {"football": entry}})
    unlabelled = communities_of(fresh, "football")
    conferences = mesoscale.read_network(entry["file"]).nodes(data="value")
    assert mesoscale.element_centric(unlabelled["community"], [c for _, c in conferences]) >= 0.8
    run = fresh.run(settings={"networks": {"football": entry | {"labels": {"attribute": "value"}}}})
    assert not {"read_network", "optimise", "choose_scale"} & set(run.jobs)
    assert communities_of(fresh, "football").equals(unlabelled)
    assert pd.read_csv(fresh.folder / "results/networks/football/scales.csv")["ec"].max() >= 0.8


def test_a_bad_file_gets_one_message_with_its_line(fresh):
    fresh.folder.mkdir()
    (fresh.folder / "bad.csv").write_text("source,target,weight\na,b,1\nb,c,-2\n")
    run = fresh.run("--config", "network=bad.csv", fails=True)
    assert "line 3" in run.output
    assert "Traceback" not in run.output


def test_a_network_too_large_is_refused_before_any_matrix(fresh):
    fresh.folder.mkdir()
    (fresh.folder / "huge.mtx").write_text(
        "%%MatrixMarket matrix coordinate pattern symmetric\n190000 190000 1\n2 1\n"
    )
    run = fresh.run("--config", "network=huge.mtx", "engine=dense", fails=True)
    assert re.search(r"190,000 nodes .* needs 1,733\.\d GB.*Set engine to sparse", run.output)
    assert "Traceback" not in run.output


@pytest.mark.parametrize("negative", ["signed", "drop"])
def test_a_correlation_matrix_gets_the_answer_that_python_gives(fresh, negative):
    fresh.folder.mkdir()
    planted, file = blocks(36, 3), fresh.folder / "stocks.csv"
    pd.DataFrame(factor_series(0, [(planted, 0.8)], steps=200)).add_prefix("s").corr().to_csv(file)
    entry = {"file": "stocks.csv", "read": {"negative": negative}}
    fresh.run(settings={"networks": {"stocks": entry}, "restarts": 10})
    assert mesoscale.element_centric(communities_of(fresh, "stocks")["community"], planted) == 1
    scan, folder = mesoscale.scan(file, negative=negative), fresh.folder / "results/networks/stocks"
    assert pd.read_csv(folder / "scales.csv")["clusters"].equals(scan.table["clusters"])
    assert mesoscale.load(folder).findings().verdict == scan.findings().verdict


def test_a_named_method_that_does_not_suit_is_refused_before_the_sweep(fresh):
    fresh.folder.mkdir()
    (fresh.folder / "ties.csv").write_text("source,target,weight\na,b,1\nb,c,-2\na,c,3\n")
    entry = {"file": "ties.csv", "read": {"negative": "signed"}, "methods": ["Markov-RW", "RW"]}
    run = fresh.run(settings={"networks": {"ties": entry}}, fails=True)
    assert "no signed form of Markov-RW" in run.output
    assert not run.written_in("partitions/")
