"""The flights network, from OpenFlights' airports and routes."""

import csv
import io
from collections import Counter

import numpy as np
import pandas as pd

from mesoscale.core.network import Edges, Network
from mesoscale.kinds import network_of

MISSING = "\\N"


def flights_network(airports_text: str, routes_text: str) -> tuple[Network, pd.DataFrame]:
    """The graph, weighted by route rows in both directions, and its airports in node order."""
    # The numeric id joins the files: codes are missing for some airports and shared by others.
    known = {row[0]: row for row in _rows(airports_text)}
    routes = Counter(
        tuple(sorted((int(row[3]), int(row[5]))))
        for row in _rows(routes_text)
        if row[3] in known and row[5] in known
    )
    pairs = sorted(routes)
    ids, edges = np.unique(pairs, return_inverse=True)
    weights = np.array([routes[pair] for pair in pairs], dtype=float)
    edges = edges.reshape(-1, 2).astype(np.int32)
    graph = network_of(Edges(edges, weights).adjacency(len(ids)))
    rows = [known[str(airport)] for airport in ids]
    links = edges[edges[:, 0] != edges[:, 1]]
    airports = pd.DataFrame(
        {
            "airport_id": ids,
            "code": [row[5] if row[4] == MISSING else row[4] for row in rows],
            "name": [row[1] for row in rows],
            "city": [row[2] for row in rows],
            "country": [row[3] for row in rows],
            "latitude": [float(row[6]) for row in rows],
            "longitude": [float(row[7]) for row in rows],
            "degree": np.bincount(links.ravel(), minlength=len(ids)),
        }
    )
    return graph, airports


def _rows(text: str) -> list[list[str]]:
    return [row for row in csv.reader(io.StringIO(text, newline="")) if row]
