"""Running the workflow in two ways, and comparing the tables."""

import filecmp
import os
import subprocess
import sys
import time
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
MESOSCALE = [sys.executable, "-m", "mesoscale.cli"]


def run(command, folder, source=CHECKOUT / "src"):
    """With `source` as None, the command has to find the package by itself."""
    folder.mkdir(parents=True, exist_ok=True)
    log, started = folder / "run.log", time.monotonic()
    environment = os.environ | {"PYTHONPATH": str(source or ""), "PWD": str(folder)}
    with log.open("a") as output:
        if subprocess.call(command, cwd=folder, env=environment, stdout=output, stderr=output):
            sys.exit(f"The run failed; see {log}.")
    print(f"{folder.name}: {time.monotonic() - started:.0f} s", flush=True)


def check(holds, statement):
    print(f"{'ok    ' if holds else 'FAILED'} {statement}", flush=True)
    return bool(holds)


def same_tables(reference, folder):
    found = [*reference.glob("results/tables/*.csv"), *reference.glob("results/networks/*/*.csv")]
    tables = [path.relative_to(reference) for path in found]
    same, *_ = filecmp.cmpfiles(reference, folder, tables, shallow=False)
    statement = f"{folder.name}: {len(same)} of {len(tables)} tables equal {reference.name}'s"
    return check(tables and same == tables, statement)
