"""From the names that users type to dynamics and methods."""

import math
import numbers
import re
from collections.abc import Iterable

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.methods import Method, Quality
from mesoscale.core.operator import Dynamics
from mesoscale.core.partition import Partition
from mesoscale.dynamics.builtin import DYNAMICS

BASELINES = {
    method.name: method
    for method in [
        Method(DYNAMICS["diffusion"], quality=Quality.STABILITY),
        Method(DYNAMICS["random_walk"], quality=Quality.STABILITY),
        Method(DYNAMICS["random_walk"], quality=Quality.MODULARITY),
    ]
}
# Each rule of choice, with the methods that it takes from the default sweep.
RULES = {
    "auto": ("RW-inf", "Diff-inf"),
    "map_equation": (*BASELINES, "RW", "RW-2", "RW-10", "RW-100"),
}
DEFAULT_METHODS = (*RULES["map_equation"], "RW-inf", "Diff-10", "Diff-inf")


def dynamics_named(name: str) -> Dynamics:
    if name not in DYNAMICS:
        raise MesoscaleError(f"Unknown dynamics {name!r}; choose from {', '.join(DYNAMICS)}.")
    return DYNAMICS[name]


def energy_method(dynamics: Dynamics, inertia: float) -> Method:
    if not isinstance(inertia, numbers.Real) or not inertia >= 0:
        raise MesoscaleError(f"inertia must be a number of at least 0, not {inertia!r}.")
    if math.isinf(inertia) and not dynamics.is_walk:
        walks = " and ".join(name for name, known in DYNAMICS.items() if known.is_walk)
        raise MesoscaleError(f"Only {walks} take an infinite inertia; {dynamics.name} does not.")
    return Method(dynamics, float(inertia))


def parse_method(name: str | Method) -> Method:
    if isinstance(name, Method):
        return name
    if name in BASELINES:
        return BASELINES[name]
    for dynamics in DYNAMICS.values():
        pattern = rf"{re.escape(dynamics.method)}(?:-(\d+(?:\.\d+)?(?:e-?\d+)?|inf))?"
        if match := re.fullmatch(pattern, str(name)):
            return energy_method(dynamics, float(match[1] or 0))
    raise MesoscaleError(
        f"Unknown method {name!r}; choose from {', '.join(BASELINES)}, or "
        f"{', '.join(dynamics.method for dynamics in DYNAMICS.values())} with an optional inertia, "
        "as in RW-10 or RW-inf."
    )


def ordered_methods(names: Iterable[str | Method]) -> list[Method]:
    """The distinct methods in the order of every table: baselines, then by dynamics and inertia."""
    methods = list(dict.fromkeys(map(parse_method, names)))
    order = [*BASELINES.values(), *DYNAMICS.values(), *(method.dynamics for method in methods)]
    return sorted(methods, key=lambda m: (order.index(m if m.baseline else m.dynamics), m.inertia))


def in_table_order(partitions: Iterable[Partition]) -> list[Partition]:
    partitions = list(partitions)
    names = [method.name for method in ordered_methods({p.method for p in partitions})]
    return sorted(partitions, key=lambda p: (names.index(p.method), p.tau_index))


def is_energy_method(name: str) -> bool:
    return name not in BASELINES
