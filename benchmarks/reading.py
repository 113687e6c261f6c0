"""How long a long edge list takes to read, as a multiple of pandas.read_csv's time.

    python benchmarks/reading.py [--nodes 1000000] [--edges 7600000] [--kinds integers text]

Each reader runs in a fresh process, after a small file that has loaded its code. mesoscale's
processor time covers all from the path to the merged network, with its names and the account of
how it was read. `Start` is what the first file of a process takes on top of that.
"""

import argparse
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from mesoscale.formats.account import account
from mesoscale.formats.inputs import read_entry

WARM_UP = 1_100_000
KINDS = ("integers", "weighted", "long-ids", "text")


def write_edges(path: Path, kind: str, nodes: int, edges: int) -> None:
    """Random pairs in random order, which is the worst case for the caches."""
    random = np.random.default_rng(0)
    numbers = random.permutation(nodes) * (1009 if kind == "long-ids" else 1)
    names = np.array([f"user_{n}" if kind == "text" else str(n) for n in numbers], dtype=object)
    with path.open("w") as file:
        file.write("source,target,weight\n" if kind == "weighted" else "source,target\n")
        for start in range(0, edges, 10**6):
            size = min(10**6, edges - start)
            columns = [names[random.integers(nodes, size=size)] for _ in range(2)]
            if kind == "weighted":
                weights = np.array([str(n / 1000) for n in range(1, 10_000)], dtype=object)
                columns.append(random.choice(weights, size))
            file.write("\n".join(map(",".join, zip(*columns, strict=True))) + "\n")


def with_pandas(path: Path) -> int:
    return len(pd.read_csv(path))


def with_mesoscale(path: Path) -> int:
    network = read_entry({"file": path})
    assert account(network)
    return network.adjacency.nnz // 2


def measure(reader: Callable[[Path], int], path: Path) -> tuple[float, float, float, int]:
    """Processor seconds for the file and for the start, the peak of memory in GB, and the edges."""
    seconds = []
    for file in [path.with_name("warm-up.csv")] * 2 + [path]:
        start = time.process_time()
        edges = reader(file)
        seconds.append(time.process_time() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    gigabytes = peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
    return seconds[2], seconds[0] - seconds[1], gigabytes, edges


def in_fresh_process(function: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--nodes", type=int, default=10**6)
    parser.add_argument("--edges", type=int, default=7_600_000)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--repeats", type=int, default=3, help="the fastest counts")
    options = parser.parse_args()
    print(
        "| Names | File | Edges | pandas | mesoscale | Ratio | Start | Memory |\n"
        + "|---" * 8
        + "|"
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        for kind in options.kinds:
            in_fresh_process(write_edges, path, kind, options.nodes, options.edges)
            in_fresh_process(write_edges, path.with_name("warm-up.csv"), kind, 10**4, WARM_UP)
            runs = [
                [in_fresh_process(measure, read, path) for read in (with_pandas, with_mesoscale)]
                for _ in range(options.repeats)
            ]
            (baseline, *_), (seconds, start, peak, edges) = map(min, zip(*runs, strict=True))
            print(
                f"| {kind} | {path.stat().st_size / 1e6:.0f} MB | {edges:,} | {baseline:.2f} s | "
                f"{seconds:.2f} s | {seconds / baseline:.1f} | {start:.1f} s | {peak:.2f} GB |",
                flush=True,
            )


if __name__ == "__main__":
    main()
