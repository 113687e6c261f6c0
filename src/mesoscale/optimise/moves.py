"""Node moves and aggregation on a sparse kernel, compiled."""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index  # unsigned subscripts skip the test for wrap-around

from mesoscale.core.jit import compiled, in_place
from mesoscale.optimise import objectives as codes
from mesoscale.optimise.constants import BLOCK, CODE_TOLERANCE, MOST_VISITS, TOLERANCE
from mesoscale.optimise.objectives import COUNT, INSIDE, LOW_RANK, NULL, VOLUME

UNSEEN, DISTANT, ADJACENT = 0, 1, 2


class Rows(NamedTuple):  # the arrays of a `Problem`
    starts: np.ndarray
    neighbours: np.ndarray
    weights: np.ndarray
    node_data: np.ndarray


class Links(NamedTuple):
    """From one node to each cluster. Taking them leaves the arrays clean for the next node."""

    clusters: np.ndarray  # a list of those that were seen
    weights: np.ndarray
    seen: np.ndarray  # has the bit ADJACENT if an edge leads there


class Clusters(NamedTuple):
    labels: np.ndarray
    sizes: np.ndarray
    sums: np.ndarray  # of their members' data
    empty: np.ndarray  # a stack of the labels that are free
    links: Links


class Code(NamedTuple):
    """What a code needs to know of all clusters together."""

    leaving: float  # the weight that leaves them
    squares: float  # the sum of the square of each one's part of that
    nodes: float
    labels: int  # less those of isolated nodes, whose clusters cost nothing


class Move(NamedTuple):
    target: index
    gain: float
    # What the node's edges add to the weight inside each cluster. Only the codes keep track of it.
    own_link: float
    target_link: float


@compiled
def random_bits(counter: np.uint64) -> np.uint64:
    """SplitMix64's output for a counter, the same on every platform and NumPy release."""
    bits = counter * index(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> index(30))) * index(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> index(27))) * index(0x94D049BB133111EB)
    return bits ^ (bits >> index(31))


