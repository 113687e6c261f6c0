"""A network with negative weights, which push their ends apart."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scipy import sparse

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.methods import Method
from mesoscale.core.network import Network
from mesoscale.core.operator import Null, Term
from mesoscale.core.signs import layers
from mesoscale.kinds.plain import SCALE_RATIO, null_degrees

if TYPE_CHECKING:
    from mesoscale.kinds.judges.judge import Judge

# Groups whose ties differ little from the rest join only after 1 / ε_min. That is the rule with
# signs and among correlations, so their grids go on to this many times 1 / ε_max, which is about as
# long as double precision still shows what has decayed.
WEAK_CONTRAST_TIME = 12


class Signed:
    signed = often_full = True

    def suits(self, method: Method) -> bool:
        return method.has_signed_form

    def check(self, methods: Sequence[Method], choose: str = "auto") -> None:
        if choose == "map_equation":
            raise MesoscaleError(
                "The network has negative weights, and the map equation has no signed form. Set "
                "`choose` to auto, or `negative` to drop or absolute."
            )
        if lacking := [method.name for method in methods if not self.suits(method)]:
            raise MesoscaleError(
                "The network has negative weights, and there is no signed form of "
                f"{', '.join(lacking)}. Use RW or Diff, with any inertia, or MultiLouvain, which "
                "is signed modularity; or set `negative` to drop or absolute."
            )

    def null(self, adjacency: sparse.csr_array, model: str, inertia: float) -> Null:
        """The positive edges' null less the negative ones'.

        Inertia adds to the positive degrees alone, so the negative ones lose their share.
        """
        positive, negative = (null_degrees(layer, model) for layer in layers(adjacency))
        degrees, step = positive + negative, 1 / (1 + inertia)
        positive, negative = positive + (1 - step) * negative, step * negative
        terms = [
            Term(own, own, sign * (own.sum() or 1)) for sign, own in ((1, positive), (-1, negative))
        ]
        return Null(terms, degrees, same_at_any_inertia=False)

    def last_scale(self, slowest: float, fastest: float) -> tuple[float, float]:
        return max(1 / slowest, WEAK_CONTRAST_TIME / fastest), SCALE_RATIO

    def judge(self, network: Network) -> "Judge":
        from mesoscale.kinds.judges.signed_block_model import SignedBlockModel

        return SignedBlockModel(network.adjacency, network.component)
