"""Running the command in a copy of a folder in which a release worked.

It uses only the public command, so that the promise tests also run against the releases.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd

import mesoscale

# Written by release 1.0.0. Never write these again: a new format gets a folder of its own.
RUN = Path(__file__).with_name("format_1") / "run"
# Written by release 1.1.0, and as frozen.
FORMAT_2 = Path(__file__).with_name("format_2")


def copy_run(folder, *left_out, run=RUN):
    shutil.copytree(run, folder, ignore=shutil.ignore_patterns(*left_out), dirs_exist_ok=True)
    for path in folder.rglob("*"):
        os.utime(path, (1e9, 1e9))  # older than the code, as after any upgrade
    return folder


def call(folder, *arguments, stderr=subprocess.PIPE):
    return subprocess.run(
        [sys.executable, "-m", "mesoscale.cli", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(Path(mesoscale.__file__).parents[1])},
        stdout=subprocess.PIPE,
        stderr=stderr,
        encoding="utf-8",
    )


def command(folder, *arguments, config=(), flights="no such folder"):
    """What the workflow printed."""
    settings = ["--config", f"openflights={{source: '{flights}'}}", *config]
    result = call(folder, "--cores=1", "--verbose", *arguments, *settings, stderr=subprocess.STDOUT)
    assert result.returncode == 0, result.stdout
    return result.stdout


def read_table(path):
    """A CSV file as the manual says to read it, with the names of nodes as they are written."""
    options = {"keep_default_na": False, "na_values": [""], "dtype": {"node": str}}
    return pd.read_csv(path, encoding="utf-8-sig", **options)


def outputs(printed):
    """The files of the jobs that ran, or would run."""
    lines = re.findall(r"^\s+output: (.*)$", printed, re.M)
    return {path for line in lines for path in line.split(", ")}
