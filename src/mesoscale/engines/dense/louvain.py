"""Louvain and Leiden on a dense matrix of gains, compiled.

A level is a table with one column a node. Its first `n` rows are the gain matrix, whose diagonal
is zero; each further row is the sum of the rows of one cluster of two or more. `home[i]` is the
row of node i's cluster, which for a singleton is i. So a node's gain in any cluster is one
look-up, a move is at most two row operations, and a restart has nothing to copy.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index  # unsigned subscripts skip the test for wrap-around

from mesoscale.core.jit import in_place, prefetch

# A move must gain this share of the node's largest link: less is single-precision rounding.
TOLERANCE = 1e-6
# Rounding could make moves cycle. No search that converges comes near this many visits a node.
MOST_VISITS = 500
# Rows are whole numbers of unrolled vector operations, so that no scalar tail is left, plus a
# cache line, so that the entries of a column do not compete for one cache set.
ROW_STEP, ROW_PADDING = 64, 16


class Level(NamedTuple):
    table: np.ndarray
    starts: np.ndarray  # the graph's neighbours of each node, in CSR form
    neighbours: np.ndarray
    tolerance: np.ndarray


class Scratch(NamedTuple):
    """Everything that a restart writes to. Each array has room for the finest level."""

    tables: np.ndarray  # two of each: aggregated levels take turns
    starts: np.ndarray
    neighbours: np.ndarray
    tolerance: np.ndarray
    home: np.ndarray
    size: np.ndarray  # by row
    members: np.ndarray  # by row: the XOR of the members, which names the last one left
    free_rows: np.ndarray  # a stack; entry 0 is its height
    queue: np.ndarray
    queued: np.ndarray
    mark: np.ndarray
    cluster: np.ndarray
    cluster_row: np.ndarray
    parent: np.ndarray
    start: np.ndarray
    order: np.ndarray
    bounds: np.ndarray
    random_state: np.ndarray


@in_place
def table_shape(nodes: int) -> tuple[int, int]:
    width = (nodes + ROW_STEP - 1) // ROW_STEP * ROW_STEP + ROW_PADDING
    return nodes + nodes // 2 + 1, width


@in_place
def load(
    level: Level, first: np.ndarray, a: float, second: np.ndarray, b: float, scale: float
) -> None:
    """Fill the finest level with scale * (a * first + b * second), rounding only at the end."""
    nodes = len(first)
    for i in range(nodes):
        row, one, other = level.table[i], first[i], second[i]
        for j in range(nodes):
            row[j] = scale * (a * one[j] + b * other[j])
        row[i] = 0
        _set_tolerance(level, i)


@in_place
def within_clusters(
    work: Scratch, first: np.ndarray, a: float, second: np.ndarray, b: float, labels: np.ndarray
) -> float:
    """The sum of the symmetric a * first + b * second inside clusters, in double precision."""
    order, bounds = work.order, work.bounds
    _group(labels, len(labels), len(labels), order, bounds)
    total = 0.0
    for i in range(len(labels)):
        one, other = first[i], second[i]
        position, earlier = index(bounds[labels[i]]), 0.0
        while order[position] != i:
            earlier += a * one[order[position]] + b * other[order[position]]
            position += index(1)
        total += 2 * earlier + (a * one[i] + b * other[i])
    return total


@in_place
def restart(
    level: Level, work: Scratch, seeds: np.ndarray, aggregate: bool, anywhere: bool, out: np.ndarray
) -> int:
    """Optimise from singletons once a seed, into the rows of `out`. Returns the best row."""
    best, best_gain = 0, -1.0
    for attempt in range(len(seeds)):
        work.random_state[0] = seeds[attempt]
        labels = out[attempt]
        for i in range(len(labels)):
            labels[i] = i
        gain = _descend(level, work, labels, aggregate, False, anywhere, not aggregate)
        if gain == 0:
            # No node can leave its singleton, whatever the order.
            for later in range(attempt + 1, len(seeds)):
                for i in range(len(labels)):
                    out[later, i] = i
            return attempt
        if gain > best_gain:
            best, best_gain = attempt, gain
    return best


@in_place
def refine(level: Level, work: Scratch, seed: int, labels: np.ndarray, anywhere: bool) -> None:
    """Leiden's iterations on `labels`, in place, until they find nothing."""
    work.random_state[0] = seed
    idle = 0
    for _ in range(MOST_VISITS):
        idle = 0 if _descend(level, work, labels, True, True, anywhere, True) > 0 else idle + 1
        # Refinement is random, so one idle pass does not show that the next finds nothing.
        if idle == 2:
            return


