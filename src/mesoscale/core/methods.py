"""A method: a dynamics, an inertia, and the quality that is optimised."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from mesoscale.core.operator import Dynamics


class Quality(Enum):
    ENERGY = auto()
    STABILITY = auto()  # Markov stability
    MODULARITY = auto()  # at the resolution 1 / τ; its dynamics gives only the grid


@dataclass(frozen=True)
class Method:
    dynamics: Dynamics
    inertia: float = 0.0
    quality: Quality = Quality.ENERGY

    @property
    def name(self) -> str:
        if self.quality is Quality.MODULARITY:
            return "MultiLouvain"
        if self.quality is Quality.STABILITY:
            return f"Markov-{self.dynamics.method}"
        return self.dynamics.method + (f"-{number_text(self.inertia)}" if self.inertia else "")

    @property
    def baseline(self) -> bool:
        return self.quality is not Quality.ENERGY

    @property
    def geometric(self) -> bool:
        """Whether it has the geometric grid, in place of the published one."""
        return math.isinf(self.inertia)

    @property
    def has_signed_form(self) -> bool:
        """Markov stability has none: it needs a stationary distribution, which signs destroy."""
        return self.dynamics.is_walk and self.quality is not Quality.STABILITY

    @property
    def has_stored_r(self) -> bool:
        """A baseline has no R, and a geometric grid's length is unknown until it is run."""
        return not self.baseline and not self.geometric

    @property
    def shared_inertia(self) -> float:
        """The inertia whose operator, and so whose linear algebra, serves this method."""
        return self.inertia if self.dynamics.inertia_power is None else 0.0

    @property
    def stretch(self) -> float:
        """Its τ over the τ that has the same G at the shared inertia. Infinity drops out."""
        power = self.dynamics.inertia_power
        return 1.0 if power is None or self.geometric else (1 + self.inertia) ** (1 - power)

    @property
    def factors(self) -> tuple[float, float]:
        """By which its H and H' exceed those at the shared inertia."""
        if (power := self.dynamics.inertia_power) is None:
            return 1.0, 1.0
        if self.geometric:
            return 0.0, 1.0  # the limit, over the factor of H'
        return (1 + self.inertia) ** (power - 1), (1 + self.inertia) ** power


def number_text(value: float) -> str:
    """One spelling a number, for names and paths: 10, 10.0 and 1e1 are all "10"."""
    return str(int(value)) if float(value).is_integer() else repr(float(value))
