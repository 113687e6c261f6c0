"""Method names, and the settings of a sweep."""

import math
import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass

from mesoscale.core.dynamics import DYNAMICS, Dynamics
from mesoscale.core.errors import MesoscaleError

# Each baseline, with the dynamics whose τ grid it uses.
BASELINES = {"Markov-Diff": "diffusion", "Markov-RW": "random_walk", "MultiLouvain": "random_walk"}
NULL_MODELS = ("configuration", "erdos_renyi")
OPTIMISERS = ("louvain", "moves_only", "leiden")
MOVES = ("auto", "neighbours", "any")
GRID_SIZE = 19
MID_INDEX = 9
DEFAULT_STEPS = (0, 1, 2, 3, 5, 8)
MOST_RUNGS = 64  # of the geometric grid, whose length follows the graph
ENGINES = ("auto", "dense", "sparse")
# The dynamics that the sparse engine has, and that have a limit of infinite inertia.
SPREADING = ("random_walk", "diffusion")
# The map equation chooses among the first, and the levels are chosen among the second.
FIXED_GRID_METHODS = (*BASELINES, "RW", "RW-2", "RW-10", "RW-100")
LEVEL_METHODS = ("RW-inf", "Diff-inf")
DEFAULT_METHODS = (*FIXED_GRID_METHODS, "RW-inf", "Diff-10", "Diff-inf")


def number_text(value: float) -> str:
    """One spelling a number, for names and paths: 10, 10.0 and 1e1 are all "10"."""
    return str(int(value)) if float(value).is_integer() else repr(float(value))


def check_inertia(inertia: float, dynamics: Dynamics) -> float:
    if not isinstance(inertia, numbers.Real) or not inertia >= 0:
        raise MesoscaleError(f"inertia must be a number of at least 0, not {inertia!r}.")
    if math.isinf(inertia) and dynamics.name not in SPREADING:
        raise MesoscaleError(
            f"Only {' and '.join(SPREADING)} take an infinite inertia; {dynamics.name} does not."
        )
    return float(inertia)


def stretch(dynamics: Dynamics, inertia: float) -> float:
    """τ at `inertia` over the τ that has the same G without it. Infinite inertia drops out."""
    if dynamics.inertia_power is None or math.isinf(inertia):
        return 1.0
    return (1 + inertia) ** (1 - dynamics.inertia_power)


@dataclass(frozen=True)
class Method:
    dynamics: Dynamics
    inertia: float = 0.0
    baseline: str | None = None

    @property
    def name(self) -> str:
        suffix = f"-{number_text(self.inertia)}" if self.inertia else ""
        return self.baseline or self.dynamics.method + suffix

    @property
    def geometric(self) -> bool:
        """Whether it has the geometric grid, in place of the published one."""
        return math.isinf(self.inertia)

    @property
    def has_signed_form(self) -> bool:
        """Markov stability has none: it needs a stationary distribution, which signs destroy."""
        return self.dynamics.name in SPREADING and self.baseline in (None, "MultiLouvain")

    @property
    def has_stored_r(self) -> bool:
        """A baseline has no R, and a geometric grid's length is unknown until it is run."""
        return not self.baseline and not self.geometric


def parse_method(name: str) -> Method:
    if name in BASELINES:
        return Method(DYNAMICS[BASELINES[name]], baseline=name)
    for dynamics in DYNAMICS.values():
        pattern = rf"{re.escape(dynamics.method)}(?:-(\d+(?:\.\d+)?(?:e-?\d+)?|inf))?"
        if match := re.fullmatch(pattern, str(name)):
            return Method(dynamics, check_inertia(float(match[1] or 0), dynamics))
    raise MesoscaleError(
        f"Unknown method {name!r}; choose from {', '.join(BASELINES)}, or "
        f"{', '.join(dynamics.method for dynamics in DYNAMICS.values())} with an optional inertia, "
        "as in RW-10 or RW-inf."
    )


def ordered_methods(names: Iterable[str]) -> list[str]:
    """The distinct methods in the order of every table: baselines, then by dynamics and inertia."""
    order = [*BASELINES, *DYNAMICS]
    methods = {parse_method(name) for name in names}
    return [
        method.name
        for method in sorted(
            methods, key=lambda m: (order.index(m.baseline or m.dynamics.name), m.inertia)
        )
    ]


def with_signed_form(names: Iterable[str]) -> list[str]:
    return [name for name in names if parse_method(name).has_signed_form]


def is_energy_method(name: str) -> bool:
    return name not in BASELINES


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
        choices: dict[str, tuple[str, ...]] = {
            "null_model": NULL_MODELS,
            "optimiser": OPTIMISERS,
            "moves": MOVES,
        }
        choices["engine"] = ENGINES
        for key, allowed in choices.items():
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
            return MOST_RUNGS
        return len(self.steps) if method.dynamics.discrete else GRID_SIZE

    def moves_anywhere(self, method: Method, signed: bool = False) -> bool:
        if self.moves != "auto":
            return self.moves == "any"
        # Discrete dynamics, and common enemies, attract nodes at distance two, which share no edge.
        return method.dynamics.discrete or signed or self.optimiser == "moves_only"
