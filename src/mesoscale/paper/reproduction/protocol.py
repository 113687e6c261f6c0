"""Where a run's settings are not the paper's."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import parse_method
from mesoscale.paper.reproduction.claims import DIFFERS, NOT_RUN, Claim, value_text

REDUCED, ALTERED = "Reduced grid", "Other settings"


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


def departures(protocol: dict[str, Any], settings: dict[str, Any]) -> list[Departure]:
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
