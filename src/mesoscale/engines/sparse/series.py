"""E(t) = exp(-t (D - A) / capacity), as a Chebyshev series in the sparse graph.

It acts on signals: `LANES` columns in single precision, so that a node's row stays in registers.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy import uint64 as index
from scipy import special

from mesoscale.core.jit import add_row, in_place, store_row, zero_row
from mesoscale.core.jit.plain import LANES
from mesoscale.core.parallel import checkpoint
from mesoscale.engines.sparse import constants
from mesoscale.engines.sparse.graph import Graph
from mesoscale.optimise.moves import Rows


@dataclass(frozen=True)
class Propagator:
    graph: Graph
    by_degree: bool  # a node's capacity is its degree, and otherwise its count

    @property
    def capacity(self) -> np.ndarray:
        return self.graph.degrees if self.by_degree else self.graph.counts

    @cached_property
    def rates(self) -> np.ndarray:
        """At which a walker leaves each node."""
        return self.graph.exits / self.capacity

    @property
    def onward_rates(self) -> np.ndarray:
        return self.graph.onward_rates[self.by_degree]

    def series_work(self, time: float) -> float:
        size = self.graph.edges.entries + constants.NODE_WORK_IN_TERM * self.graph.nodes
        return self._terms(time) * size if time else 0.0

    def propagated(self, time: float, signals: np.ndarray) -> np.ndarray:
        """E(time) @ signals"""
        if time == 0:
            return signals
        edges, radius = self.graph.edges, self._radius
        series = 2 * special.ive(np.arange(self._terms(time) + 8), time * radius)
        series = series[: max((series > constants.SMALLEST_COEFFICIENT).sum(), 2)]
        series[0] /= 2
        # What never decays is kept out of the series, where rounding would bury the slow modes.
        lasting = self.lasting_part(signals)
        source, pair = signals - lasting, np.zeros((2, *signals.shape), np.float32)
        factors = (2 / (radius * self.capacity), 2 - 2 * self.rates / radius, series)
        terms = tuple(factor.astype(np.float32) for factor in factors)
        at_once = math.ceil(constants.WORK_BETWEEN_CHECKPOINTS / (edges.entries + 1))
        for top in range(len(series) - 1, -1, -at_once):
            checkpoint()
            _clenshaw(edges.rows, terms, (top, max(top - at_once, -1)), source, pair)
        return np.add(pair[0], lasting - self.lasting_part(pair[0]), out=source)

    def pulled_back(self, time: float, signals: np.ndarray) -> np.ndarray:
        """E(time)ᵀ @ signals"""
        if time == 0:
            return signals
        return scaled(self.capacity, self.propagated(time, scaled(1 / self.capacity, signals)))

    def lasting_part(self, signals: np.ndarray) -> np.ndarray:
        """E(∞) @ signals: the mean over each component, by capacity. One row if there is one."""
        component = self.graph.component
        sums = sums_by_label(component, self.capacity, signals)
        means = (sums / np.bincount(component, self.capacity)[:, None]).astype(np.float32)
        return means[component] if len(means) > 1 else means

    def lasting_trace(self) -> float:
        """What the `lasting_part` gives to Z."""
        component, counts = self.graph.component, self.graph.counts
        shares = self.capacity / np.bincount(component, self.capacity)[component]
        return float(np.bincount(component, counts) @ np.bincount(component, shares**2 / counts))

    @cached_property
    def _radius(self) -> float:
        """Half of the Collatz-Wielandt bound on the spectrum, with the rates as its vector."""
        return max(float((self.rates + self.onward_rates).max()) * (1 + 1e-5) / 2, 1e-300)

    def _terms(self, time: float) -> int:
        digits = -math.log(constants.SMALLEST_COEFFICIENT)
        return 3 + int(math.sqrt(2 * time * self._radius * digits))


def no_signals(nodes: int) -> np.ndarray:
    return np.zeros((nodes, LANES), np.float32)


def indicators(slots: np.ndarray) -> Iterator[np.ndarray]:
    """The matrix that has a 1 in the column of each node's slot, `LANES` columns at a time."""
    for left in range(0, slots.max() + 1, LANES):
        signals, rows = no_signals(len(slots)), np.flatnonzero(slots // LANES == left // LANES)
        signals[rows, slots[rows] - left] = 1
        yield signals


def scaled(factors: np.ndarray, signals: np.ndarray) -> np.ndarray:
    return factors.astype(np.float32)[:, None] * signals


def spread(graph: Graph, signals: np.ndarray) -> np.ndarray:
    """A @ signals"""
    _spread(graph.edges.rows, graph.edges.inside, signals, out := np.empty_like(signals))
    return out


def sums_by_label(labels: np.ndarray, factors: np.ndarray, signals: np.ndarray) -> np.ndarray:
    _add_up(labels, factors, signals, out := np.zeros((labels.max() + 1, LANES)))
    return out


@in_place
def _add_up(labels: np.ndarray, factors: np.ndarray, signals: np.ndarray, out: np.ndarray) -> None:
    for i in range(len(labels)):
        row, given = out[labels[i]], signals[i]
        for lane in range(len(row)):
            row[lane] += factors[i] * given[lane]


@in_place
def _clenshaw(rows: Rows, terms: tuple, span: tuple, source: np.ndarray, pair: np.ndarray) -> None:
    """The orders from span[0] down to above span[1]. Order k is written to pair[k % 2]."""
    (starts, neighbours, weights, _), (row_scale, diagonal, coefficients) = rows, terms
    for order in range(span[0], span[1], -1):
        out, last = pair[order % 2], pair[1 - order % 2]
        share = np.float32(1 if order else 0.5)
        for i in range(index(len(source))):
            total = add_row(zero_row(source), coefficients[order], source, i)
            total = add_row(add_row(total, np.float32(-1), out, i), share * diagonal[i], last, i)
            scale = share * row_scale[i]
            for edge in range(index(starts[i]), index(starts[i + index(1)])):
                total = add_row(total, scale * weights[edge], last, index(neighbours[edge]))
            store_row(total, out, i)


@in_place
def _spread(rows: Rows, loops: np.ndarray, source: np.ndarray, out: np.ndarray) -> None:
    for i in range(index(len(source))):
        total = add_row(zero_row(source), np.float32(loops[i]), source, i)
        for edge in range(index(rows.starts[i]), index(rows.starts[i + index(1)])):
            total = add_row(total, rows.weights[edge], source, index(rows.neighbours[edge]))
        store_row(total, out, i)
