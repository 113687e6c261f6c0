"""The function, the command and the workflow are one path."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from signed_examples import blocks, factor_series, signed_groups
from workflow_runs import Study, clean_environment

OPTIONS = {
    "plain": {},
    "signed": {"negative": "signed"},
    "correlations": {"negative": "signed"},
    "no_negative_weight": {"negative": "signed"},
}
PROGRAM = f"""
import mesoscale
for name, options in {OPTIONS}.items():
    mesoscale.scan(f"{{name}}.csv", **options).write(f"function/{{name}}")
"""
FULL_SIZE = {"restarts": 10, "figures": {"dpi": 300, "formats": ["pdf", "png"]}}


def write_inputs(folder):
    graphs = {
        "plain": nx.les_miserables_graph(),
        "signed": nx.Graph(signed_groups(0, nodes=45, groups=3, degree=16)[0]),
        "no_negative_weight": nx.karate_club_graph(),
    }
    for name, graph in graphs.items():
        edges = nx.to_pandas_edgelist(graph).sample(frac=1, random_state=np.random.default_rng(0))
        edges.to_csv(folder / f"{name}.csv", index=False)
    series = pd.DataFrame(factor_series(0, [(blocks(36, 3), 0.8)], steps=200)).add_prefix("s")
    series.corr().to_csv(folder / "correlations.csv")


@pytest.fixture(scope="module")
def runs(built_once, checkout):
    def build(folder):
        folder.mkdir()
        write_inputs(folder)
        networks = {name: {"file": f"{name}.csv", "read": read} for name, read in OPTIONS.items()}
        Study(folder, checkout).run(settings={"networks": networks, **FULL_SIZE})
        options = {"cwd": folder, "env": clean_environment(PYTHONPATH=checkout / "src")}
        command, signed = ["-m", "mesoscale.cli"], [f"{name}.csv" for name in OPTIONS][1:]
        for arguments in (
            ["-c", PROGRAM],
            [*command, "plain.csv", "-o", "command/plain"],
            [*command, *signed, "--negative", "signed", "-o", "command"],
        ):
            subprocess.run([sys.executable, *arguments], check=True, **options)

    return Study(built_once("three ways", build), checkout)


@pytest.mark.parametrize("name", OPTIONS)
def test_all_three_write_the_same_bytes(runs, name):
    function, command, workflow = (
        {path.partition(f"{name}/")[2]: data for path, data in runs.contents(pattern).items()}
        for pattern in (f"{top}/{name}/**/*" for top in ("function", "command", "results/networks"))
    )
    # The stamp has the time, and tells the workflow that the files are not its own.
    assert function.pop("stored/command.json") and command.pop("stored/command.json")
    assert len(workflow) == 10 and set(function) == set(command) == set(workflow)
    assert [
        file for file in workflow if not function[file] == command[file] == workflow[file]
    ] == []


def test_the_default_methods_follow_the_weights_and_not_the_option(runs):
    def methods(name):
        return set(pd.read_csv(runs.folder / f"results/networks/{name}/scales.csv")["method"])

    assert methods("no_negative_weight") == methods("plain")
    assert methods("plain") - methods("signed") == {"Markov-Diff", "Markov-RW"}
