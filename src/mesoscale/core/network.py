"""A network: what reading gives, and all that later steps see."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components
from mesoscale.core.attributes import Attributes
from mesoscale.core.methods import Method
from mesoscale.core.operator import Null

# From here on, finding the components takes longer than loading compiled code.
MANY_ENTRIES = 2 * 10**6


class Coordinates(NamedTuple):
    """`xy` has a row for each node, NaN where unknown: (longitude, latitude) if `geographic`."""

    xy: np.ndarray
    geographic: bool


class Edges(NamedTuple):
    pairs: np.ndarray  # one row a pair or self-loop
    weights: np.ndarray

    def adjacency(self, nodes: int) -> sparse.csr_array:
        source, target = self.pairs.T
        link = source != target
        rows, columns = np.r_[source, target[link]], np.r_[target, source[link]]
        weights = np.r_[self.weights, self.weights[link]]
        return sparse.csr_array((weights, (rows, columns)), shape=(nodes, nodes))


class Kind(Protocol):
    """All that depends on what a network's weights mean. `kinds/` has a file for each."""

    @property
    def signed(self) -> bool:
        """Whether some weights are negative."""

    @property
    def often_full(self) -> bool:
        """Whether such networks come as full matrices, for which dense products pay."""

    def suits(self, method: Method) -> bool: ...

    def check(self, methods: Sequence[Method], choose: str = "auto") -> None:
        """Refuses methods, or a rule of choice, that have no form for this kind."""

    def null(self, adjacency: sparse.csr_array, model: str, inertia: float) -> Null:
        """The null model of A + xD at the inertia x, over 1 + x."""

    def last_scale(self, slowest: float, fastest: float) -> tuple[float, float]:
        """From the extreme rates: where the geometric grid ends, and the ratio of its steps."""

    def judge(self, network: "Network") -> Any:
        """Its `kinds.judges.judge.Judge`."""


@dataclass(frozen=True, eq=False)
class About:
    """What an input says beside its weights. No partition of a sweep depends on it."""

    notes: Sequence[str] = ()  # on how it was read
    warnings: Sequence[str] = ()  # the guesses that were made, for the user to check
    files: Mapping[str, str] = field(default_factory=dict)  # the SHA-256 of each, by its path
    attributes: Attributes = field(default_factory=dict)
    # Known groups, for scoring only: planted numbers, or a user's labels with None for unknown.
    groups: np.ndarray | Sequence[str | None] | None = None
    coordinates: Coordinates | None = None
    sides: np.ndarray | None = None  # of a two-mode network: True for the nodes of the second
    # Of a correlation matrix: itself, with its signs as given and a diagonal of 0.
    correlations: np.ndarray | None = None
    listed_pairs: np.ndarray | None = None  # in the input's order; not stored


@dataclass(frozen=True, eq=False)
class Network:
    # Symmetric, float64 and sorted. It may share memory with the user's matrix: never change it.
    adjacency: sparse.csr_array
    nodes: Sequence[Hashable]
    kind: Kind
    about: About = field(default_factory=About)
    # If the input has directions: the weight from each row to each column, before they were merged.
    arcs: sparse.csr_array | None = None

    @property
    def size(self) -> int:
        return self.adjacency.shape[0]

    @cached_property
    def component(self) -> np.ndarray:
        """The connected component of each node, numbered from 0."""
        if self.adjacency.nnz < MANY_ENTRIES:
            return components(self.adjacency)
        from mesoscale.core.components import large_components

        return large_components(self.adjacency)

    def edges(self) -> Edges:
        """In sorted order, with the lower end first."""
        upper = sparse.triu(self.adjacency, format="coo")
        return Edges(np.c_[upper.row, upper.col].astype(np.int32, copy=False), upper.data)

    def described(self, **about: Any) -> "Network":
        return replace(self, about=replace(self.about, **about))
