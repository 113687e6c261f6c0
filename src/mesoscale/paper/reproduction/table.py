"""The table of verdicts: where a run's settings are not the paper's, and then the claims.

Each claim reads "Topic: what is compared [caveats]".
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import parse_method
from mesoscale.paper.reproduction import benchmarks
from mesoscale.paper.reproduction.claims import DIFFERS, NOT_RUN, Claim, value_text
from mesoscale.paper.reproduction.evidence import Evidence
from mesoscale.paper.reproduction.flights import flights_claims
from mesoscale.paper.reproduction.small_graphs import ring_claims, toy_claims

REDUCED, ALTERED = "Reduced grid", "Other settings"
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


@dataclass(frozen=True)
class Departure:
    kind: str
    key: str
    published: object
    ours: object

    def as_claim(self) -> Claim:
        verdict = NOT_RUN if self.kind == REDUCED else DIFFERS
        values = value_text(self.published), value_text(self.ours)
        return Claim(f"{self.kind}: {self.key}", *values, "0", verdict)


def reproduction_table(evidence: Evidence) -> pd.DataFrame:
    departed = _departures(evidence.paper.facts["protocol"], evidence.settings)
    rows = [departure.as_claim() for departure in departed]
    for topic, (claims, keys) in TOPICS.items():
        kinds = dict.fromkeys(d.kind.lower() for d in departed if d.key.startswith(keys))
        caveat = f" [{', '.join(kinds)}]" if kinds else ""
        rows += [replace(row, claim=f"{topic}: {row.claim}{caveat}") for row in claims(evidence)]
    return pd.DataFrame(rows)


def _departures(protocol: dict[str, Any], settings: dict[str, Any]) -> list[Departure]:
    """Extra values in a list are no departure: the paper's cells are all still there."""
    sweep = SweepSettings(optimiser=settings["optimiser"], moves=settings["moves"])
    moves = "any" if sweep.moves_anywhere(parse_method("RW")) else "neighbours"
    ours = dict(_flattened({**settings, "moves": moves}))
    families = ours["benchmarks.families"]
    unused = ("benchmarks.block_size",) * ("sbm" not in families)
    unused += ("benchmarks.lfr.",) * ("lfr" not in families)
    found = []
    for key, published in _flattened(protocol):
        if isinstance(published, list):
            if set(published) - set(ours[key]):
                found.append(Departure(REDUCED, key, published, ours[key]))
        elif ours[key] != published and not key.startswith(unused):
            fewer = key == "benchmarks.realizations" and ours[key] < published
            found.append(Departure(REDUCED if fewer else ALTERED, key, published, ours[key]))
    return sorted(found, key=lambda departure: departure.kind != REDUCED)


def _flattened(section: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in section.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
