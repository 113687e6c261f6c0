"""Every method as a pair of walkers.

Two walkers leave one source. The first walks for a time; the second may take a step, and then
walks for a time of its own. With E(t) = exp(-t (D - A) / capacity) and J = (1 - step) I +
step D⁻¹A, the weight of ending at a pair of nodes is the kernel

    K = E(first_time)ᵀ diag(sources) J E(second_time),

and a partition maximises the sum of K - resolution × p qᵀ inside its clusters. Here p is the
null's distribution, and q the weight with which one of the walkers ends at each node.

With negative weights, D holds their sizes, a walker changes its sign on each that it crosses, and a
pair counts with the product of its signs. The null gains a term for the negative degrees.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mesoscale.core.methods import Method, Quality
from mesoscale.core.parallel import checkpoint
from mesoscale.core.signs import shares
from mesoscale.engines.sparse.space import Space
from mesoscale.engines.sparse.walkers import walk


class Pairs(NamedTuple):
    """Where the first and the second walker of each pair ended."""

    first: np.ndarray
    second: np.ndarray
    signs: np.ndarray  # empty without negative weights


@dataclass(frozen=True)
class Walk:
    space: Space
    diffusive: bool  # a node's capacity is its count of nodes, and not its degree
    from_nodes: bool  # sources are drawn by count, and not by degree
    first_time: float
    second_time: float
    step: float
    null_of_first: bool = False  # q is of the first walker
    uniform_null: bool = False
    resolution: float = 1.0

    @classmethod
    def of_method(cls, space: Space, method: Method, diffusive: bool, tau: float) -> "Walk":
        """`tau` is the time without inertia."""
        step = 1 / (1 + method.inertia)
        if method.quality is Quality.MODULARITY:
            return cls(space, False, False, 0, 0, 1, resolution=1 / tau)
        if method.baseline:
            return cls(space, diffusive, diffusive, 0, tau, 0, uniform_null=diffusive)
        if diffusive:
            return cls(space, True, False, 0, 2 * tau, step)
        return cls(space, False, True, tau, tau, step, null_of_first=True)

    def ends(self, samples: int, rng: np.random.Generator) -> Pairs:
        """Where the two walkers of each of `samples` pairs end."""
        # Evenly spaced draws: less noise than independent ones, and in the order of memory.
        totals = np.cumsum(self.sources) * (samples / self.sources.sum())
        bounds = np.minimum(totals + rng.random(), samples).astype(np.int64)
        bounds[-1] = samples
        origins = np.repeat(np.arange(len(bounds), dtype=np.int32), np.diff(bounds, prepend=0))
        return self.pairs_from(origins, rng)

    def pairs_from(self, origins: np.ndarray, rng: np.random.Generator) -> Pairs:
        signs = np.ones(len(origins) * self.space.signed, np.float32)
        first = self._moved(origins, signs, self.first_time, rng, stepping=False)
        return Pairs(first, self._moved(origins, signs, self.second_time, rng, True), signs)

    def _moved(
        self,
        origins: np.ndarray,
        signs: np.ndarray,
        time: float,
        rng: np.random.Generator,
        stepping: bool,
    ) -> np.ndarray:
        checkpoint()
        graph, places = self.space.graph, origins.copy()
        chances = self.step_chances if stepping and self.step else np.empty(0)
        seed = np.uint64(rng.bit_generator.random_raw())
        rates = self.rates
        if self.space.signed:
            # A signal can fade on a node that has no edge to leave by.
            linked = np.diff(graph.starts) > 0
            rates, chances = rates * linked, chances * linked[: len(chances)]
        terms = (graph.starts, graph.neighbours, self.space.running_weights, rates, chances)
        walk(*terms, float(time), places, self.space.carried, signs, seed)
        return places

    def on(self, space: Space) -> "Walk":
        return replace(self, space=space)

    def within(self, jumps: float) -> "Walk":
        """Cut short, if a pair would jump more often than that."""
        share = min(1, jumps / self.mean_jumps)
        return replace(
            self, first_time=share * self.first_time, second_time=share * self.second_time
        )

    @property
    def capacity(self) -> np.ndarray:
        return self.space.counts if self.diffusive else self.space.degrees

    @property
    def sources(self) -> np.ndarray:
        return self.space.counts if self.from_nodes else self.space.degrees

    @property
    def null(self) -> np.ndarray:
        """resolution × p, with a row for each term."""
        if self.space.signed:
            positive, negative = self.null_degrees
            return np.array([self.resolution * shares(positive), -shares(negative)])
        weights = self.space.counts if self.uniform_null else self.space.degrees
        return weights[None] * (self.resolution / weights.sum())

    @property
    def null_degrees(self) -> np.ndarray:
        """The positive and the negative ones, where inertia counts as positive."""
        negative = self.step * self.space.negative_degrees
        return np.array([np.maximum(self.space.degrees - negative, 0), negative])

    @property
    def time(self) -> float:
        return self.first_time + self.second_time

    @property
    def null_time(self) -> float:
        return self.first_time if self.null_of_first else self.second_time

    @cached_property
    def rates(self) -> np.ndarray:
        """At which a walker leaves each node."""
        return self.space.exits / self.capacity

    @cached_property
    def step_chances(self) -> np.ndarray:
        return self.step * self.space.exits / self.space.degrees

    @cached_property
    def mean_jumps(self) -> float:
        """Of a pair, in the long run: what sampling it costs."""
        return self.step + self.time * self.space.exits.sum() / self.capacity.sum()

    @cached_property
    def reach(self) -> float:
        """The jumps of a typical pair over the resolution. Clusters grow with it.

        A geometric mean, since a hub's walkers jump often and get no further for it.
        """
        linked = self.rates > 0
        jumps = self.step_chances[linked] + self.time * self.rates[linked]
        if not jumps.all():
            return 0.0
        return float(
            np.exp(np.average(np.log(jumps), weights=self.sources[linked])) / self.resolution
        )

    @cached_property
    def onward_rates(self) -> np.ndarray:
        """The mean rate of each node's neighbours."""
        return self.space.onward_rates[self.diffusive]

    @cached_property
    def fastest_rate(self) -> float:
        """No eigenvalue is above this: the Collatz-Wielandt bound, with the rates as its vector."""
        return float((self.rates + self.onward_rates).max()) * (1 + 1e-5)
