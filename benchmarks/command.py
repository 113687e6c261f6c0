"""From a file to its report, now and in release 1.0.0: `python benchmarks/command.py FILE`.

Both run in turns, each time in an empty folder and with their compiled code cached.
"""

import argparse
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from io import BytesIO
from pathlib import Path
from statistics import median
from typing import NamedTuple

from timing import cpu_seconds, describe_machine

CHECKOUT = Path(__file__).resolve().parents[1]
RELEASE = "9c29b4b"


class Run(NamedTuple):
    seconds: tuple[float, float]  # on the clock, and on the processor
    communities: bytes


def run(checkout: Path, *arguments: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        processor, done = cpu_seconds(
            lambda: subprocess.run(
                [sys.executable, "-m", "mesoscale.cli", *arguments],
                cwd=folder,
                env=os.environ | {"PYTHONPATH": str(checkout / "src")},
                capture_output=True,
                text=True,
            )
        )
        clock = time.perf_counter() - start
        if done.returncode:
            sys.exit(done.stderr)
        [table] = Path(folder).glob("results/networks/*/communities.csv")
        return Run((clock, processor), table.read_bytes())


def export_release(folder: Path) -> Path:
    archive = subprocess.check_output(["git", "-C", CHECKOUT, "archive", RELEASE])
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(folder)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=lambda text: Path(text).resolve())
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--release", type=Path, help="a checkout of it; by default from git")
    options = parser.parse_args()
    workflow = ["--cores=2", "--config", f"network={options.file}"]
    with tempfile.TemporaryDirectory() as folder:
        release = options.release.resolve() if options.release else export_release(Path(folder))
        commands = {
            "release 1.0.0": lambda: run(release, *workflow),
            "mesoscale FILE": lambda: run(CHECKOUT, "--cores=2", str(options.file)),
        }
        # The first round compiles, and does not count.
        _, *rounds = [[call() for call in commands.values()] for _ in range(options.repeats + 1)]
    print(describe_machine())
    print(f"{f'median of {options.repeats}':16} {'clock':>8} {'processor':>10}")
    medians = [
        [median(r[which].seconds[kind] for r in rounds) for kind in (0, 1)] for which in (0, 1)
    ]
    for name, (clock, processor) in zip(commands, medians, strict=True):
        print(f"{name:16} {clock:6.2f} s {processor:8.2f} s")
    before, now = medians
    print(f"{'ratio':16} {now[0] / before[0]:8.3f} {now[1] / before[1]:10.3f}")
    if run(CHECKOUT, *workflow).communities != rounds[0][1].communities:
        sys.exit("communities.csv differs from the workflow's.")
    print("communities.csv equals the workflow's.")


if __name__ == "__main__":
    main()
