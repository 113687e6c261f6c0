"""A correlation matrix, whose entries are not independent as edges are."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scipy import sparse

from mesoscale.core.methods import Method
from mesoscale.core.network import Kind, Network
from mesoscale.core.operator import Null
from mesoscale.kinds.signed import WEAK_CONTRAST_TIME

if TYPE_CHECKING:
    from mesoscale.kinds.judges.judge import Judge

# A level of a full matrix lasts only from one typical correlation to the next.
SCALE_RATIO = 2**0.25


class Correlation:
    """Its methods and its null are those of its `weights`, which are plain or signed."""

    often_full = True

    def __init__(self, weights: Kind) -> None:
        self._weights, self.signed = weights, weights.signed

    def suits(self, method: Method) -> bool:
        return self._weights.suits(method)

    def check(self, methods: Sequence[Method], choose: str = "auto") -> None:
        self._weights.check(methods, choose)

    def null(self, adjacency: sparse.csr_array, model: str, inertia: float) -> Null:
        return self._weights.null(adjacency, model, inertia)

    def last_scale(self, slowest: float, fastest: float) -> tuple[float, float]:
        return WEAK_CONTRAST_TIME / fastest, SCALE_RATIO

    def judge(self, network: Network) -> "Judge":
        from mesoscale.kinds.judges.factor_model import FactorModel

        assert network.about.correlations is not None
        return FactorModel(network.adjacency, network.component, network.about.correlations)
