"""One copy of the product and one finished study, shared by all tests and xdist workers."""

import fcntl
import os
import shutil

import pytest
from loopback_server import LoopbackServer
from workflow_runs import REPOSITORY, Study, copy_product


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def built_once(name, build):
        folder, done = base / name, base / f"{name}.done"
        with (base / f"{name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not done.exists():
                shutil.rmtree(folder, ignore_errors=True)
                build(folder)
                done.touch()
        return folder

    return built_once


# The names of the folders below put spaces and accents into every test's paths.


@pytest.fixture(scope="session")
def checkout(built_once):
    return built_once("chéck out", lambda folder: copy_product(REPOSITORY, folder))


@pytest.fixture(scope="session")
def reference(built_once, checkout):
    """The small study without flights, undisturbed, on two cores. Read only."""
    return Study(built_once("référence run", lambda f: Study(f, checkout).run()), checkout)


@pytest.fixture
def finished(reference, tmp_path):
    return reference.copy_to(tmp_path / "mes résultats")


@pytest.fixture
def fresh(checkout, tmp_path):
    return Study(tmp_path / "mes résultats", checkout)


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with LoopbackServer() as running:
        yield running