@in_place
def merge(level: Level, work: Scratch, labels: np.ndarray) -> None:
    """Merge adjacent clusters, the best pair first, in place. Connected ones stay connected."""
    n, turn = len(labels), np.int64(0)
    start = work.start
    for i in range(n):
        start[i], labels[i] = labels[i], i
    merged = True
    while merged:
        _seat(level, work, n, start)
        count = _number_clusters(work, n)
        for i in range(len(labels)):
            labels[i] = work.cluster[labels[i]]
        level = _aggregate(level, work, n, count, turn)
        n, turn, merged = count, 1 - turn, False
        best, keep, drop = np.float32(0), 0, 0
        for a in range(n):
            start[a] = a
            for b in level.neighbours[level.starts[a] : level.starts[a + 1]]:
                if level.table[a, b] > max(best, level.tolerance[a]):
                    best, keep, drop, merged = level.table[a, b], a, int(b), True
        start[drop] = keep


@in_place
def _descend(
    level: Level,
    work: Scratch,
    labels: np.ndarray,
    aggregate: bool,
    leiden: bool,
    anywhere: bool,
    thorough: bool,
) -> float:
    """Move, aggregate and repeat, from `labels` and into them. Returns what was gained."""
    cluster, start, parent = work.cluster, work.start, work.parent
    n = len(labels)
    for i in range(n):
        start[i], labels[i] = labels[i], i
    gain, turn = 0.0, np.int64(0)  # a literal 0 would compile `_aggregate` once more
    while True:
        _seat(level, work, n, start)
        gain += _move_nodes(level, work, n, anywhere, thorough)
        count = _number_clusters(work, n)
        last = count == n or not aggregate
        for i in range(n):
            parent[i] = cluster[i]
        if leiden and not last:
            _split_into_connected_parts(level, work, n)
            count = _number_clusters(work, n)
            if count == n:
                _seat(level, work, n, parent)
                count = _number_clusters(work, n)
        for i in range(len(labels)):
            labels[i] = cluster[index(labels[i])]
        if last:
            return gain
        for i in range(n):
            start[cluster[i]] = parent[i]
        level = _aggregate(level, work, n, count, turn)
        n, turn = count, 1 - turn


@in_place
def _seat(level: Level, work: Scratch, n: int, labels: np.ndarray) -> None:
    """Put the nodes into the clusters `labels`, which are numbered below `n`."""
    _reset(work, n)
    table, home, size, members, free = (
        level.table,
        work.home,
        work.size,
        work.members,
        work.free_rows,
    )
    founder = work.mark
    founder[:n] = -1
    for i in range(n):
        if founder[labels[i]] < 0:
            founder[labels[i]] = i
        else:
            _move(table, home, size, members, free, n, np.uint32(i), home[founder[labels[i]]])


@in_place
def _reset(work: Scratch, n: int) -> None:
    for i in range(n):
        work.home[i] = i
    spare = n // 2 + 1
    work.size[n : n + spare] = 0
    work.free_rows[0] = spare
    for height in range(1, spare + 1):
        work.free_rows[height] = n + spare - height


