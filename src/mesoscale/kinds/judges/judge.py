"""What the choice of levels asks about a network, whatever its kind."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.kinds.judges import constants
from mesoscale.kinds.judges.criteria import Criterion, criteria_for
from mesoscale.optimise.problem import Problem

# Gives the best partition, if any qualifies. Finding it takes time that not every test needs.
Best = Callable[[], np.ndarray | None]


@dataclass(frozen=True)
class Evidence:
    structured: bool
    grounds: str  # ends the sentence "The network has community structure: ..."


class Judge(ABC):
    """Measures partitions by the length, in nats, of the network's description that they give."""

    # Whether the swept partitions must be polished before their lengths mean anything.
    polishes_every_scale = False
    edges: float  # how many the description counts

    def __init__(self, adjacency: sparse.csr_array, component: np.ndarray) -> None:
        self.adjacency, self.component = adjacency, component

    @abstractmethod
    def length(self, levels: Sequence[np.ndarray]) -> float:
        """Each of the `levels`, finest first, describes what the one before leaves over."""

    @abstractmethod
    def polish(self, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """After a local search that shortens the description."""

    @abstractmethod
    def evidence(self, best: Best, seed: int, threads: int) -> Evidence:
        """Whether the network has communities."""

    @property
    @abstractmethod
    def problem(self) -> Problem:
        """What to search on when the number of communities is given."""

    @cached_property
    def criteria(self) -> Sequence[Criterion]:
        """What chooses, in this order, where the description does not."""
        return criteria_for(self.adjacency)

    @cached_property
    def plain_length(self) -> float:
        """Of the description that knows the connected components alone."""
        return self.length([self.component])

    def saving(self, labels: np.ndarray) -> float:
        return self.plain_length - self.length([labels])


def scores_by_chance(
    found: Any, score_copies: Callable[[range], Sequence[Any]], hopeless_z: float = 0
) -> np.ndarray:
    """A row for each random copy, of which there are as many as it takes to tell.

    `found` is the network's own score, or several of which any may decide.
    """
    random = np.array(score_copies(range(constants.FIRST_COPIES)))
    if hopeless_z < z_scores(found, random).max() < constants.CLEAR_Z:
        return np.r_[random, score_copies(range(constants.FIRST_COPIES, constants.ALL_COPIES))]
    return random


def z_scores(found: Any, random: np.ndarray) -> np.ndarray:
    return (found - random.mean(axis=0)) / np.maximum(random.std(axis=0, ddof=1), 1e-6)
