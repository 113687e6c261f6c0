"""Node moves and aggregation on a sparse kernel, compiled.

The kernel is symmetric, in CSR form, without its diagonal. An entry between nodes that share no
edge holds the complement ~j of its column: it counts in a gain, but does not open j's cluster
to a move. `node_data` has a row a node, and a cluster keeps the sum of its members' rows.
"""

import numpy as np
from numpy import uint64 as index  # unsigned subscripts skip the test for wrap-around

from mesoscale.core.jit import compiled
from mesoscale.optimise.objectives import LOW_RANK, cluster_code, one_more_cluster, shared_code

# A move must gain this share of the node's weights: less is single-precision rounding.
TOLERANCE = 1e-7
MOST_VISITS = 50
# Nodes are visited in shuffled blocks, so that neighbours in memory are visited together.
BLOCK = 1024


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
    starts: np.ndarray,
    columns: np.ndarray,
    weights: np.ndarray,
    node_data: np.ndarray,
    labels: np.ndarray,
    parents: np.ndarray,
    objective: int,
    seed: np.uint64,
) -> float:
    """Move each node to its best cluster, then those next to a change. Returns the gain.

    With `parents`, this is Leiden's refinement: a node that is still alone may join a cluster
    within its own parent.
    """
    nodes, width = node_data.shape
    refining = len(parents) > 0
    sums, sizes = np.zeros((nodes, width)), np.zeros(nodes, np.int32)
    for node in range(nodes):
        own = index(labels[node])
        sizes[own] += 1
        for k in range(width):
            sums[own, k] += node_data[node, k]
        if objective != LOW_RANK:
            for edge in range(index(starts[node]), index(starts[node + 1])):
                sums[own, 0] += weights[edge] * (labels[index(columns[edge])] == labels[node])
    empty, empties = np.empty(nodes, np.int32), 0
    # For the codes. Clusters of isolated nodes are idle, and do not count.
    leaving, squares, counted, idle = 0.0, 0.0, 0.0, 0
    for cluster in range(nodes):
        leaving += sums[cluster, 1] - sums[cluster, 0]
        squares += (sums[cluster, 1] - sums[cluster, 0]) ** 2
        counted += sums[cluster, 2]
        idle += sizes[cluster] > 0 and sums[cluster, 1] == 0
        if sizes[cluster] == 0:
            empty[empties] = cluster
            empties += 1

    link, seen = np.zeros(nodes), np.zeros(nodes, np.uint8)
    linked = np.empty(nodes + 1, np.uint32)
    queue, queued = _visiting_order(nodes, seed), np.ones(nodes, np.bool_)
    head, waiting, gained = 0, nodes, 0.0
    for _ in range(MOST_VISITS * nodes):
        if waiting == 0:
            break
        i = index(queue[head])
        head, waiting = (head + 1 if head + 1 < nodes else 0), waiting - 1
        queued[i] = False
        own = index(labels[i])
        if refining and sizes[own] > 1:
            continue
        first, last = index(starts[i]), index(starts[i + index(1)])
        count, total = index(0), 0.0
        for edge in range(first, last):
            distant = columns[edge] >> 31
            j = index(columns[edge] ^ distant)
            if refining and parents[j] != parents[i]:
                continue
            other = index(labels[j])
            linked[count] = other
            count += index(seen[other] == 0)
            seen[other] |= 2 + distant  # bit 2: reached by an edge
            link[other] += weights[edge]
            total += abs(weights[edge])

        # The gain of joining each cluster, for a node that has left its own.
        own_link, exits = 2 * link[own], node_data[i, 1] - node_data[i, 0]
        # What leaves the clusters once this node is one of its own.
        apart, own_exits = leaving + own_link, sums[own, 1] - sums[own, 0]
        apart_squares = squares + (own_exits - exits + own_link) ** 2 - own_exits**2
        if objective == LOW_RANK:
            stay = own_link
            for k in range(1, width, 2):
                stay -= node_data[i, k] * (sums[own, k + 1] - node_data[i, k + 1])
                stay -= node_data[i, k + 1] * (sums[own, k] - node_data[i, k])
            alone, margin = 0.0, TOLERANCE * total
        else:
            inside, volume, size = sums[own, 0], sums[own, 1], sums[own, 2]
            rest = (
                inside - node_data[i, 0] - own_link,
                volume - node_data[i, 1],
                size - node_data[i, 2],
            )
            stay = cluster_code(objective, *rest) - cluster_code(objective, inside, volume, size)
            stay -= shared_code(objective, leaving, squares)
            alone = -cluster_code(objective, node_data[i, 0], node_data[i, 1], node_data[i, 2])
            alone -= shared_code(objective, apart, apart_squares + exits**2)
            opening = one_more_cluster(
                objective, nodes - empties - idle - (sizes[own] == 1), counted
            )
            stay, alone = stay - opening * (sizes[own] == 1), alone - opening
            margin = TOLERANCE * node_data[i, 1] + 1e-14 * abs(stay)
        best, target, target_link = stay + margin, own, 0.0
        if sizes[own] > 1 and alone > best:
            best, target = alone, index(empty[empties - 1])
        for position in range(count):
            other = index(linked[position])
            gain = shared = 2 * link[other]
            adjacent = seen[other] & 2
            link[other], seen[other] = 0.0, 0
            if other == own or not adjacent:
                continue
            if objective == LOW_RANK:
                if width == 3 and gain <= best:  # the null can only lower it
                    continue
                for k in range(1, width, 2):
                    gain -= (
                        node_data[i, k] * sums[other, k + 1] + node_data[i, k + 1] * sums[other, k]
                    )
            else:
                inside, volume, size = sums[other, 0], sums[other, 1], sums[other, 2]
                grown = (
                    inside + node_data[i, 0] + shared,
                    volume + node_data[i, 1],
                    size + node_data[i, 2],
                )
                gain = cluster_code(objective, inside, volume, size) - cluster_code(
                    objective, *grown
                )
                more = (grown[1] - grown[0]) ** 2 - (volume - inside) ** 2
                gain -= shared_code(objective, apart - shared, apart_squares + more)
            if gain > best:
                best, target, target_link = gain, other, shared
        if target == own:
            continue

        gained += best - stay
        empties -= sizes[target] == 0
        target_exits = sums[target, 1] - sums[target, 0]
        squares = apart_squares + (target_exits + exits - target_link) ** 2 - target_exits**2
        for k in range(width):
            sums[own, k] -= node_data[i, k]
            sums[target, k] += node_data[i, k]
        sums[own, 0] -= own_link
        sums[target, 0] += target_link
        leaving = apart - target_link
        sizes[own] -= 1
        sizes[target] += 1
        labels[i] = target
        if sizes[own] == 0:
            empty[empties] = own
            empties += 1
            for k in range(width):
                sums[own, k] = 0.0
        if not refining:
            for edge in range(first, last):
                j = index(columns[edge] ^ (columns[edge] >> 31))
                if not queued[j] and labels[j] != labels[i]:
                    tail = head + waiting
                    queue[tail if tail < nodes else tail - nodes] = j
                    queued[j], waiting = True, waiting + 1
    return gained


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
def aggregate(
    starts: np.ndarray,
    columns: np.ndarray,
    weights: np.ndarray,
    node_data: np.ndarray,
    labels: np.ndarray,
    new_starts: np.ndarray,
    new_columns: np.ndarray,
    new_weights: np.ndarray,
    new_node_data: np.ndarray,
) -> None:
    """The kernel and node_data whose nodes are the clusters."""
    nodes, width = node_data.shape
    clusters = len(new_node_data)
    member, following = np.zeros(clusters, np.int32), np.empty(nodes, np.int32)
    for i in range(nodes - 1, -1, -1):  # a linked list a cluster, counted from 1
        following[i], member[labels[i]] = member[labels[i]], i + 1
    link, seen = np.zeros(clusters), np.zeros(clusters, np.uint8)
    linked, entries = np.empty(clusters + 1, np.uint32), 0
    for cluster in range(clusters):
        count, i = index(0), member[cluster] - 1
        while i >= 0:
            for k in range(width):
                new_node_data[cluster, k] += node_data[i, k]
            for edge in range(index(starts[i]), index(starts[i + 1])):
                distant = columns[edge] >> 31
                other = index(labels[index(columns[edge] ^ distant)])
                linked[count] = other
                count += index(seen[other] == 0)
                seen[other] |= 2 + distant
                link[other] += weights[edge]
            i = following[i] - 1
        for position in range(count):
            column = np.int32(linked[position])
            if column == cluster:
                new_node_data[cluster, 0] += link[column]
            else:
                new_columns[entries] = column if seen[column] & 2 else ~column
                new_weights[entries] = link[column]
                entries += 1
            link[column], seen[column] = 0.0, 0
        new_starts[cluster + 1] = entries