@compiled
def _visiting_order(nodes: int, seed: np.uint64) -> np.ndarray:
    blocks = np.empty((nodes + BLOCK - 1) // BLOCK, np.int64)
    for i in range(len(blocks)):
        j = (random_bits(seed - index(i + 1)) >> index(32)) * index(i + 1) >> index(32)
        blocks[i] = blocks[j]
        blocks[j] = i
    order, done = np.empty(nodes, np.int32), index(0)
    for block in blocks:
        size = min(BLOCK, nodes - int(block) * BLOCK)
        for i in range(size):
            j = (random_bits(seed + done + index(i)) >> index(32)) * index(i + 1) >> index(32)
            order[done + index(i)] = order[done + j]
            order[done + j] = block * BLOCK + i
        done += index(size)
    return order


@compiled
def move_nodes(
    rows: Rows, labels: np.ndarray, parents: np.ndarray, objective: int, prune: bool, seed: index
) -> float:
    """Move each node to its best cluster, then those next to a change. Returns the gain.

    With `parents`, this is Leiden's refinement: a node that is still alone may join a cluster
    within its own parent. `prune` says that the null can only lower a gain.
    """
    nodes, sums = len(labels), np.zeros(rows.node_data.shape)
    sizes, empty = np.zeros(nodes, np.int32), np.empty(nodes, np.int32)
    clusters = Clusters(labels, sizes, sums, empty, _no_links(nodes))
    work = _visiting_order(nodes, seed), np.zeros(nodes, np.uint8)
    return _visit(rows, clusters, work, parents, objective, prune)


@in_place
def _visit(
    rows: Rows, clusters: Clusters, work: tuple, parents: np.ndarray, objective: int, prune: bool
) -> float:
    labels, nodes, refining = clusters.labels, len(clusters.labels), len(parents) > 0
    (queue, visited), (empties, code) = work, _start(rows, clusters, objective)
    head, waiting, gained, after = 0, nodes, 0.0, code
    for _ in range(MOST_VISITS * nodes):
        if waiting == 0:
            break
        i = index(queue[head])
        head, waiting, visited[i] = (head + 1 if head + 1 < nodes else 0), waiting - 1, True
        own = index(labels[i])
        if refining and clusters.sizes[own] > 1:
            continue
        count, total = _add_links(rows, i, labels, parents, clusters.links, index(0))
        if objective == LOW_RANK:
            move = _best_by_null(rows, i, clusters, empties, count, total, prune)
        else:
            move, after = _best_by_code(rows, i, clusters, empties, count, objective, code)
        if move.target == own:
            continue
        gained, code, empties = gained + move.gain, after, _apply(rows, i, clusters, empties, move)
        if not refining:
            for edge in range(index(rows.starts[i]), index(rows.starts[i + index(1)])):
                j = _neighbour(rows, edge)[0]
                if visited[j] and labels[j] != labels[i]:
                    tail = head + waiting
                    queue[tail if tail < nodes else tail - nodes] = j
                    visited[j], waiting = False, waiting + 1
    return gained


@in_place
def _start(rows: Rows, clusters: Clusters, objective: int) -> tuple[int, Code]:
    """Fill `clusters` from their labels. Returns how many are empty, and their code."""
    labels, sizes, sums, empty, _ = clusters
    for i in range(len(labels)):
        own = index(labels[i])
        sizes[own] += 1
        for k in range(sums.shape[1]):
            sums[own, k] += rows.node_data[i, k]
        if objective != LOW_RANK:
            for edge in range(index(rows.starts[i]), index(rows.starts[i + 1])):
                j = _neighbour(rows, edge)[0]
                sums[own, INSIDE] += rows.weights[edge] * (labels[j] == labels[i])
    empties, leaving, squares, nodes, isolated = 0, 0.0, 0.0, 0.0, 0
    for cluster in range(len(labels)):
        if sizes[cluster] == 0:
            empty[empties], empties = cluster, empties + 1
        elif objective != LOW_RANK:
            inside, volume, count = _terms(sums, index(cluster))
            leaving, squares = leaving + (volume - inside), squares + (volume - inside) ** 2
            nodes, isolated = nodes + count, isolated + (volume == 0)
    return empties, Code(leaving, squares, nodes, len(labels) - isolated)


@in_place(inline=True)
def _best_by_null(
    rows: Rows, i: index, clusters: Clusters, empties: int, count: index, total: float, prune: bool
) -> Move:
    """The best move of node i. Each cluster is valued as if i had left its own."""
    data, sums, own = rows.node_data, clusters.sums, index(clusters.labels[i])
    stay = 2 * clusters.links.weights[own]
    for p in range(NULL, data.shape[1], 2):
        stay -= data[i, p] * (sums[own, p + 1] - data[i, p + 1])
        stay -= data[i, p + 1] * (sums[own, p] - data[i, p])
    best, target = stay + TOLERANCE * total, own
    if clusters.sizes[own] > 1 and best < 0:
        best, target = 0.0, index(clusters.empty[empties - 1])
    for position in range(count):
        other, weight, adjacent = _take_link(clusters.links, position)
        value = 2 * weight
        if (prune and value <= best) or other == own or not adjacent:
            continue
        for p in range(NULL, data.shape[1], 2):
            value -= data[i, p] * sums[other, p + 1] + data[i, p + 1] * sums[other, p]
        if value > best:
            best, target = value, other
    return Move(target, best - stay, 0.0, 0.0)


@in_place(inline=True)
def _best_by_code(
    rows: Rows, i: index, clusters: Clusters, empties: int, count: index, objective: int, code: Code
) -> tuple[Move, Code]:
    """As `_best_by_null`, and the code after that move."""
    sums, links, own = clusters.sums, clusters.links, index(clusters.labels[i])
    (loop, degree, nodes), (inside, volume, size) = _terms(rows.node_data, i), _terms(sums, own)
    own_link, exits, single = 2 * links.weights[own], degree - loop, clusters.sizes[own] == 1
    # Of the clusters without node i.
    leaving = code.leaving + own_link
    squares = code.squares + (volume - inside - exits + own_link) ** 2 - (volume - inside) ** 2
    opening = codes.one_more_cluster(objective, code.labels - empties - single, code.nodes)
    stay = codes.cluster_code(objective, inside - loop - own_link, volume - degree, size - nodes)
    stay -= codes.cluster_code(objective, inside, volume, size)
    stay = stay - codes.shared_code(objective, code.leaving, code.squares) - opening * single
    alone = -codes.cluster_code(objective, loop, degree, nodes)
    alone = alone - codes.shared_code(objective, leaving, squares + exits**2) - opening
    best, target, target_link = stay + (TOLERANCE * degree + CODE_TOLERANCE * abs(stay)), own, 0.0
    if not single and alone > best:
        best, target = alone, index(clusters.empty[empties - 1])
    for position in range(count):
        other, weight, adjacent = _take_link(clusters.links, position)
        if other == own or not adjacent:
            continue
        link, (inside, volume, size) = 2 * weight, _terms(sums, other)
        value = codes.cluster_code(objective, inside, volume, size)
        value -= codes.cluster_code(objective, inside + loop + link, volume + degree, size + nodes)
        more = (volume + degree - (inside + loop + link)) ** 2 - (volume - inside) ** 2
        value -= codes.shared_code(objective, leaving - link, squares + more)
        if value > best:
            best, target, target_link = value, other, link
    target_exits = sums[target, VOLUME] - sums[target, INSIDE]
    squares = squares + (target_exits + exits - target_link) ** 2 - target_exits**2
    after = Code(leaving - target_link, squares, code.nodes, code.labels)
    return Move(target, best - stay, own_link, target_link), after


@in_place(inline=True)
def _apply(rows: Rows, i: index, clusters: Clusters, empties: int, move: Move) -> int:
    """Returns how many clusters are then empty."""
    labels, sizes, sums, empty, _ = clusters
    own, target, free = index(labels[i]), move.target, empties - (sizes[move.target] == 0)
    labels[i], sizes[own], sizes[target] = target, sizes[own] - 1, sizes[target] + 1
    for k in range(sums.shape[1]):
        sums[own, k] -= rows.node_data[i, k]
        sums[target, k] += rows.node_data[i, k]
    sums[own, INSIDE] -= move.own_link
    sums[target, INSIDE] += move.target_link
    if sizes[own] == 0:
        empty[free] = own
        for k in range(sums.shape[1]):
            sums[own, k] = 0.0  # in place of what rounding left
    return free + (sizes[own] == 0)


@compiled
def _no_links(count: int) -> Links:
    return Links(np.empty(count + 1, np.uint32), np.zeros(count), np.zeros(count, np.uint8))


@in_place(inline=True)
def _add_links(
    rows: Rows, i: index, labels: np.ndarray, parents: np.ndarray, links: Links, listed: index
) -> tuple[index, float]:
    """Node i's, within its parent. Returns how many clusters are listed, and Σ |weight|."""
    count, total = listed, 0.0
    for edge in range(index(rows.starts[i]), index(rows.starts[i + index(1)])):
        j, nearness = _neighbour(rows, edge)
        if len(parents) and parents[j] != parents[i]:
            continue
        other = index(labels[j])
        links.clusters[count] = other
        count += index(links.seen[other] == UNSEEN)
        links.seen[other] |= nearness
        links.weights[other] += rows.weights[edge]
        total += abs(rows.weights[edge])
    return count, total


@in_place
def _take_link(links: Links, position: index) -> tuple[index, float, bool]:
    cluster = index(links.clusters[position])
    weight, adjacent = links.weights[cluster], links.seen[cluster] & ADJACENT != 0
    links.weights[cluster], links.seen[cluster] = 0.0, UNSEEN
    return cluster, weight, adjacent


@in_place
def _neighbour(rows: Rows, edge: index) -> tuple[index, int]:
    """The node of an entry, and whether it is ADJACENT or DISTANT, without a branch."""
    sign = rows.neighbours[edge] >> 31
    return index(rows.neighbours[edge] ^ sign), ADJACENT + sign


@in_place
def _terms(data: np.ndarray, row: index) -> tuple[float, float, float]:
    return data[row, INSIDE], data[row, VOLUME], data[row, COUNT]


@compiled
def renumber(labels: np.ndarray) -> int:
    """Number `labels`, which are below their count, by first appearance. Returns how many."""
    number, count = np.zeros(len(labels), np.int32), 0
    for i in range(len(labels)):
        if number[labels[i]] == 0:
            count += 1
            number[labels[i]] = count
        labels[i] = number[labels[i]] - 1
    return count


@compiled
def aggregate(rows: Rows, labels: np.ndarray, out: Rows) -> None:
    """Fill `out`, whose nodes are the clusters."""
    clusters, entries, links = len(out.node_data), 0, _no_links(len(out.node_data))
    member, following = np.zeros(clusters, np.int32), np.empty(len(labels), np.int32)
    for i in range(len(labels) - 1, -1, -1):  # a linked list a cluster, counted from 1
        following[i], member[labels[i]] = member[labels[i]], i + 1
    for cluster in range(clusters):
        count, i = index(0), member[cluster] - 1
        while i >= 0:
            for k in range(rows.node_data.shape[1]):
                out.node_data[cluster, k] += rows.node_data[i, k]
            count = _add_links(rows, index(i), labels, labels[:0], links, count)[0]
            i = following[i] - 1
        for position in range(count):
            other, weight, adjacent = _take_link(links, position)
            if other == index(cluster):
                out.node_data[cluster, INSIDE] += weight
            else:
                out.neighbours[entries] = np.int32(other) if adjacent else ~np.int32(other)
                out.weights[entries] = weight
                entries += 1
        out.starts[cluster + 1] = entries
