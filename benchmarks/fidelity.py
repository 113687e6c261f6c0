"""The sparse engine against the dense one, both judged on the exact R.

`python benchmarks/fidelity.py lfr-2000-15-0.4 cora --folder FOLDER`
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from networks import load
from scipy import sparse

import mesoscale
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import parse_method
from mesoscale.engines.dense.engine import objectives
from mesoscale.engines.dense.optimiser import Optimiser
from mesoscale.engines.interface import Job
from mesoscale.kinds import network_of


def compare(adjacency: sparse.csr_array, name: str) -> pd.DataFrame:
    """A row a scale: the share of the dense gain, and the quality's error over the stated one."""
    scan = mesoscale.scan(adjacency, [name], engine="sparse", progress=False)
    job, optimiser, rows = Job(network_of(adjacency), SweepSettings()), Optimiser(adjacency), []
    for method, index, objective in objectives(job, [parse_method(name)]):
        dense = optimiser.optimise(objective, job.seed(method, index)).labels
        r = objective.matrix() / objective.norm
        ours, best = (r[c[:, None] == c].sum() for c in (scan.labels(name, index), dense))
        error = abs(scan.table["quality"][index] - ours) / scan.quality_error[index]
        rows.append((index, (ours - r.trace()) / (best - r.trace()), error))
    return pd.DataFrame(rows, columns=["index", "share", "error"]).set_index("index")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", nargs="+")
    parser.add_argument("--folder", type=Path)
    parser.add_argument("--methods", nargs="+", default=["RW-10", "Diff-10"])
    options, tables = parser.parse_args(), []
    for network in options.networks:
        graph = load(network, options.folder)[0]
        for method_name in options.methods:
            tables.append(table := compare(graph, method_name))
            print(
                f"{network} {method_name}: share of the dense gain {table['share'].mean():.3f} on "
                f"average, {table['share'].min():.3f} at least (index {table['share'].idxmin()}); "
                f"the quality is off by at most {table['error'].max():.2f} of its stated error",
                flush=True,
            )
    shares = np.concatenate([table["share"] for table in tables])
    print(f"All: {shares.mean():.3f} on average, {shares.min():.3f} at least")
