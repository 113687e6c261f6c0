"""The claims on the flights network."""

from collections.abc import Iterator

import pandas as pd

from mesoscale.core.settings import GRID_SIZE
from mesoscale.dynamics.names import BASELINES
from mesoscale.paper.reproduction.claims import Claim, above, at_most, near, same
from mesoscale.paper.reproduction.evidence import Evidence
from mesoscale.paper.tables.flights import SILHOUETTES, partition_column

NO_SCORES = pd.DataFrame(columns=["method", "tau_index", "clusters", *SILHOUETTES], dtype=float)


def flights_claims(evidence: Evidence) -> Iterator[Claim]:
    stated, flights = evidence.paper.facts["flights"], evidence.flights
    yield same("airports", stated["nodes"], flights and flights.nodes)
    yield same("edges", stated["edges"], flights and flights.edges)
    scores = flights.scores if flights else NO_SCORES
    yield from _mapped_partition_claims(evidence, scores)
    yield from _hub_claims(stated, flights.airports if flights else pd.DataFrame())

    baselines = scores[scores["method"].isin(list(BASELINES))]
    slowed = scores.drop(baselines.index).query("method != 'RW'")
    for silhouette in SILHOUETTES:
        lead = slowed[silhouette].max() - baselines[silhouette].max()
        yield above(f"lead of RW with inertia over the baselines in {silhouette}", 0, lead)

    clusters = scores[scores["method"] == "RW"].set_index("tau_index")["clusters"]
    last = GRID_SIZE - 1
    claim = f"late scales are coarser (implied); clusters of RW at τ index {last} minus those at 0"
    yield at_most(claim, 0, clusters[last] - clusters[0] if len(clusters) else None)


def _mapped_partition_claims(evidence: Evidence, scores: pd.DataFrame) -> Iterator[Claim]:
    stated, tolerances = evidence.paper.facts["flights"], evidence.tolerances
    method, index = stated["method"], stated["tau_index"]
    row = scores[(scores["method"] == method) & (scores["tau_index"] == index)]
    clusters, by_nodes, by_clusters = row[["clusters", *SILHOUETTES]].max()
    mapped, allowed = f"{method} at τ index {index}", tolerances["silhouette"]
    unweighted, weighted = stated["silhouette_unweighted"], stated["silhouette_weighted"]
    yield near(f"{mapped}, clusters", stated["clusters"], clusters, tolerances["clusters"])
    for name, published, column, ours in (
        ("unweighted", unweighted, "silhouette_nodes", by_nodes),
        ("unweighted", unweighted, "silhouette_clusters, as the text defines it", by_clusters),
        ("weighted", weighted, "silhouette_nodes, as the text defines it", by_nodes),
    ):
        yield near(f"{mapped}, {name} silhouette read as {column}", published, ours, allowed)
    claim = f"{mapped} scores highest; its gap to the best silhouette_nodes"
    yield near(claim, 0, scores["silhouette_nodes"].max() - by_nodes, allowed)


def _hub_claims(stated: dict, airports: pd.DataFrame) -> Iterator[Claim]:
    column, hub = partition_column(stated["method"], stated["tau_index"]), stated["hub"]
    for others, together in ((stated["hub_joins"], True), (stated["hub_leaves"], False)):
        ours = None
        if column in airports:
            cluster = dict(zip(airports["code"], airports[column], strict=True))
            ours = sum(cluster[code] == cluster[hub] for code in others)
        claim = f"how many of {' and '.join(others)} share the mapped cluster of {hub}"
        yield same(claim, len(others) if together else 0, ours)
