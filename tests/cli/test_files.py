"""`mesoscale FILE...` as users run it."""

import os
import signal
import subprocess
import sys

import networkx as nx
import pandas as pd
import psutil
import pytest
from terminal import Terminal
from workflow_runs import REPOSITORY, clean_environment, write_two_cliques

from mesoscale.cli.files import reading_lines
from mesoscale.cli.worker import Reading
from mesoscale.core.progress import NOTICE, compilation_announced

COMMAND = [sys.executable, "-m", "mesoscale.cli"]
ENVIRONMENT = clean_environment(PYTHONPATH=REPOSITORY / "src")


def run(folder, *arguments, **variables):
    return subprocess.run(
        [*COMMAND, *arguments],
        cwd=folder,
        env=ENVIRONMENT | variables,
        capture_output=True,
        encoding="utf-8",
    )


@pytest.mark.slow
def test_a_bad_file_among_good_ones_through_a_pipe(tmp_path):
    cliques = write_two_cliques(tmp_path / "mes amis.csv")
    (tmp_path / "bad.csv").write_text("source,target,weight\na,b,1\nb,c,heavy\n")
    done = run(tmp_path, "bad.csv", "mes amis.csv", PYTHONPROFILEIMPORTTIME="1")
    assert done.returncode == 1
    [error] = [line for line in done.stderr.splitlines() if line.startswith("mesoscale:")]
    assert "bad.csv, line 3" in error
    assert "--weight" in error
    assert "numba" in done.stderr
    assert "snakemake" not in done.stderr

    lines = done.stdout.splitlines()
    assert len(lines) <= 20
    assert "12 nodes" in done.stdout
    assert lines[-1] == "Report: results/networks/mes_amis/report.html"
    assert os.listdir(tmp_path / "results/networks") == ["mes_amis"]  # noqa: PTH208
    assert not list(tmp_path.rglob(".*"))
    found = pd.read_csv(tmp_path / "results/networks/mes_amis/communities.csv")
    assert set(found.groupby("community").node.agg(frozenset)) == cliques


@pytest.mark.slow
def test_a_wrong_value_is_told_once(tmp_path):
    for name in ("a.csv", "b.csv"):
        write_two_cliques(tmp_path / name)
    done = run(tmp_path, "a.csv", "b.csv", "--clusters", "seven")
    assert done.returncode == 2
    assert done.stderr == "mesoscale: --clusters: expected a whole number, got 'seven'.\n"


@pytest.mark.slow
@pytest.mark.parametrize("victim", ["Ctrl-C", "worker"])
def test_a_scan_that_is_cut_short_leaves_the_earlier_results(tmp_path, victim):
    nx.write_edgelist(nx.ring_of_cliques(280, 5), tmp_path / "ring.txt", data=False)
    (tmp_path / "out").mkdir()
    earlier = tmp_path / "out/communities.csv"
    earlier.write_text("earlier")
    with Terminal([*COMMAND, "ring.txt", "-o", "out"], cwd=tmp_path, env=ENVIRONMENT) as terminal:
        terminal.read(until="| Scanning")
        [worker] = psutil.Process(terminal.process.pid).children()
        if victim == "worker":
            worker.kill()
        else:
            os.killpg(terminal.process.pid, signal.SIGINT)
        terminal.read()
        assert terminal.process.wait() == (1 if victim == "worker" else 130)
    assert ("memory" if victim == "worker" else "Nothing was written") in terminal.screen[-1]
    assert not any("Scanning" in line for line in terminal.screen)
    assert not worker.is_running()
    assert list(earlier.parent.iterdir()) == [earlier]
    assert earlier.read_text() == "earlier"


def test_many_warnings_leave_room_for_the_answer():
    lines = reading_lines(Reading(["One.", "Two."], [f"Set `header`\n{n}." for n in range(30)]))
    assert lines[:2] == ["One. Two.", "Warning: Set --header 0."]
    assert lines[6:] == ["The report has 25 more warnings."]


def test_only_a_real_compilation_is_announced():
    import numba

    double, said = numba.njit(lambda number: 2 * number), []
    for _ in range(2):
        with compilation_announced(said.append):
            assert (double(1), double(1.5)) == (2, 3)
    assert said == [NOTICE]
