"""The study's processor time against that of another checkout: `python benchmarks/study.py OTHER`.

Both run at once on one core, so that the machine's load falls on them alike. They take four of
the 36 benchmark settings, each with all ten graphs, so that their jobs are those of a full run.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from timing import describe_machine

SAMPLE = {"avg_degrees": [15], "mus": [0.1, 0.5]}
SAMPLED_GRAPHS, ALL_GRAPHS = 40, 360
SCORES = "results/tables/scores.csv"
# In this order, compiling falls to the costs that do not grow with the number of graphs.
FIXED_FIRST = ["toy", "ring", "flights"]


@dataclass(frozen=True)
class Study:
    checkout: Path
    folder: Path

    def start(self, targets: list[str]) -> subprocess.Popen[bytes]:
        paths = {"PYTHONPATH": self.checkout / "src", "NUMBA_CACHE_DIR": self.folder / "compiled"}
        options = ["--cores=1", "--configfile=sample.json"]
        with (self.folder / "run.log").open("a") as log:
            return subprocess.Popen(
                [sys.executable, "-m", "mesoscale.cli", *targets, *options],
                cwd=self.folder,
                env=os.environ | {name: str(path) for name, path in paths.items()},
                stdout=log,
                stderr=log,
            )

    def tables(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in self.folder.glob("results/tables/*.csv")}


def race(studies: list[Study], targets: list[str]) -> np.ndarray:
    """The processor seconds of each study, with those of its jobs."""
    processes = [study.start(targets) for study in studies]
    ends = [os.wait4(process.pid, 0) for process in processes]
    for study, (_, status, _) in zip(studies, ends, strict=True):
        if status:
            sys.exit(f"The run of {study.checkout} failed; see {study.folder / 'run.log'}.")
    return np.array([usage.ru_utime + usage.ru_stime for *_, usage in ends])


def show(part: str, seconds: np.ndarray) -> None:
    ours, theirs = seconds
    print(f"{part}: {ours:.0f} s against {theirs:.0f} s, or {ours / theirs:.2f}", flush=True)


def compare(studies: list[Study]) -> None:
    fixed = race(studies, FIXED_FIRST)
    graphs = race(studies, [SCORES])
    # With nothing left to do, this is Snakemake's own start, which a study pays once.
    start = race(studies, [SCORES])
    graphs -= start
    fixed += race(studies, ["study"]) - start
    ours, theirs = (study.tables() for study in studies)
    flights = "flights, " if "flights.csv" in ours else ""
    show(f"{SAMPLED_GRAPHS} benchmark graphs, drawn, swept and scored", graphs)
    show(f"The rest (compiling, small graphs, {flights}figures, report)", fixed)
    show("Together", graphs + fixed)
    show(f"Scaled to {ALL_GRAPHS} graphs", graphs * ALL_GRAPHS / SAMPLED_GRAPHS + fixed)
    differing = sorted(name for name, content in theirs.items() if ours.get(name) != content)
    print(f"Of {len(theirs)} tables, these differ: {', '.join(differing) or 'none'}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="a checkout, such as one of release 1.0.0")
    parser.add_argument("--openflights", help="a folder or address with the flights data")
    options = parser.parse_args()
    if not (options.other / "src/mesoscale").is_dir():
        parser.error(f"{options.other} is not a checkout of mesoscale.")
    settings: dict[str, object] = {"benchmarks": SAMPLE}
    if source := options.openflights:
        source = source if "://" in source else str(Path(source).resolve())
        settings["openflights"] = {"source": source}
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    top = Path(tempfile.mkdtemp(prefix="mesoscale-study-"))
    checkouts = {"ours": Path(__file__).resolve().parents[1], "theirs": options.other}
    pair = [Study(checkout.resolve(), top / name) for name, checkout in checkouts.items()]
    for each in pair:
        each.folder.mkdir()
        (each.folder / "sample.json").write_text(json.dumps(settings))
    print(f"{describe_machine()}\nThe results and logs are in {top}.", flush=True)
    compare(pair)
