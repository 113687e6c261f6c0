"""The quality matrices: R for the energy methods, and the three baselines."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import with_inertia, with_isolated_loops
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.methods import Method
from mesoscale.core.network import Network
from mesoscale.core.operator import DiagonalPlusLowRank, Null
from mesoscale.core.settings import DEFAULT_STEPS
from mesoscale.engines.choice import FULL_SHARE
from mesoscale.engines.dense import passes
from mesoscale.engines.dense.objective import Objective, magnitude
from mesoscale.engines.dense.propagation import Propagation, product
from mesoscale.engines.dense.reversible import ReversiblePropagation
from mesoscale.engines.grids import geometric_grid, published_grid


class QualityMatrices:
    """Those of `method`, and of all that share its operator. Each is valid until the next is made.

    Every τ here is at the shared inertia.
    """

    def __init__(self, network: Network, method: Method) -> None:
        self._kind, looped = network.kind, with_isolated_loops(network.adjacency)
        self._adjacency = with_inertia(looped, method.shared_inertia)
        self._operator = operator = method.dynamics.operator(self._adjacency)
        form = operator.reversible
        self.propagation = ReversiblePropagation(operator, form) if form else Propagation(operator)
        self._nulls: dict[tuple[str, float], Null] = {}

    def tau_grid(self, steps: Sequence[int] = DEFAULT_STEPS, geometric: bool = False) -> np.ndarray:
        if self._operator.discrete:
            return np.array(steps, float)
        rates = self.propagation.extreme_rates()
        if geometric and (walk := self._operator.walk):
            return geometric_grid(self._kind, walk, *rates)
        return published_grid(*rates)

    def energies(
        self,
        tau: float,
        methods: Sequence[Method],
        null_model: str = "configuration",
        linearised: bool = False,
    ) -> Iterator[Objective]:
        """R of each: the rate at which correlations leak through the network, less the null's."""
        if linearised and self._operator.discrete:
            raise MesoscaleError(
                f"{methods[0].dynamics.name} has whole steps and no linearised form."
            )
        u = self.propagation.correlations(tau)
        z = float(np.trace(u))
        if linearised:
            # R⁰ - τR¹ is R with U to first order. Z stays exact: its first order turns negative.
            h = self._operator.matrix
            sparse.csr_array(sparse.eye_array(len(u)) - tau * (h + h.T)).toarray(out=u)
            z = z if self.propagation.log_scale == 0 else np.inf
        real, random = self._leakage(u), None
        for method in methods:
            null = self._null(null_model, method.inertia - method.shared_inertia)
            if random is None or not null.same_at_any_inertia:
                # U itself becomes the null's leakage, unless the next inertia needs it again.
                random = u if null.same_at_any_inertia else self._copy_of(u)
                self._leak_in_place(random, self._operator.null(null))
                largest = max(magnitude(real), magnitude(random))
            a, b = method.factors
            yield Objective(real, a, random, -b, tau * method.stretch, True, z, b * largest)

    def markov_stability(self, tau: float) -> Objective:
        """G diag(p) - p pᵀ, with p the stationary distribution."""
        propagation = self.propagation
        assert isinstance(propagation, ReversiblePropagation)
        stationary = propagation.similarity**2 / (propagation.similarity**2).sum()
        kernel, root = propagation.kernel(tau), np.sqrt(stationary)
        out = propagation.spare  # only now: the first kernel may keep it for eigenvectors
        passes.scale_and_add(kernel, root, root, -stationary, stationary, out)
        return Objective(out, 1.0, out, 0.0, tau, False, 1.0, stationary.max())

    def multiscale_modularity(self, tau: float) -> Objective:
        """A - A' / τ, reported over ΣA. At τ = 0 only -A' is left, and it gives singletons.

        τ divides the positive terms of A' alone: a negative one draws nodes together, and would
        join them all at small τ.
        """
        null, out = self._null("configuration", 0), self.propagation.spare
        ones = np.ones(len(out))
        out.fill(0)
        for left, right, total in null.terms:
            if total > 0 or tau:
                divisor = total * (tau or 1) if total > 0 else total
                passes.scale_and_add(out, ones, ones, left, -right / divisor, out)
        if tau:
            entries = self._adjacency.tocoo()
            out[entries.row, entries.col] += entries.data
        norm = float(null.degrees.sum()) if tau else np.nan
        return Objective(out, 1.0, out, 0.0, tau, False, norm, null.degrees.max())

    def _null(self, model: str, inertia: float) -> Null:
        if (model, inertia) not in self._nulls:
            self._nulls[model, inertia] = self._kind.null(self._adjacency, model, inertia)
        return self._nulls[model, inertia]

    def _leakage(self, u: np.ndarray) -> np.ndarray:
        """H U + U Hᵀ or, in discrete time, -H U Hᵀ."""
        h, out = self._operator.matrix, self.propagation.spare
        if self._full_h is None:
            product(h, u, out)
        else:
            np.matmul(self._full_h, u, out=out)
        if self._operator.discrete:
            product(-h / 2, np.ascontiguousarray(out.T), out)
        passes.add_transpose(out)  # symmetric to the last bit
        return out

    def _leak_in_place(self, u: np.ndarray, h: DiagonalPlusLowRank) -> None:
        """`_leakage` for H', written over U."""
        diagonal, zero = h.diagonal, np.zeros(len(u))
        products = [right @ u for _, right in h.terms]
        if self._operator.discrete:
            products = [
                -(diagonal * own + sum(left * (right @ own) for left, right in h.terms) / 2)
                for own in products
            ]
            passes.scale_and_add(u, -diagonal, diagonal, zero, zero, u)
            diagonal = zero + 0.5
        for (left, _), own in zip(h.terms, products, strict=True):
            passes.anticommute(u, diagonal, left, own)
            diagonal = zero + 0.5  # which leaves U as it is

    def _copy_of(self, u: np.ndarray) -> np.ndarray:
        np.copyto(self._third, u)
        return self._third

    @cached_property
    def _third(self) -> np.ndarray:
        return np.empty_like(self.propagation.result)

    @cached_property
    def _full_h(self) -> np.ndarray | None:
        h = self._operator.matrix
        full = self._kind.often_full and h.nnz > FULL_SHARE * h.shape[0] ** 2
        return h.toarray() if full else None
