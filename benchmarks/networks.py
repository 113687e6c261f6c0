"""The networks of the benchmarks, by name."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

import mesoscale
from mesoscale.core.adjacency import components, without_loops


def load(name: str, folder: Path | None) -> tuple[sparse.csr_array, np.ndarray | None]:
    """`lfr-NODES-DEGREE-MU` with its planted labels, or `folder`/`name`/edges.tsv.gz without any.

    Of a file, the largest component is taken, with no directions, loops or weights.
    """
    if name.startswith("lfr-"):
        _, nodes, degree, mu = name.split("-")
        return mesoscale.lfr_graph(int(nodes), float(degree), float(mu))
    if folder is None:
        raise SystemExit(f"{name} is no LFR graph, so --folder must say where it lies.")
    edges = pd.read_csv(folder / name / "edges.tsv.gz", sep="\t", usecols=[0, 1])
    ends, nodes = pd.factorize(edges.to_numpy().ravel())
    arcs = sparse.csr_array((np.ones(len(edges)), (ends[::2], ends[1::2])), (len(nodes),) * 2)
    adjacency = without_loops(sparse.csr_array((arcs + arcs.T).astype(bool).astype(float)))
    component = components(adjacency)
    kept = np.flatnonzero(component == np.bincount(component).argmax())
    return sparse.csr_array(adjacency[kept][:, kept]), None
