"""Memory and optimiser time as N grows: `python benchmarks/scaling.py 1000 10000`."""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import math
import multiprocessing
import resource
import sys
import time

from timing import describe_machine

import mesoscale
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import parse_method
from mesoscale.engines.dense.engine import objectives
from mesoscale.engines.dense.optimiser import Optimiser
from mesoscale.engines.interface import Job
from mesoscale.kinds import network_of

MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024


def measure(nodes: int, methods: list[str]) -> tuple[float, float, float]:
    """The CPU seconds of the scan and of its optimiser, and the peak bytes of the process."""
    adjacency, _ = mesoscale.lfr_graph(nodes, avg_degree=15, mu=0.4, seed=0)
    mesoscale.scan(mesoscale.lfr_graph(400)[0], methods, restarts=1)  # loads the compiled code
    start, optimising, optimiser = time.process_time(), 0.0, Optimiser(adjacency)
    job = Job(network_of(adjacency), SweepSettings())
    for _, index, objective in objectives(job, list(map(parse_method, methods))):
        before = time.process_time()
        optimiser.optimise(objective, seed=index)
        optimising += time.process_time() - before
        del objective
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * MAXRSS_UNIT
    return time.process_time() - start, optimising, peak


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nodes", type=int, nargs="+")
    parser.add_argument("--methods", nargs="+", default=["RW-10"])
    options = parser.parse_args()
    print(describe_machine())
    for size in options.nodes:
        with multiprocessing.get_context("spawn").Pool(1) as pool:  # a fresh peak for each size
            total, optimiser, peak = pool.apply(measure, (size, options.methods))
        print(
            f"N = {size}: scan {total:.1f} s; optimiser {optimiser:.2f} s, or "
            f"{optimiser / size**2 / math.log(size) * 1e9:.1f} ns per N² ln N; peak memory "
            f"{peak / 1e9:.2f} GB, or {peak / 8 / size**2:.2f} matrices",
            flush=True,
        )
