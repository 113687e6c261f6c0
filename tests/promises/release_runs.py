"""Running the command in a copy of a folder in which release 1.0.0 worked.

It uses only the public command, so that the promise tests also run against that release.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import mesoscale

# Written by release 1.0.0. Never write these again: a new format gets a folder of its own.
RUN = Path(__file__).with_name("format_1") / "run"


def copy_run(folder, *left_out):
    shutil.copytree(RUN, folder, ignore=shutil.ignore_patterns(*left_out), dirs_exist_ok=True)
    for path in folder.rglob("*"):
        os.utime(path, (1e9, 1e9))  # older than the code, as after any upgrade
    return folder


def command(folder, *arguments, config=(), flights="no such folder"):
    """What the command printed."""
    settings = ["--config", f"openflights={{source: '{flights}'}}", *config]
    result = subprocess.run(
        [sys.executable, "-m", "mesoscale.cli", "--cores=1", "--verbose", *arguments, *settings],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(Path(mesoscale.__file__).parents[1])},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    assert result.returncode == 0, result.stdout
    return result.stdout


def outputs(printed):
    """The files of the jobs that ran, or would run."""
    lines = re.findall(r"^\s+output: (.*)$", printed, re.M)
    return {path for line in lines for path in line.split(", ")}
