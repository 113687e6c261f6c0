"""What the verdicts are drawn from."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from mesoscale.formats.stored.networks import load_network
from mesoscale.paper.tables.csv_files import read_table


@dataclass(frozen=True)
class Paper:
    facts: dict[str, Any]
    toy: pd.DataFrame
    ec_values: int  # how many its comparison of methods has


@dataclass(frozen=True)
class FlightsResults:
    nodes: int
    edges: int
    scores: pd.DataFrame
    airports: pd.DataFrame  # with a column for each partition


@dataclass(frozen=True)
class Evidence:
    paper: Paper
    settings: dict[str, Any]
    toy: pd.DataFrame
    ring: pd.DataFrame
    comparison: pd.DataFrame
    curves: pd.DataFrame
    similarity: pd.DataFrame
    gains: pd.DataFrame
    flights: FlightsResults | None

    @property
    def tolerances(self) -> dict[str, float]:
        return self.settings["reproduction"]

    @property
    def published_cells(self) -> pd.DataFrame:
        """The cells of the comparison that the paper has too."""
        return self.comparison.dropna(subset="ec_published")


def load_evidence(files: Mapping[str, Any], settings: dict[str, Any]) -> Evidence:
    """`files` has a path for each table, and under `flights` either three paths or none."""
    facts = yaml.safe_load(Path(files["paper"]).read_bytes())
    paper = Paper(facts, read_table(files["paper_toy"]), len(read_table(files["paper_values"])))
    flights = None
    if files["flights"]:
        graph_file, scores, airports = files["flights"]
        graph = load_network(graph_file)
        flights = FlightsResults(
            graph.size, len(graph.edges().pairs), read_table(scores), read_table(airports)
        )
    names = ("toy", "ring", "comparison", "curves", "similarity", "gains")
    return Evidence(
        paper, settings, flights=flights, **{name: read_table(files[name]) for name in names}
    )
