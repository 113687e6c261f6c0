"""The dynamics. An entry in `DYNAMICS` is all that a new one needs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mesoscale.core.errors import MesoscaleError

# Takes the array of degrees; returns one value a node, or one for all.
OfDegrees = Callable[[Any], Any]


@dataclass(frozen=True)
class Dynamics:
    """H = diag(diagonal) + diag(left) A diag(right), where left / right has one sign."""

    name: str
    method: str
    diagonal: OfDegrees = lambda d: 0
    left: OfDegrees = lambda d: 1
    right: OfDegrees = lambda d: 1
    discrete: bool = False
    # Set to p if inertia x multiplies H by (1 + x)^(p - 1) and the null's H' by (1 + x)^p.
    # All inertias then share their linear algebra. None is always correct, only slower.
    inertia_power: int | None = None
    # True if the spectrum of H does not start at 0, so the τ grid must shift it there.
    shifted: bool = False


DYNAMICS = {
    dynamics.name: dynamics
    for dynamics in [
        Dynamics("random_walk", "RW", lambda d: 1, right=lambda d: -1 / d, inertia_power=0),
        Dynamics("diffusion", "Diff", lambda d: d, left=lambda d: -1, inertia_power=1),
        Dynamics("consensus", "Consensus", lambda d: 1, left=lambda d: -1 / d, inertia_power=0),
        Dynamics("graph_walk", "GW", left=lambda d: -1, shifted=True),
        Dynamics("discrete_random_walk", "RW-discrete", right=lambda d: 1 / d, discrete=True),
        Dynamics("discrete_graph_walk", "GW-discrete", discrete=True),
    ]
}


def dynamics_named(name: str) -> Dynamics:
    if name not in DYNAMICS:
        raise MesoscaleError(f"Unknown dynamics {name!r}; choose from {', '.join(DYNAMICS)}.")
    return DYNAMICS[name]
