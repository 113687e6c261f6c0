"""What is asked of a sweep, and of a scan."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.methods import Method

NULL_MODELS = ("configuration", "erdos_renyi")
CHOICES = {
    "null_model": NULL_MODELS,
    "optimiser": ("louvain", "moves_only", "leiden"),
    "moves": ("auto", "neighbours", "any"),
    "engine": ("auto", "dense", "sparse"),
}
GRID_SIZE = 19
MID_INDEX = 9
DEFAULT_STEPS = (0, 1, 2, 3, 5, 8)
MOST_SCALES = 64  # of the geometric grid, whose length follows the graph


@dataclass(frozen=True)
class SweepSettings:
    """Everything but the graph and the method that decides a partition."""

    restarts: int = 10
    seed: int = 0
    null_model: str = "configuration"
    linearised: bool = False
    optimiser: str = "louvain"
    moves: str = "auto"
    steps: tuple[int, ...] = DEFAULT_STEPS
    engine: str = "dense"

    def __post_init__(self) -> None:
        for key, allowed in CHOICES.items():
            if getattr(self, key) not in allowed:
                raise MesoscaleError(
                    f"{key} must be one of {', '.join(allowed)}, not {getattr(self, key)!r}."
                )
        if not isinstance(self.restarts, numbers.Integral) or self.restarts < 1:
            raise MesoscaleError(f"restarts must be a whole number from 1, not {self.restarts!r}.")
        if not isinstance(self.seed, numbers.Integral):
            raise MesoscaleError(f"seed must be a whole number, not {self.seed!r}.")
        steps = list(self.steps)
        if not steps or any(not isinstance(s, numbers.Integral) or s < 0 for s in steps):
            raise MesoscaleError(f"steps must be whole numbers from 0, not {self.steps!r}.")
        object.__setattr__(self, "steps", tuple(sorted({int(step) for step in steps})))

    def scale_count(self, method: Method) -> int:
        """At most: a geometric grid may be shorter."""
        if method.geometric:
            return MOST_SCALES
        return len(self.steps) if method.dynamics.discrete else GRID_SIZE

    def moves_anywhere(self, method: Method, signed: bool = False) -> bool:
        if self.moves != "auto":
            return self.moves == "any"
        # Discrete dynamics, and common enemies, attract nodes at distance two, which share no edge.
        return method.dynamics.discrete or signed or self.optimiser == "moves_only"


@dataclass(frozen=True)
class Request:
    """Everything but the network that decides a scan's answer."""

    methods: Sequence[str | Method]
    # Methods that the user named must all suit the network, and all are chosen from. Of a default
    # list, those that suit it are swept, and the rule of choice takes its own.
    named: bool
    settings: SweepSettings
    choose: str = "auto"
    clusters: int | None = None
