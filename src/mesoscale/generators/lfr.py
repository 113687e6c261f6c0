"""The LFR benchmark (Lancichinetti, Fortunato and Radicchi 2008).

The generators of networkx and NetworKit miss the requested μ or fail on the study's settings.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from mesoscale.core.errors import MesoscaleError
from mesoscale.generators.wiring import wire_between, wire_inside

if TYPE_CHECKING:
    from mesoscale.core.network import Network

# A graph that lost more of its stubs than this is not the one that was asked for.
MOST_STUBS_LOST = 0.1


@dataclass(frozen=True)
class LfrSettings:
    nodes: int
    avg_degree: float
    mu: float
    max_degree: int = 50
    degree_exponent: float = 2
    size_exponent: float = 3
    min_community: int = 10
    max_community: int = 100

    def __post_init__(self) -> None:
        for name in ("nodes", "max_degree", "min_community", "max_community"):
            value = getattr(self, name)
            _require(
                isinstance(value, int | np.integer) and value >= 1,
                f"{name} must be a positive whole number, not {value!r}",
            )
        for name in ("degree_exponent", "size_exponent"):
            _require(0 <= getattr(self, name) <= 20, f"{name} must be between 0 and 20")
        _require(0 <= self.mu <= 1, f"mu must be between 0 and 1, not {self.mu:g}")
        _require(
            self.max_degree < self.nodes,
            f"max_degree ({self.max_degree}) must be below nodes ({self.nodes})",
        )
        lowest = _power_law_mean(1, self.max_degree, self.degree_exponent)
        _require(
            lowest - 1 <= self.avg_degree <= self.max_degree,
            f"avg_degree ({self.avg_degree:g}) must lie between {lowest:.1f} and max_degree "
            f"({self.max_degree}) at degree_exponent {self.degree_exponent:g}",
        )
        _require(
            self.min_community <= self.max_community,
            f"min_community ({self.min_community}) exceeds max_community ({self.max_community})",
        )
        _require(
            2 * self.min_community <= self.nodes,
            f"nodes ({self.nodes}) cannot hold two communities of min_community "
            f"({self.min_community})",
        )
        _require(
            (1 - self.mu) * self.max_degree < self.max_community,
            f"a node of max_degree {self.max_degree} at mu {self.mu:g} has more internal links "
            f"than a community of max_community {self.max_community} can hold",
        )


def lfr(settings: LfrSettings, seed: int) -> "Network":
    rng = np.random.default_rng(seed)
    degrees = _draw_degrees(settings, rng)
    internal = np.floor((1 - settings.mu) * degrees + rng.random(settings.nodes)).astype(int)
    sizes = _merge_until_all_fit(_draw_sizes(settings, rng), internal)
    _require(
        len(sizes) > 1,
        f"{settings.nodes} nodes hold no two communities that fit the highest degrees; raise nodes "
        "or min_community, or lower max_degree",
    )
    community = _place(sizes, internal, rng)
    edges = []
    for label in range(len(sizes)):
        members = np.flatnonzero(community == label)
        edges += wire_inside(members, internal[members], rng)
    edges += wire_between(community, degrees - internal, rng)
    lost = 1 - 2 * len(edges) / degrees.sum()
    _require(
        lost <= MOST_STUBS_LOST,
        f"{lost:.0%} of the links find no place at avg_degree {settings.avg_degree:g} and mu "
        f"{settings.mu:g}; raise nodes or min_community, or lower max_degree",
    )
    from mesoscale.kinds import unweighted_network  # checking a config needs no SciPy

    return unweighted_network(settings.nodes, np.array(edges), community)


def _require(condition: bool | np.bool_, message: str) -> None:
    if not condition:
        raise MesoscaleError(f"LFR: {message}.")


def _power_law(low: int, high: int, exponent: float) -> tuple[np.ndarray, np.ndarray]:
    values = np.arange(low, high + 1)
    weights = values ** -float(exponent)
    return values, weights / weights.sum()


def _power_law_mean(low: int, high: int, exponent: float) -> float:
    values, probabilities = _power_law(low, high, exponent)
    return float(values @ probabilities)


def _draw_degrees(settings: LfrSettings, rng: np.random.Generator) -> np.ndarray:
    high, exponent = settings.max_degree, settings.degree_exponent
    low = min(
        range(1, high + 1),
        key=lambda low: abs(_power_law_mean(low, high, exponent) - settings.avg_degree),
    )
    values, probabilities = _power_law(low, high, exponent)
    return rng.choice(values, size=settings.nodes, p=probabilities)


def _draw_sizes(settings: LfrSettings, rng: np.random.Generator) -> list[int]:
    values, probabilities = _power_law(
        settings.min_community, min(settings.max_community, settings.nodes), settings.size_exponent
    )
    drawn = rng.choice(values, size=settings.nodes // settings.min_community, p=probabilities)
    sizes = sorted(drawn[drawn.cumsum() <= settings.nodes].tolist())
    sizes[0] += settings.nodes - sum(sizes)
    return sorted(sizes)


def _merge_until_all_fit(sizes: list[int], internal: np.ndarray) -> list[int]:
    """Merge the two smallest communities for as long as a placing would strand a node."""
    needs = np.sort(internal)
    while (np.repeat(sizes, sizes) <= needs).any():
        sizes = sorted([sizes[0] + sizes[1], *sizes[2:]])
    return sizes


def _place(sizes: list[int], internal: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Highest degree first, each node takes a random free seat in a community that can hold it."""
    community = np.empty(len(internal), dtype=np.int32)
    closed = list(range(len(sizes)))
    seats: list[int] = []
    for node in np.argsort(-internal, kind="stable"):
        while closed and sizes[closed[-1]] > internal[node]:
            label = closed.pop()
            seats += [label] * sizes[label]
        seat = rng.integers(len(seats))
        seats[seat], seats[-1] = seats[-1], seats[seat]
        community[node] = seats.pop()
    return community
