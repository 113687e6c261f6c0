"""Whether a network has communities at all.

Every optimiser carves up a random graph, and the map equation rewards that if the graph is
sparse. So the network is compared with rewired copies of itself.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.choosing.flow import Flow
from mesoscale.core.adjacency import components
from mesoscale.core.jit import compiled

# A clear case is settled by the first copies; a close one takes them all.
FIRST_COPIES, ALL_COPIES = 10, 50
SWAPS_PER_EDGE = 5
RESTARTS = 3
SIGNIFICANT_Z, CLEAR_Z = 3.0, 10.0
# With so few edges, rewiring often gives the network back, and no z-score can be high.
TINY_EDGES = 20


@dataclass(frozen=True)
class Evidence:
    structured: bool
    modularity: float
    random_mean: float
    random_sd: float
    copies: int
    weights_ignored: bool
    components: int

    @property
    def verdict(self) -> str:
        finding = "has" if self.structured else "shows no"
        beyond = f" beyond its {self.components} connected components" * (self.components > 1)
        return (
            f"The network {finding} community structure{beyond}: its modularity"
            f"{', without weights,' * self.weights_ignored} reaches {self.modularity:z.3f}, "
            f"against {self.random_mean:z.3f} ± {self.random_sd:.3f} in {self.copies} copies "
            "rewired at random with the same degrees."
        )


def structure_evidence(adjacency: sparse.csr_array, seed: int) -> Evidence:
    """Structure in the weights or in the bare links counts."""
    rng = np.random.default_rng(seed)
    component = components(adjacency)
    upper = sparse.triu(adjacency, k=1, format="coo")
    order = np.argsort(component[upper.row], kind="stable")
    edges, weights = np.c_[upper.row, upper.col][order].astype(np.int64), upper.data[order]

    def test(weights: np.ndarray, weights_ignored: bool) -> Evidence:
        flow = _flow(edges, weights, len(component))
        labels = _best_modularity(flow, rng)
        found = flow.modularity(labels)
        copies = _rewired(edges, weights, component, rng)
        scores = (copy.modularity(_best_modularity(copy, rng)) for copy in copies)
        random = np.fromiter(scores, float, FIRST_COPIES)
        if 0 < found - random.mean() < CLEAR_Z * random.std(ddof=1):
            random = np.r_[random, np.fromiter(scores, float, ALL_COPIES - FIRST_COPIES)]
        excess, spread = found - random.mean(), random.std(ddof=1)
        convincing = excess > SIGNIFICANT_Z * spread or (
            len(edges) <= TINY_EDGES and flow.code_length(labels) < flow.code_length(component)
        )
        structured = bool(convincing and excess > 1e-9 and found > random.max() - 1e-9)
        count = int(component.max()) + 1
        return Evidence(
            structured, found, random.mean(), spread, len(random), weights_ignored, count
        )

    evidence = test(weights, False)
    if not evidence.structured and weights.min() < weights.max():
        # Shuffling uneven weights can itself make modules, and so hide those of the links.
        bare = test(np.ones(len(edges)), True)
        return bare if bare.structured else evidence
    return evidence


def _flow(edges: np.ndarray, weights: np.ndarray, nodes: int) -> Flow:
    upper = sparse.csr_array((weights, tuple(edges.T)), shape=(nodes, nodes))
    return Flow(upper + upper.T)


def _best_modularity(flow: Flow, rng: np.random.Generator) -> np.ndarray:
    tries = (flow.descend(np.arange(flow.nodes), rng, by_code=False) for _ in range(RESTARTS))
    return max(tries, key=flow.modularity)


def _rewired(
    edges: np.ndarray, weights: np.ndarray, component: np.ndarray, rng: np.random.Generator
) -> Iterator[Flow]:
    """Copies with links and weights shuffled inside each component, by which `edges` is sorted."""
    owner = component[edges[:, 0]]
    low, high = np.searchsorted(owner, owner), np.searchsorted(owner, owner, side="right")
    while True:
        copy = edges.copy()
        partners = rng.integers(2 * low, 2 * high, size=(SWAPS_PER_EDGE, len(edges)))
        _swap_ends(copy, partners)
        yield _flow(copy, weights[np.lexsort((rng.random(len(edges)), owner))], len(component))


@compiled
def _swap_ends(edges: np.ndarray, partners: np.ndarray) -> None:
    """A partner is 2 × edge + end. Swaps that would make a loop or repeat an edge are skipped."""
    present = set()
    for edge in range(len(edges)):
        present.add(_key(edges[edge, 0], edges[edge, 1]))
    for row in partners:
        for one in range(len(edges)):
            other, end = divmod(row[one], 2)
            a, b, c, d = edges[one, 0], edges[one, 1], edges[other, end], edges[other, 1 - end]
            if a != c and b != d and _key(a, c) not in present and _key(b, d) not in present:
                present.discard(_key(a, b))
                present.discard(_key(c, d))
                present.add(_key(a, c))
                present.add(_key(b, d))
                edges[one, 1], edges[other, end] = c, b


@compiled
def _key(a: int, b: int) -> int:
    return (min(a, b) << 32 | max(a, b)) * 0x1E3779B97F4A7C15
