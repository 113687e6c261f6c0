"""Kills, full disks, damaged files and folders that cannot be written."""

import contextlib
import os
import resource
import shutil
import signal
import time
from dataclasses import replace

import pandas as pd
import pytest
from workflow_runs import COMPARISON, RING, SCORES, copy_product, write_two_cliques

R_FILE = "results/r_matrices/lfr_n200_k10_mu0.1_r0/random_walk/inertia0/tau3.npy"
GRAPH_FILE = "results/graphs/lfr_n200_k10_mu0.1_r0.npz"


def shards(study):
    return sorted(study.folder.glob("results/partitions/benchmarks/*/[!.]*.npz"))


@pytest.mark.parametrize("interruption", [signal.SIGKILL, signal.SIGINT], ids=lambda s: s.name)
def test_the_same_command_carries_on_after_an_interruption(finished, reference, interruption):
    for folder in ("results/partitions", "results/tables", "logs"):
        shutil.rmtree(finished.folder / folder)
    process = finished.start(COMPARISON, cores=1, start_new_session=True)
    while len(list(finished.folder.glob("logs/optimise/**/*.log"))) < 2:
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.01)
    done = min(shards(finished), key=lambda path: path.stat().st_mtime)
    os.killpg(process.pid, interruption)
    process.communicate()
    assert process.returncode
    assert not (finished.folder / COMPARISON).exists()

    run = finished.run(COMPARISON)
    assert done.exists()
    assert str(done.relative_to(finished.folder / "results")) not in run.written
    assert set(run.computing_jobs) == {"optimise"}
    for table in (SCORES, COMPARISON):
        assert finished.text(table) == reference.text(table)
    assert not list(finished.folder.glob("results/**/.*partial*"))


@pytest.mark.parametrize(
    ("target", "lost", "table"),
    [
        (RING, "results/partitions/ring/ring/*.npz", "score_small_graphs"),
        ("benchmarks", GRAPH_FILE, "score_benchmarks"),
        (COMPARISON, SCORES, "compare_methods"),
    ],
    ids=["partitions", "graph", "table"],
)
def test_a_table_does_not_outlast_a_file_lost_in_an_interruption(finished, target, lost, table):
    """Snakemake deletes an output before it reruns a job, and does not miss an intermediate."""
    [path] = finished.folder.glob(lost)
    path.unlink()
    assert table in finished.run(target, "--dry-run").jobs


def test_a_rerun_that_failed_does_not_leave_its_old_table_current(finished):
    """The failure also removes Snakemake's record of the settings that made the shard."""
    [shard] = finished.folder.glob("results/partitions/ring/ring/*.npz")
    facts = finished.folder / "results/r_matrices/ring/random_walk/inertia0/tau0.json"
    aside = shutil.copy2(facts, finished.folder)
    facts.write_text("{")
    finished.run(RING, settings={"restarts": 1}, fails=True)
    shutil.copy2(aside, facts)
    assert not shard.exists()
    jobs = finished.run(RING, "--dry-run", settings={"restarts": 1}).jobs
    assert jobs == {"optimise": 1, "score_small_graphs": 1}


def test_stored_matrices_may_be_deleted(finished):
    shutil.rmtree(finished.folder / "results/r_matrices")
    assert not finished.run(RING, "--dry-run").jobs


def test_a_full_disk_leaves_no_output_and_the_next_run_makes_it(fresh):
    def refuse_large_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    # Python would leave its own bytecode truncated.
    full = replace(fresh, variables={"PYTHONDONTWRITEBYTECODE": 1})
    run = full.run(R_FILE, fails=True, preexec_fn=refuse_large_files)
    assert f"'{R_FILE}'. Free some space and run again" in run.output
    assert run.written == {GRAPH_FILE.removeprefix("results/")}
    assert fresh.run(R_FILE).jobs == {"r_matrix": 1}


@pytest.mark.parametrize("damage", ["truncated graph", "foreign partitions"])
def test_a_damaged_file_is_named_and_its_remedy_works(finished, reference, damage):
    graph = finished.folder / GRAPH_FILE
    if damage == "truncated graph":
        damaged, content = graph, graph.read_bytes()[:-100]
    else:
        damaged, content = shards(finished)[0], graph.read_bytes()
    damaged.write_bytes(content)
    run = finished.run(COMPARISON, fails=True)
    [error] = [line for line in run.output.splitlines() if line.startswith("Error: ")]
    assert str(damaged.relative_to(finished.folder)) in error
    assert "Delete it and run again" in error
    assert not run.written

    damaged.unlink()
    finished.run(SCORES, COMPARISON)
    assert finished.contents("results/tables/*") == reference.contents("results/tables/*")


def test_neither_home_nor_the_install_folder_has_to_be_writable(fresh, reference, tmp_path):
    # A file where a folder should be stops root too, which permissions would not.
    home = tmp_path / "home"
    home.touch()
    checkout = copy_product(fresh.checkout, tmp_path / "installed")
    for folder in {source.parent for source in checkout.glob("src/**/*.py")}:
        with contextlib.suppress(FileNotFoundError):
            shutil.rmtree(folder / "__pycache__")
        (folder / "__pycache__").touch()
    variables = {"HOME": home, "XDG_CACHE_HOME": "", "XDG_CONFIG_HOME": "", "TMPDIR": tmp_path}
    study = replace(fresh, checkout=checkout, variables=variables)
    study.run(RING, cores=1, settings={"store_r": []})
    assert study.text(RING) == reference.text(RING)
    assert list(study.folder.glob(".snakemake/cache/**/louvain.*.nbc"))


def test_a_users_network_with_spaces_and_accents_in_its_paths(fresh):
    cliques = write_two_cliques(fresh.folder / "mes données/réseau d'été.csv")
    arguments = ["--directory", "sortie à part", "--config", "network=mes données/réseau d'été.csv"]
    fresh.run(*arguments)
    [found] = fresh.folder.glob("sortie à part/results/networks/*/communities.csv")
    assert set(pd.read_csv(found).groupby("community").node.agg(frozenset)) == cliques
    assert "SHA-256 of réseau d" in found.with_name("report.html").read_text(encoding="utf-8")

    [partitions] = fresh.folder.glob("sortie à part/results/partitions/*/*/*.npz")
    partitions.unlink()  # as an interrupted scan with new settings does
    assert "choose_scale" in fresh.run("--dry-run", *arguments).jobs
