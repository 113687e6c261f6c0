"""The table of verdicts. Each claim reads "Topic: what is compared [caveats]"."""

from dataclasses import replace

import pandas as pd

from mesoscale.paper.reproduction import benchmarks
from mesoscale.paper.reproduction.evidence import Evidence
from mesoscale.paper.reproduction.flights import flights_claims
from mesoscale.paper.reproduction.protocol import departures
from mesoscale.paper.reproduction.small_graphs import ring_claims, toy_claims

SWEEP = ("restarts", "null_model", "linearised", "optimiser", "moves")
METHODS = (*SWEEP, "inertia", "baselines")
GRID = (*METHODS, "benchmarks")
# Each topic's claims, and the settings that bear on them.
TOPICS = {
    "Published values": (benchmarks.agreement_claims, GRID),
    "Toy graphs": (toy_claims, SWEEP),
    "Stability": (benchmarks.stability_claims, (*SWEEP, "benchmarks")),
    "Inertia": (benchmarks.inertia_claims, (*SWEEP, "inertia", "benchmarks")),
    "Comparison": (benchmarks.comparison_claims, GRID),
    "Ring": (ring_claims, (*SWEEP, "ring")),
    "Flights": (flights_claims, METHODS),
    "Text against numbers": (benchmarks.text_claims, GRID),
}


def reproduction_table(evidence: Evidence) -> pd.DataFrame:
    departed = departures(evidence.paper.facts["protocol"], evidence.settings)
    rows = [departure.as_claim() for departure in departed]
    for topic, (claims, keys) in TOPICS.items():
        kinds = dict.fromkeys(d.kind.lower() for d in departed if d.key.startswith(keys))
        caveat = f" [{', '.join(kinds)}]" if kinds else ""
        rows += [replace(row, claim=f"{topic}: {row.claim}{caveat}") for row in claims(evidence)]
    return pd.DataFrame(rows)
