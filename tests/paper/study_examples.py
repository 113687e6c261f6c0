"""Made-up results on any grid, for testing what is derived from them."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from mesoscale.core.partition import Partition
from mesoscale.core.settings import GRID_SIZE
from mesoscale.generators.toy import ring_of_cliques
from mesoscale.paper.reproduction.evidence import Evidence, FlightsResults, Paper
from mesoscale.paper.tables.comparison import SETTING, inertia_gain, method_comparison
from mesoscale.paper.tables.flights import partition_column
from mesoscale.paper.tables.stability import ec_by_scale
from mesoscale.pipeline.config import resolve_config
from mesoscale.pipeline.experiments import experiments

ROOT = Path(__file__).parents[2]
PUBLISHED = ROOT / "resources/published"
VALUES = pd.read_csv(PUBLISHED / "method_comparison.csv")
PAPER = Paper(
    yaml.safe_load((PUBLISHED / "paper.yaml").read_bytes()),
    pd.read_csv(PUBLISHED / "toy.csv"),
    len(VALUES),
)
SMALLEST = {
    "inertia": [7],
    "baselines": [],
    "ring": {"cliques": 3, "clique_size": 2, "inertia": [1]},
    "benchmarks": {"families": ["sbm"], "avg_degrees": [12], "mus": [0.3], "realizations": 1},
}


def crossed(**values) -> pd.DataFrame:
    return pd.DataFrame(product(*values.values()), columns=list(values))


def partition(method: str, tau_index: int, labels) -> Partition:
    return Partition(method, tau_index, float(tau_index), 0.0, 1.0, np.array(labels, np.int32))


def ring_graph(evidence: Evidence):
    ring = evidence.settings["ring"]
    return ring_of_cliques(ring["cliques"], ring["clique_size"])


def made_up(config: dict, shift: float = 0, flights: bool = True) -> Evidence:
    """Results whose best EC is the published one less `shift`, or 0.5 where there is none."""
    settings = resolve_config(config, ROOT, [ROOT])
    grid, planned = settings["benchmarks"], experiments(settings)
    methods = planned["benchmarks"].methods
    cells = {"family": grid["families"], "avg_degree": grid["avg_degrees"], "mu": grid["mus"]}
    scores = crossed(
        **cells, method=methods, realization=range(grid["realizations"]), tau_index=[0, 1]
    )
    scores = scores.merge(VALUES, on=[*SETTING, "method"], how="left").fillna({"ec": 0.5})
    scores["ec"] -= shift + 0.01 * scores["realization"]
    walk = next(method for method in methods if method.startswith("RW"))
    pairs = crossed(
        **cells, method=[walk], tau_index_a=range(GRID_SIZE), tau_index_b=range(GRID_SIZE)
    )
    ring = crossed(graph=["ring"], method=planned["ring"].methods, tau_index=[0])
    comparison = method_comparison(scores, VALUES)
    return Evidence(
        PAPER,
        settings,
        toy=PAPER.toy.assign(method="RW"),
        ring=ring.assign(clusters=settings["ring"]["cliques"], ec=1.0),
        comparison=comparison,
        curves=ec_by_scale(scores, walk),
        similarity=pairs.assign(ec=1 - pairs["mu"]),
        gains=inertia_gain(comparison),
        flights=_flights(methods) if flights else None,
    )


def _flights(methods: list[str]) -> FlightsResults:
    scores = crossed(method=methods, tau_index=range(GRID_SIZE))
    scores = scores.assign(clusters=2, silhouette_nodes=0.11, silhouette_clusters=0.3)
    airports = pd.DataFrame(
        {
            "code": ["LHR", "DXB", "DEL", "CDG", "FRA"],
            "latitude": [51, 25, 29, 49, 50],
            "longitude": [0, 55, 77, 3, 9],
            "degree": [170, 190, 100, 240, 240],
            **{partition_column(method, 12): [0, 0, 0, 1, 1] for method in methods},
        }
    )
    return FlightsResults(3214, 18859, scores, airports)
