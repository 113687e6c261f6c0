"""What has to be put right before Snakemake starts jobs."""

import atexit
import os
import shlex
import socket
import sys
from contextlib import suppress
from pathlib import Path

import psutil


def make_interpreter_safe_for_shells() -> None:
    """Snakemake puts `sys.executable` into commands unquoted, which a space in it breaks."""
    if shlex.quote(sys.executable) != sys.executable:
        interpreter = Path(sys.executable)
        os.environ["PATH"] = f"{interpreter.parent}{os.pathsep}{os.environ.get('PATH', '')}"
        sys.executable = interpreter.name


def release_lock_of_killed_run(state: Path) -> None:
    """Sign in under Snakemake's `state` folder, and unlock it if all who signed in are dead.

    A run on another host cannot be checked, so its lock stays until `--unlock`.
    """
    with suppress(OSError):
        runs = state / "mesoscale-runs"
        runs.mkdir(parents=True, exist_ok=True)
        own = runs / f"{os.getpid()}@{socket.gethostname()}"
        others = [run for run in runs.iterdir() if run != own]
        killed_with_our_id = own.exists()  # usual in containers
        own.touch()
        atexit.register(own.unlink, missing_ok=True)
        locks = list((state / "locks").glob("*.lock"))
        if (others or killed_with_our_id) and not any(map(_may_be_alive, others)):
            for path in (*locks, *others):
                path.unlink(missing_ok=True)


def _may_be_alive(run: Path) -> bool:
    process_id, _, host = run.name.partition("@")
    if host != socket.gethostname() or not process_id.isdecimal():
        return True
    try:
        return psutil.Process(int(process_id)).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
    except psutil.AccessDenied:
        return True
