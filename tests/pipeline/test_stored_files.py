"""Stored files: damaged ones are named, and half-written ones never appear."""

import errno
import resource
import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.settings import SweepSettings
from mesoscale.engines import sweep
from mesoscale.formats.files import atomic_path
from mesoscale.formats.stored.networks import load_network, save_network
from mesoscale.formats.stored.partitions import load_partitions, save_partitions
from mesoscale.kinds import unweighted_network
from mesoscale.paper.tables.csv_files import write_table
from mesoscale.pipeline import optimising
from mesoscale.pipeline.gathering import gather_partitions
from mesoscale.pipeline.provenance import provenance_rows
from mesoscale.pipeline.shards import Shard
from mesoscale.pipeline.stored_r import load_r, save_r

SAMPLES = Path(__file__).parents[1] / "promises/format_1/samples"
READERS = {
    "graph.npz": load_network,
    "partitions.npz": load_partitions,
    "tau0.npy": lambda path: load_r(path, 4),
    "tau0.json": lambda path: load_r(path.with_suffix(".npy"), 4),
    "provenance.json": provenance_rows,
}


@pytest.mark.parametrize("name", READERS)
@pytest.mark.parametrize("damage", ["empty", "half", "last bytes", "text", "other arrays"])
def test_a_damaged_file_is_named_with_the_remedy(tmp_path, name, damage):
    path = shutil.copytree(SAMPLES, tmp_path / "stored") / name
    content = path.read_bytes()
    if damage == "other arrays":
        with path.open("wb") as file:
            np.savez(file, data=np.arange(3))
    else:
        half, text = content[: len(content) // 2], b"<html>Not found</html>\n"
        path.write_bytes({"empty": b"", "half": half, "text": text}.get(damage, content[:-3]))
    with pytest.raises(MesoscaleError, match=f"{name} .*Delete it and run again"):
        READERS[name](path)


def test_partitions_under_another_name_are_refused(tmp_path):
    (tmp_path / "ring").mkdir()
    path = shutil.copy(SAMPLES / "partitions.npz", tmp_path / "ring/RW-10.npz")
    with pytest.raises(MesoscaleError, match="holds other graphs or methods"):
        list(gather_partitions([path], ["RW-10"]))


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    np.savez(tmp_path / "graph.npz", kind="graph", format_version=99)
    with pytest.raises(MesoscaleError, match=r"format version 99.*Upgrade mesoscale"):
        load_network(tmp_path / "graph.npz")


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("graph.npz", save_network),
        ("partitions.npz", save_partitions),
        ("tau0.npy", save_r),
        ("table.csv", write_table),
    ],
)
def test_a_failed_write_names_the_file_and_leaves_nothing(tmp_path, name, write):
    content = READERS.get(name, lambda _: pd.DataFrame({"n": range(100)}))(SAMPLES / name)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.raises(OSError) as error:
        resource.setrlimit(resource.RLIMIT_FSIZE, (150, limits[1]))
        try:
            write(tmp_path / name, content)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (error.value.errno, error.value.filename) == (errno.EFBIG, str(tmp_path / name))
    assert not list(tmp_path.iterdir())


def test_a_job_that_outlived_its_run_cannot_spoil_the_next_ones_file(tmp_path):
    path = tmp_path / "table.csv"
    with pytest.raises(FileNotFoundError), atomic_path(path) as old, old.open("w") as file:
        with atomic_path(path) as new:
            new.write_text("new")
        file.write("stale")
    assert [(entry.name, entry.read_text()) for entry in tmp_path.iterdir()] == [(path.name, "new")]


def test_partitions_that_wait_on_disk_are_the_same(tmp_path, monkeypatch):
    shard = Shard("network-ring", (), ("RW", "RW-inf"))
    graphs = {"network-ring": unweighted_network(20, list(nx.ring_of_cliques(4, 5).edges), None)}

    def labels():
        [found] = optimising.optimise_shard(
            shard, graphs, SweepSettings(1), [], [], 1, tmp_path
        ).values()
        return [(p.method, p.tau_index, p.labels.tolist()) for p in found]

    in_memory = labels()
    monkeypatch.setattr(sweep, "SPILLED_NODES", 0)
    assert labels() == in_memory
    assert not list(tmp_path.iterdir())
