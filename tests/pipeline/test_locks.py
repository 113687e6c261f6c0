"""A lock goes only with proof that it is ours and that its holder is dead."""

import multiprocessing
import os
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil
import pytest
import snakemake.api  # noqa: F401, as its other modules can be imported only after this one
from snakemake.exceptions import LockException
from workflow_runs import RING, clean_environment

from mesoscale.pipeline import compat, locks

GRAPH = "results/graphs/ring.npz"


class Run(compat.use_locks(locks.HeldLocks)):
    """Snakemake's state for a run that writes `output`."""

    def __init__(self, folder, output=GRAPH, **options):
        super().__init__(path=folder / ".snakemake", **options)
        self.output = output

    def all_inputfiles(self):
        return []

    def all_outputfiles(self):
        return [self.output]


def lock_files(folder):
    return {path.name: path.read_bytes() for path in folder.glob(".snakemake/locks/*")}


def leave_locks(folder):
    """As a killed run does."""

    def die_while_locked():
        with Run(folder).lock():
            os._exit(0)

    run = multiprocessing.get_context("fork").Process(target=die_while_locked)
    run.start()
    run.join()
    assert lock_files(folder)


@pytest.fixture
def elsewhere(monkeypatch, tmp_path):
    @contextmanager
    def elsewhere(host=None, boot=None):
        with monkeypatch.context() as patch:
            if host:
                patch.setattr(locks.socket, "gethostname", lambda: host)
            if boot:
                patch.setattr(locks, "BOOT_ID", tmp_path / "boot_id")
                locks.BOOT_ID.write_text(boot)
            yield

    return elsewhere


def assert_refused(folder):
    before = lock_files(folder)
    with pytest.raises(LockException), Run(folder).lock():
        pass
    assert lock_files(folder) == before


@pytest.mark.parametrize("host", [None, "another container"])
def test_the_lock_of_a_dead_run_goes(tmp_path, elsewhere, host):
    with elsewhere(host):
        leave_locks(tmp_path)
    with Run(tmp_path).lock():
        pass
    assert not lock_files(tmp_path)


def test_a_lock_from_before_a_restart_goes(tmp_path, elsewhere):
    with elsewhere(boot="an earlier boot"):
        leave_locks(tmp_path)
    for lock in tmp_path.glob(".snakemake/locks/*"):
        os.utime(lock, (1, 1))
    with Run(tmp_path).lock():
        pass
    assert not lock_files(tmp_path)


def test_a_live_lock_stays(tmp_path):
    with Run(tmp_path).lock():
        assert_refused(tmp_path)


@pytest.mark.parametrize("host", [None, "another host"], ids=["namesake", "stranger"])
def test_another_machines_lock_stays_until_unlock(tmp_path, elsewhere, host):
    with elsewhere(host, boot="another kernel"):
        leave_locks(tmp_path)
    assert_refused(tmp_path)
    Run(tmp_path).cleanup_locks()
    leave_locks(tmp_path)
    with Run(tmp_path).lock():
        pass
    assert not lock_files(tmp_path)


def test_where_nothing_can_be_held_nothing_is_removed(tmp_path, monkeypatch):
    def unsupported(*_):
        raise OSError("Function not implemented")

    with monkeypatch.context() as patch:
        patch.setattr(locks.fcntl, "flock", unsupported)
        leave_locks(tmp_path)
    assert_refused(tmp_path)


def test_a_run_leaves_a_lock_that_took_the_name_of_its_own(tmp_path):
    first = Run(tmp_path).lock()
    first.__enter__()
    Run(tmp_path).cleanup_locks()
    with Run(tmp_path).lock():
        first.__exit__(None, None, None)
        assert_refused(tmp_path)


@pytest.mark.slow
def test_a_dry_run_removes_no_lock_and_a_run_none_of_another_workflow(fresh):
    leave_locks(fresh.folder)
    foreign = {"7.output.lock": b"their/output.txt\n"}
    (fresh.folder / ".snakemake/locks/7.output.lock").write_bytes(foreign["7.output.lock"])
    before = lock_files(fresh.folder)
    assert "cannot be locked" not in fresh.run(GRAPH, "--dry-run").output
    assert lock_files(fresh.folder) == before
    assert fresh.run(GRAPH).written == {"graphs/ring.npz"}
    assert lock_files(fresh.folder) == foreign
    fresh.run(GRAPH, "--unlock")
    assert not lock_files(fresh.folder)


@pytest.mark.slow
def test_a_job_that_outlives_its_run_keeps_the_lock_until_it_ends(fresh):
    with fresh.start(RING, settings={"seed": 9}) as run:
        while not any(log.stat().st_size for log in fresh.folder.glob("logs/optimise/**/*.log")):
            assert run.poll() is None
            time.sleep(0.005)
        jobs = psutil.Process(run.pid).children(recursive=True)
        for job in jobs:
            job.suspend()
        run.kill()
        try:
            assert "cannot be locked" in fresh.run(RING, fails=True).output
        finally:
            for job in jobs:
                job.resume()
        run.communicate()  # until the job has closed its output too
    assert fresh.run(RING).jobs["optimise"] == 1
    assert not lock_files(fresh.folder)


def test_a_holder_in_another_pid_namespace_is_seen_to_live_and_to_die(tmp_path, checkout):
    unshare = ["unshare", "--user", "--map-root-user", "--pid", "--fork"]
    if subprocess.call(" ".join([*unshare, "true"]), shell=True, stderr=subprocess.DEVNULL):
        pytest.skip("this system gives no PID namespaces")
    hold = (
        "import os, pathlib; from mesoscale.pipeline.locks import HeldLocks;"
        "run = HeldLocks(pathlib.Path('.snakemake/locks'));"
        f"run.write('output', [{GRAPH!r}]); input('held\\n'); os._exit(1)"
    )
    (tmp_path / ".snakemake").mkdir()
    with subprocess.Popen(
        [*unshare, sys.executable, "-c", hold],
        cwd=tmp_path,
        env=clean_environment(PYTHONPATH=checkout / "src"),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as holder:
        assert holder.stdout.readline() == b"held\n"
        assert_refused(tmp_path)
        holder.communicate(b"\n")
    with Run(tmp_path).lock():
        pass
    assert not lock_files(tmp_path)
