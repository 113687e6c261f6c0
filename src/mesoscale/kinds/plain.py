"""A network whose weights are all positive."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from mesoscale.core.methods import Method
from mesoscale.core.network import Network
from mesoscale.core.operator import Null, Term

if TYPE_CHECKING:
    from mesoscale.kinds.judges.judge import Judge

# The support of a scale comes from the two on each side, which then reach from τ / 2 to 2τ.
SCALE_RATIO = math.sqrt(2)


class Plain:
    signed = often_full = False

    def suits(self, method: Method) -> bool:
        return True

    def check(self, methods: Sequence[Method], choose: str = "auto") -> None:
        pass

    def null(self, adjacency: sparse.csr_array, model: str, inertia: float) -> Null:
        """A' = d dᵀ / Σd"""
        degrees = null_degrees(adjacency, model)
        return Null([Term(degrees, degrees, degrees.sum())], degrees, same_at_any_inertia=True)

    def last_scale(self, slowest: float, fastest: float) -> tuple[float, float]:
        return 1 / slowest, SCALE_RATIO

    def judge(self, network: Network) -> "Judge":
        from mesoscale.kinds.judges.block_model import BlockModel

        return BlockModel(network.adjacency, network.component)


def null_degrees(adjacency: sparse.csr_array, model: str) -> np.ndarray:
    """Erdős–Rényi is the configuration model with equal degrees."""
    degrees = adjacency.sum(axis=1)
    return np.full(len(degrees), degrees.mean()) if model == "erdos_renyi" else degrees
