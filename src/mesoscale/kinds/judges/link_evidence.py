"""Whether the edges of a network have communities at all.

Every optimiser carves up a random graph, and the map equation rewards that if the graph is
sparse. A partition that shortens the description of the links by much settles the question, since
chance gives a saving of s nats at most once in exp(s) graphs. Any other network is compared with
rewired copies of itself, which is slower and finds weaker structure.
"""

import numpy as np
from scipy import sparse

from mesoscale.core.parallel import in_parallel
from mesoscale.kinds.judges import constants
from mesoscale.kinds.judges.criteria import (
    Criterion,
    MapEquation,
    Modularity,
    SignedModularity,
)
from mesoscale.kinds.judges.judge import Evidence, Judge, scores_by_chance, z_scores
from mesoscale.kinds.judges.rewiring import rewirer


def link_evidence(judge: Judge, labels: np.ndarray | None, seed: int, threads: int) -> Evidence:
    proof = None if labels is None else _compression_evidence(judge, labels)
    return proof or rewiring_evidence(judge.adjacency, judge.component, seed, threads)


def _compression_evidence(judge: Judge, labels: np.ndarray) -> Evidence | None:
    """None unless `labels` prove that there is structure in the bare links."""
    adjacency = judge.adjacency
    bare = (np.sign(adjacency.data), adjacency.indices, adjacency.indptr)
    links = type(judge)(sparse.csr_array(bare, adjacency.shape), judge.component)
    saving, thin = links.saving(labels), np.isin(np.diff(adjacency.indptr), (1, 2)).sum()
    allowance = constants.SAVING_PER_EDGE * links.edges + constants.SAVING_PER_THIN_NODE * thin
    if saving < constants.PLAIN_SAVING + allowance:
        return None
    grounds = (
        f"knowing its communities shortens a description of its links by "
        f"{saving / links.plain_length:.0%}, or {saving / np.log(2):,.0f} bits, where a random "
        "network with the same degrees would gain nothing"
    )
    return Evidence(True, grounds)


def rewiring_evidence(
    adjacency: sparse.csr_array, component: np.ndarray, seed: int, threads: int = 1
) -> Evidence:
    """Structure in the weights or in the bare links counts."""
    upper = sparse.triu(adjacency, k=1, format="coo")
    order = np.argsort(component[upper.row], kind="stable")
    edges, weights = np.c_[upper.row, upper.col][order].astype(np.int64), upper.data[order]
    evidence = _Rewiring(edges, weights, component).evidence(seed, threads, "")
    if not evidence.structured and np.ptp(np.abs(weights)) > 0:
        # Shuffling uneven weights can itself make modules, and so hide those of the links.
        links = _Rewiring(edges, np.sign(weights), component)
        bare = links.evidence(seed, threads, ", without weights,")
        return bare if bare.structured else evidence
    return evidence


class _Rewiring:
    """The highest modularity of a network, against that of its rewired copies."""

    def __init__(self, edges: np.ndarray, weights: np.ndarray, component: np.ndarray) -> None:
        self._edges, self._weights, self._component = edges, weights, component
        self._large, self._signed = len(edges) > constants.LARGE_EDGES, bool(weights.min() < 0)

    def evidence(self, seed: int, threads: int, remark: str) -> Evidence:
        own = self._modularity(self._edges, self._weights)
        found, labels = self._best(own, np.random.default_rng([seed, 0]))
        rewired = rewirer(self._edges, self._weights, self._component)

        def score(number: int) -> float:
            rng = np.random.default_rng([seed, 1 + number])
            return self._best(self._modularity(*rewired(rng)), rng)[0]

        random = scores_by_chance(
            found,
            lambda numbers: [*in_parallel(score, numbers, threads)],
            hopeless_z=constants.CLEAR_Z if self._large else 0,
        )
        needed = constants.CLEAR_Z if self._large else constants.SIGNIFICANT_Z
        convincing = z_scores(found, random) > needed or self._plain_to_see(own, labels)
        ahead = found - random.mean() > 1e-9 and found > random.max() - 1e-9
        grounds = (
            f"its {own.name}{remark} reaches {found:z.3f}, against {random.mean():z.3f} ± "
            f"{random.std(ddof=1):.3f} in {len(random)} copies rewired at random with the same "
            f"degrees{' of each sign' * self._signed}"
        )
        return Evidence(bool(convincing and ahead), grounds)

    def _modularity(self, edges: np.ndarray, weights: np.ndarray) -> Criterion:
        shape = (len(self._component),) * 2
        upper = sparse.csr_array((weights, tuple(edges.T.astype(np.int32))), shape=shape)
        return (SignedModularity if self._signed else Modularity)(upper + upper.T)

    def _best(self, modularity: Criterion, rng: np.random.Generator) -> tuple[float, np.ndarray]:
        starts = [np.arange(len(self._component))] * (1 if self._large else constants.COPY_RESTARTS)
        labels = min((modularity.polish(start, rng) for start in starts), key=modularity.cost)
        return -modularity.cost(labels), labels

    def _plain_to_see(self, own: Criterion, labels: np.ndarray) -> bool:
        if len(self._edges) > constants.TINY_EDGES:
            return False
        if self._signed:
            return np.array_equal(np.equal(*labels[self._edges.T]), self._weights > 0)
        code = MapEquation(own.adjacency)
        return code.cost(labels) < code.cost(self._component)
