"""Simple random graphs with given degrees."""

import numpy as np

Edge = tuple[int, int]
SWAPS_PER_EDGE = 8
REPAIR_ATTEMPTS = 200


def wire_inside(members: np.ndarray, degrees: np.ndarray, rng: np.random.Generator) -> list[Edge]:
    """A simple graph on `members`; stubs that no such graph can hold are left out.

    Communities are dense, where pairing stubs at random mostly fails. Havel-Hakimi cannot fail,
    and swaps then make it random.
    """
    left = degrees.copy()
    edges = []
    while left.any():
        order = np.argsort(-left, kind="stable")
        partners = order[1 : 1 + left[order[0]]]
        partners = partners[left[partners] > 0]
        left[order[0]] = 0
        left[partners] -= 1
        edges += [_pair(int(members[order[0]]), other) for other in members[partners].tolist()]
    return _shuffle(edges, rng)


def wire_between(
    community: np.ndarray, degrees: np.ndarray, rng: np.random.Generator
) -> list[Edge]:
    """A simple graph with no edge inside a community; stubs that find no place are left out."""
    stubs = rng.permutation(np.repeat(np.arange(len(degrees)), degrees)).tolist()
    home = community.tolist()
    edges: list[Edge] = []
    present: set[Edge] = set()
    refused = []

    def allowed(edge: Edge) -> bool:
        return home[edge[0]] != home[edge[1]] and edge not in present

    for edge in map(_pair, stubs[0::2], stubs[1::2]):
        if allowed(edge):
            edges.append(edge)
            present.add(edge)
        else:
            refused.append(edge)
    for a, b in refused if edges else []:
        for draw in rng.integers(2 * len(edges), size=REPAIR_ATTEMPTS).tolist():
            c, d = edges[draw // 2][:: 1 if draw % 2 else -1]
            first, second = _pair(a, c), _pair(b, d)
            if first != second and allowed(first) and allowed(second):
                present.remove(edges[draw // 2])
                present.update((first, second))
                edges[draw // 2] = first
                edges.append(second)
                break
    return edges


def _pair(a: int, b: int) -> Edge:
    return (a, b) if a < b else (b, a)


def _shuffle(edges: list[Edge], rng: np.random.Generator) -> list[Edge]:
    if len(edges) < 2:
        return edges
    present = set(edges)
    count = SWAPS_PER_EDGE * len(edges)
    draws = rng.integers([[len(edges)], [len(edges)], [2]], size=(3, count)).tolist()
    for one, other, flip in zip(*draws, strict=True):
        a, b = edges[one]
        c, d = edges[other]
        if flip:
            c, d = d, c
        if a == c or b == d:
            continue
        first = (a, c) if a < c else (c, a)
        second = (b, d) if b < d else (d, b)
        if first not in present and second not in present:
            present.difference_update((edges[one], edges[other]))
            present.update((first, second))
            edges[one], edges[other] = first, second
    return edges
