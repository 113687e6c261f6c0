"""What the optimiser can minimise: a null of low rank less a kernel, or one of two codes.

Of a code, only what moves can change is counted. The judges have the whole lengths, for scoring.
"""

import math

from mesoscale.core.jit import compiled

LOW_RANK, MAP_EQUATION, BLOCK_MODEL = 0, 1, 2
# The columns of a node's data, or of a cluster's sums of them. INSIDE is the kernel's weight there.
# The volumes of MAP_EQUATION sum to 1, and those of BLOCK_MODEL count the ends of edges. LOW_RANK
# has pairs (p, q) from column NULL on, and a cluster costs Σ p q less its inside weight.
INSIDE, VOLUME, COUNT, NULL = 0, 1, 2, 1


@compiled
def cluster_code(objective: int, inside: float, volume: float, count: float) -> float:
    leaving = max(volume - inside, 0.0)
    if objective == MAP_EQUATION:
        return _plogp(volume + leaving) - 2 * _plogp(leaving)
    ways = _log_factorial(volume) - _log_factorial(leaving) - _log_factorial(inside / 2)
    return ways - inside / 2 * math.log(2) + math.log1p(volume / 2) - _log_factorial(count)


@compiled
def shared_code(objective: int, leaving: float, squares: float) -> float:
    """Of what leaves all clusters together. `squares` sums the square of each one's part."""
    if objective == MAP_EQUATION:
        return _plogp(leaving)
    if leaving <= 0:
        return 0.0
    apart = max(1 - squares / leaving**2, 0.5)
    return _log_factorial(leaving) - _log_factorial(leaving / 2) + leaving / 2 * math.log(apart / 2)


@compiled
def one_more_cluster(objective: int, clusters: int, nodes: float) -> float:
    """What it costs to have one more than `clusters`."""
    if objective == MAP_EQUATION:
        return 0.0
    return math.log(max(nodes - clusters, 1) / (max(clusters, 1) * (clusters + 1)))


@compiled
def _plogp(p: float) -> float:
    return p * math.log2(p) if p > 0 else 0.0


@compiled
def _log_factorial(n: float) -> float:
    """Stirling's series, right to 1e-8, where it is several times quicker than lgamma."""
    if n < 10:
        return math.lgamma(max(n, 0.0) + 1)
    return (n + 0.5) * math.log(n) - n + 0.9189385332046727 + (1 / 12 - 1 / (360 * n * n)) / n