@in_place
def _move(
    table: np.ndarray,
    home: np.ndarray,
    size: np.ndarray,
    members: np.ndarray,
    free: np.ndarray,
    n: int,
    node: int,
    target: int,
) -> int:
    """Move `node` to the cluster of row `target`; its own row means alone. Returns its new row."""
    width = table.shape[1] - ROW_PADDING
    i, own, joined = index(node), index(home[node]), index(target)
    if home[node] >= n:
        size[own] -= 1
        members[own] ^= node
        if size[own] == 1:
            home[members[own]] = members[own]
            size[own] = 0
            free[0] += 1
            free[free[0]] = own
        else:
            for j in range(width):
                table[own, j] -= table[i, j]
    if target >= n:
        size[joined] += 1
        members[joined] ^= node
        for j in range(width):
            table[joined, j] += table[i, j]
    elif target != node:
        row = index(free[free[0]])
        free[0] -= 1
        size[row], members[row], home[joined] = 2, node ^ target, row
        for j in range(width):
            table[row, j] = table[joined, j] + table[i, j]
        joined = row
    home[i] = joined
    return home[i]


@in_place
def _move_nodes(level: Level, work: Scratch, n: int, anywhere: bool, thorough: bool) -> float:
    """Move nodes to their best clusters: all in random order, then those next to a change.

    A dense matrix also couples nodes that share no edge. `thorough` therefore goes over all
    nodes again until none moves.
    """
    table, starts, neighbours, tolerance = level
    home, size, members, free = work.home, work.size, work.members, work.free_rows
    queue, queued = work.queue, work.queued
    wrap = index(len(queue) - 1)
    gained, visits = 0.0, 0
    while True:
        _shuffled(queue, n, work.random_state)
        queued[:n] = 1
        head, tail, before = index(0), index(n), gained
        while head != tail and visits < MOST_VISITS * n:
            i = queue[head]
            head = (head + index(1)) & wrap
            queued[i] = 0
            visits += 1
            own = home[i]
            stay = table[own, i]
            best, target = stay + tolerance[i], own
            if anywhere:
                if best < 0:
                    best, target = np.float32(0), i
                for j in range(n):
                    if table[i, j] > best and home[j] == j:
                        best, target = table[i, j], np.uint32(j)
                for row in range(n, n + n // 2 + 1):
                    if size[row] and table[row, i] > best:
                        best, target = table[row, i], np.uint32(row)
            else:
                for edge in range(index(starts[i]), index(starts[i + 1])):
                    other = home[neighbours[edge]]
                    gain = table[other, i]
                    target = other if gain > best else target
                    best = gain if gain > best else best
            if target == own:
                continue
            gained += np.float64(best) - stay
            # The next visit's gains lie in many rows. They arrive while this move is made.
            ahead = queue[head] if head != tail else i
            for edge in range(index(starts[ahead]), index(starts[ahead + 1])):
                prefetch(table[home[neighbours[edge]]], ahead)
            joined = _move(table, home, size, members, free, n, i, target)
            for edge in range(index(starts[i]), index(starts[i + 1])):
                k = neighbours[edge]
                wake = (home[k] != joined) & (queued[k] == 0)
                queue[tail] = k
                queued[k] |= wake
                tail = (tail + index(wake)) & wrap
        if not thorough or gained == before:
            return gained


@in_place
def _split_into_connected_parts(level: Level, work: Scratch, n: int) -> None:
    """Leiden's refinement: from singletons, each joins its best neighbour of the same parent."""
    table, starts, neighbours, _ = level
    home, size, members, free = work.home, work.size, work.members, work.free_rows
    _reset(work, n)
    _shuffled(work.queue, n, work.random_state)
    for i in work.queue[:n]:
        if home[i] != i:
            continue
        best, target = np.float32(0), i
        for k in neighbours[starts[i] : starts[i + 1]]:
            if work.parent[k] == work.parent[i] and table[home[k], i] > best:
                best, target = table[home[k], i], home[k]
        if target != i:
            _move(table, home, size, members, free, n, i, target)


@in_place
def _number_clusters(work: Scratch, n: int) -> int:
    number = work.mark
    number[: n + n // 2 + 1] = -1
    count = 0
    for i in range(n):
        row = work.home[i]
        if number[row] < 0:
            number[row], work.cluster_row[count] = count, row
            count += 1
        work.cluster[i] = number[row]
    return count


@in_place
def _aggregate(level: Level, work: Scratch, n: int, count: int, turn: int) -> Level:
    """The level whose nodes are the current clusters."""
    rows, width = table_shape(count)
    coarse = Level(
        work.tables[turn][: rows * width].reshape((rows, width)),
        work.starts[turn],
        work.neighbours[turn],
        work.tolerance[turn],
    )
    cluster, order, bounds, seen = work.cluster, work.order, work.bounds, work.mark
    _group(cluster, n, count, order, bounds)
    _sum_blocks(level.table, work.cluster_row, order, bounds, count, coarse.table)
    starts, neighbours, linked = level.starts, level.neighbours, coarse.neighbours
    seen[:count] = -1
    edges = index(0)
    coarse.starts[0] = 0
    # Where clusters are few, most edges lead to one that has been seen, and a branch is cheaper.
    few = 8 * count * count < starts[n]
    for a in range(count):
        seen[a] = a
        complete = edges + index(count - 1)
        for position in range(index(bounds[a]), index(bounds[a + 1])):
            i = order[position]
            for edge in range(index(starts[i]), index(starts[i + 1])):
                b = cluster[neighbours[edge]]
                if few and seen[b] == a:
                    continue
                linked[edges] = b
                edges += index(seen[b] != a)
                seen[b] = a
            if edges == complete:
                break
        coarse.starts[a + 1] = edges
        _set_tolerance(coarse, a)
    return coarse


@in_place
def _sum_blocks(
    table: np.ndarray,
    rows: np.ndarray,
    order: np.ndarray,
    bounds: np.ndarray,
    count: int,
    out: np.ndarray,
) -> None:
    """Cluster-to-cluster sums: one triangle, four rows at a time to overlap their additions."""
    for a0 in range(0, count, 4):
        a1, a2, a3 = min(a0 + 1, count - 1), min(a0 + 2, count - 1), min(a0 + 3, count - 1)
        r0, r1, r2, r3 = rows[a0], rows[a1], rows[a2], rows[a3]
        for b in range(index(a3 + 1)):
            s0 = s1 = s2 = s3 = np.float32(0)
            for position in range(index(bounds[b]), index(bounds[b + index(1)])):
                j = order[position]
                s0 += table[r0, j]
                s1 += table[r1, j]
                s2 += table[r2, j]
                s3 += table[r3, j]
            out[index(a0), b] = out[b, index(a0)] = s0
            out[index(a1), b] = out[b, index(a1)] = s1
            out[index(a2), b] = out[b, index(a2)] = s2
            out[index(a3), b] = out[b, index(a3)] = s3
    for a in range(count):
        out[a, a] = 0
        out[a, count:] = 0


@in_place
def _set_tolerance(level: Level, i: int) -> None:
    largest = np.float32(0)
    for edge in range(index(level.starts[i]), index(level.starts[i + 1])):
        largest = max(largest, abs(level.table[index(i), level.neighbours[edge]]))
    level.tolerance[i] = TOLERANCE * largest


@in_place
def _group(labels: np.ndarray, n: int, count: int, order: np.ndarray, bounds: np.ndarray) -> None:
    """Counting sort: cluster c holds the nodes order[bounds[c] : bounds[c + 1]], ascending."""
    bounds[: count + 1] = 0
    for i in range(n):
        bounds[labels[i]] += 1
    for cluster in range(count):
        bounds[cluster + 1] += bounds[cluster]
    for i in range(n - 1, -1, -1):
        bounds[labels[i]] -= 1
        order[bounds[labels[i]]] = i


@in_place
def _shuffled(out: np.ndarray, n: int, state: np.ndarray) -> None:
    """A random order of 0..n-1 from SplitMix64, the same on every platform and NumPy release."""
    counter = state[0]
    for i in range(n):
        counter += index(0x9E3779B97F4A7C15)
        bits = (counter ^ (counter >> index(30))) * index(0xBF58476D1CE4E5B9)
        bits = (bits ^ (bits >> index(27))) * index(0x94D049BB133111EB)
        j = (bits >> index(32)) * index(i + 1) >> index(32)
        out[i] = out[j]
        out[j] = i
    state[0] = counter
