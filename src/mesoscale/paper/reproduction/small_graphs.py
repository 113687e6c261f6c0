"""The claims on the toy graphs and the ring of cliques."""

from collections.abc import Iterator

from mesoscale.paper.reproduction.claims import Claim, near
from mesoscale.paper.reproduction.evidence import Evidence
from mesoscale.paper.tables.flights import best_scales
from mesoscale.pipeline.names import TOY_TITLES


def toy_claims(evidence: Evidence) -> Iterator[Claim]:
    tolerances = evidence.tolerances
    both = evidence.paper.toy.merge(evidence.toy, on=["graph", "tau_index"], suffixes=("", "_ours"))
    for graph, rows in both.groupby("graph", sort=False):
        errors = {
            score: (rows[f"{score}_ours"] - rows[score]).abs().mean()
            for score in ("clusters", "modularity", "ec")
        }
        planted = rows["ec"].notna().any()
        subject = f"{TOY_TITLES[graph]}, mean absolute error over τ of"
        # Without planted blocks, many partitions are about equally good.
        spare_clusters = 0 if planted else tolerances["clusters"]
        yield near(f"{subject} the cluster count", 0, errors["clusters"], spare_clusters)
        yield near(f"{subject} modularity", 0, errors["modularity"], tolerances["modularity"])
        if planted:
            yield near(f"{subject} EC", 0, errors["ec"], tolerances["mean_error"])


def ring_claims(evidence: Evidence) -> Iterator[Claim]:
    facts, tolerances = evidence.paper.facts, evidence.tolerances
    best = best_scales(evidence.ring, "ec").set_index("method")
    shape = facts["protocol"]["ring"]
    if any(evidence.settings["ring"][key] != value for key, value in shape.items()):
        best = best.iloc[:0]  # another ring has another resolution limit
    ec, stated = best["ec"], facts["ring"]
    clusters = best["clusters"].get("RW")
    yield near("clusters without inertia", stated["clusters"], clusters, tolerances["clusters"])
    yield near("best EC without inertia", stated["ec"], ec.get("RW"), tolerances["ring_ec"])
    slowed = [method for method in best.index if method.startswith("RW-")]
    for method in slowed:
        claim = f"any inertia separates the cliques; best EC of {method}"
        yield near(claim, 1, ec[method], tolerances["rounding"])
    if not slowed:
        yield near("any inertia separates the cliques; best EC", 1, None, tolerances["rounding"])
    for method in facts["protocol"]["baselines"]:
        yield near(f"best EC of {method}", 1, ec.get(method), tolerances["rounding"])
