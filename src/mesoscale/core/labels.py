"""Partitions as arrays of labels, and how alike two of them are."""

from collections.abc import Hashable, Iterable

import numpy as np
from scipy import sparse

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.jit import compiled


def encode(labels: Iterable[Hashable]) -> np.ndarray:
    """Any labels as integers from 0, in order of first appearance."""
    if isinstance(labels, np.ndarray):
        if labels.ndim != 1:
            raise MesoscaleError(f"Labels are one a node; got an array of shape {labels.shape}.")
        labels = labels.tolist()
    elif isinstance(labels, dict):
        raise MesoscaleError("Labels are a sequence in node order, not a dict.")
    codes: dict[Hashable, int] = {}
    try:
        return np.array([codes.setdefault(label, len(codes)) for label in labels], dtype=np.int32)
    except TypeError:
        raise MesoscaleError("Labels are one a node, not a list of communities.") from None


def by_first_node(labels: np.ndarray) -> np.ndarray:
    """The same partition, numbered from 0 in order of first appearance, as the optimisers do."""
    first = np.full(labels.max() + 1, len(labels))
    np.minimum.at(first, labels, np.arange(len(labels)))
    return np.argsort(np.argsort(first)).astype(np.int32)[labels]


def largest_first(labels: np.ndarray) -> np.ndarray:
    """The same partition, numbered from 0 by falling size and then by first node."""
    sizes = np.bincount(labels)
    first = np.full(len(sizes), len(labels))
    np.minimum.at(first, labels, np.arange(len(labels)))
    rank = np.empty(len(sizes), dtype=np.int32)
    rank[np.lexsort((first, -sizes))] = np.arange(len(sizes))
    return rank[labels]


def grouped(labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The nodes in the order of their labels, and where each label starts: a counting sort."""
    count = len(labels)
    members = sparse.csr_array((np.ones(count, bool), labels, np.arange(count + 1))).tocsc()
    return members.indices, members.indptr


def element_centric(labels_a: Iterable[Hashable], labels_b: Iterable[Hashable]) -> float:
    """Compare two partitions by their element-centric similarity, EC (Gates et al. 2019).

    Args:
        labels_a: The community of each node. Labels may be of any hashable kind.
        labels_b: The same for the other partition, with the nodes in the same order.

    Returns:
        A number up to 1, which it is only if the partitions are the same.

    Examples:
        >>> import mesoscale
        >>> mesoscale.element_centric([0, 0, 1, 1], ["a", "a", "a", "a"])
        0.5
    """
    first, second = encode(labels_a), encode(labels_b)
    if len(first) != len(second) or len(first) == 0:
        raise MesoscaleError(
            f"Both partitions must label the same nodes; got {len(first)} and {len(second)} labels."
        )
    return similarity(first, second)


def similarities(reference: np.ndarray, others: np.ndarray) -> np.ndarray:
    """EC of each row of `others` with `reference`. Labels are integers from 0."""
    reference, others = (np.ascontiguousarray(part, np.int32) for part in (reference, others))
    return _similarities(reference, np.bincount(reference), others, others.max(axis=1))


def similarity(one: np.ndarray, other: np.ndarray) -> float:
    return float(similarities(one, other[None])[0])


def similarity_where_cut(one: np.ndarray, other: np.ndarray, component: np.ndarray) -> float:
    """EC on the components that either partition cuts. On the others, any two would agree."""
    if not component.any():
        return similarity(one, other)
    member = np.empty(component.max() + 1, np.int64)
    member[component] = np.arange(len(component))
    apart = (one != one[member][component]) | (other != other[member][component])
    cut = np.bincount(component, apart).astype(bool)[component]
    return similarity(one[cut], other[cut]) if cut.any() else 1.0


def overlaps(one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The pairs of clusters that share nodes: each one's first and second, and each node's."""
    width = np.int64(other.max()) + 1
    pairs, of_node = np.unique(one * width + other, return_inverse=True)
    return pairs // width, pairs % width, of_node


def parents_of(labels: np.ndarray, coarser: np.ndarray) -> np.ndarray:
    """For each cluster, the coarser one that holds most of it, numbered without gaps."""
    children, parents, of_node = overlaps(labels, coarser)
    order = np.lexsort((np.bincount(of_node), children))
    largest = order[np.r_[np.diff(children[order]) > 0, True]]
    return np.unique(parents[largest], return_inverse=True)[1]


def similarity_matrix(labels: np.ndarray) -> np.ndarray:
    """EC between all rows."""
    return np.array([similarities(row, labels) for row in labels])


@compiled
def _similarities(
    reference: np.ndarray, sizes: np.ndarray, others: np.ndarray, largest: np.ndarray
) -> np.ndarray:
    """(1/N) Σ n_ab² / max(n_a, n_b), one row of the contingency table at a time."""
    nodes = len(reference)
    ends = np.cumsum(sizes)
    order = np.empty(nodes, np.int64)
    for node in range(nodes):
        ends[reference[node]] -= 1
        order[ends[reference[node]]] = node
    result = np.empty(len(others))
    for row in range(len(others)):
        other = others[row]
        other_sizes = np.zeros(largest[row] + 1, np.int64)
        overlap = np.zeros(len(other_sizes), np.int64)
        for label in other:
            other_sizes[label] += 1
        total = 0.0
        for cluster in range(len(sizes)):
            members = order[ends[cluster] : ends[cluster] + sizes[cluster]]
            for node in members:
                overlap[other[node]] += 1
            for node in members:
                label = other[node]
                if overlap[label]:
                    total += float(overlap[label] ** 2 / max(sizes[cluster], other_sizes[label]))
                    overlap[label] = 0
        result[row] = total / nodes
    return result
