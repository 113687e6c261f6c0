"""Whether a network has communities at all.

Every optimiser carves up a random graph, and the map equation rewards that if the graph is
sparse. A partition that shortens the description of the links by much settles the question, since
chance gives a saving of s nats at most once in exp(s) graphs. Any other network is compared with
rewired copies of itself, which is slower and finds weaker structure.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.choosing.description import BlockModel
from mesoscale.choosing.flow import Flow, flow_of
from mesoscale.choosing.rewiring import rewirer
from mesoscale.choosing.signed.description import SignedBlockModel
from mesoscale.choosing.signed.modularity import SignedModularity
from mesoscale.core.parallel import in_parallel
from mesoscale.core.signs import is_signed

# In nats. The description also covers graphs with repeated edges, and graphs that fall apart at
# their leaves and chains. These allow for what is saved by ruling those out.
PLAIN_SAVING, SAVING_PER_EDGE, SAVING_PER_THIN_NODE = 30, 0.1, math.log(2)
# A clear case is settled by the first copies; a close one takes them all.
FIRST_COPIES, ALL_COPIES, RESTARTS = 10, 50, 3
# The copies of a larger network hardly differ: it has the first ones only, with one start each.
LARGE_EDGES = 100_000
SIGNIFICANT_Z, CLEAR_Z = 3.0, 10.0
# With so few edges, rewiring often gives the network back, and no z-score can be high.
TINY_EDGES = 20


@dataclass(frozen=True)
class Evidence:
    structured: bool
    components: int
    grounds: str

    @property
    def verdict(self) -> str:
        finding = "has" if self.structured else "shows no"
        beyond = f" beyond its {self.components} connected components" * (self.components > 1)
        return f"The network {finding} community structure{beyond}: {self.grounds}."


def compression_evidence(
    adjacency: sparse.csr_array, component: np.ndarray, labels: np.ndarray
) -> Evidence | None:
    """None unless `labels` prove that there is structure in the bare links."""
    bare = (np.sign(adjacency.data), adjacency.indices, adjacency.indptr)
    model = SignedBlockModel if is_signed(adjacency) else BlockModel
    links = model(sparse.csr_array(bare, adjacency.shape), component)
    saving = links.saving(labels)
    thin = np.isin(np.diff(adjacency.indptr), (1, 2)).sum()
    if saving < PLAIN_SAVING + SAVING_PER_EDGE * links.edges + SAVING_PER_THIN_NODE * thin:
        return None
    grounds = (
        f"knowing its communities shortens a description of its links by "
        f"{saving / links.plain_length:.0%}, or {saving / np.log(2):,.0f} bits, where a random "
        "network with the same degrees would gain nothing"
    )
    return Evidence(True, int(component.max()) + 1, grounds)


def rewiring_evidence(
    adjacency: sparse.csr_array, component: np.ndarray, seed: int, threads: int = 1
) -> Evidence:
    """Structure in the weights or in the bare links counts."""
    upper = sparse.triu(adjacency, k=1, format="coo")
    order = np.argsort(component[upper.row], kind="stable")
    edges, weights = np.c_[upper.row, upper.col][order].astype(np.int64), upper.data[order]
    large, signed = len(edges) > LARGE_EDGES, bool(weights.min() < 0)

    def best(flow: Flow | SignedModularity, rng: np.random.Generator) -> np.ndarray:
        starts = [np.arange(flow.nodes)] * (1 if large else RESTARTS)
        return max(
            (flow.descend(start, rng, by_code=False) for start in starts), key=flow.modularity
        )

    def plain_to_see(flow: Flow | SignedModularity, labels: np.ndarray) -> bool:
        if signed:
            return np.array_equal(labels[edges[:, 0]] == labels[edges[:, 1]], weights > 0)
        return flow.code_length(labels) < flow.code_length(component)

    def test(weights: np.ndarray, remark: str) -> Evidence:
        flow, rewired = _flow(edges, weights, len(component)), rewirer(edges, weights, component)
        labels = best(flow, np.random.default_rng([seed, 0]))
        found = flow.modularity(labels)

        def score(number: int) -> float:
            rng = np.random.default_rng([seed, 1 + number])
            copy = _flow(*rewired(rng), flow.nodes)
            return copy.modularity(best(copy, rng))

        random = np.array([*in_parallel(score, range(FIRST_COPIES), threads)])
        if not large and 0 < found - random.mean() < CLEAR_Z * random.std(ddof=1):
            random = np.r_[random, [*in_parallel(score, range(FIRST_COPIES, ALL_COPIES), threads)]]
        excess, spread = found - random.mean(), random.std(ddof=1)
        convincing = excess > (CLEAR_Z if large else SIGNIFICANT_Z) * spread or (
            len(edges) <= TINY_EDGES and plain_to_see(flow, labels)
        )
        grounds = (
            f"its {'signed ' * signed}modularity{remark} reaches {found:z.3f}, against "
            f"{random.mean():z.3f} ± {spread:.3f} in {len(random)} copies rewired at random with "
            f"the same degrees{' of each sign' * signed}"
        )
        structured = bool(convincing and excess > 1e-9 and found > random.max() - 1e-9)
        return Evidence(structured, int(component.max()) + 1, grounds)

    evidence = test(weights, "")
    if not evidence.structured and np.ptp(np.abs(weights)) > 0:
        # Shuffling uneven weights can itself make modules, and so hide those of the links.
        bare = test(np.sign(weights), ", without weights,")
        return bare if bare.structured else evidence
    return evidence


def _flow(edges: np.ndarray, weights: np.ndarray, nodes: int) -> Flow | SignedModularity:
    upper = sparse.csr_array((weights, tuple(edges.T.astype(np.int32))), shape=(nodes, nodes))
    return flow_of(upper + upper.T)
