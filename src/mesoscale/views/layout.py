"""A force-directed layout that shows communities, in time about linear in the network's size.

Nodes repel with a force 1 / distance, which a pull towards the centre balances at a uniform
density, so any number of components share one disc. Points are complex numbers.
"""

import numpy as np
from scipy import fft, sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from mesoscale.core.labels import grouped
from mesoscale.views.edges import heaviest_edges

STEPS = 240
MOMENTUM = 0.8
# Stiff springs untangle the network; soft ones then let it fill the picture.
FIRST_STIFFNESS, LAST_STIFFNESS = 150.0, 4.0
COMMUNITY_PULL = 1.2
BETWEEN_COMMUNITIES = 0.2  # the strength of such an edge, against one inside a community
LEAST_GAP = 0.6  # in units where an even spread has one node in an area of π
PIVOTS = 30
MOST_SPRINGS = 300_000  # a full matrix has millions of edges, and the heaviest say enough
DISC_COVER = 0.4  # the share of the picture that discs fill
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def community_layout(adjacency: sparse.csr_array, labels: np.ndarray) -> np.ndarray:
    """Positions (N × 2) that keep neighbours close and each community of `labels` together.

    Only positive weights count.
    """
    springs = _springs(adjacency, labels)
    load = springs.sum(axis=1)
    sizes = np.maximum(np.bincount(labels), 1)
    points = _first_guess(springs)
    repulsion = _Repulsion(len(points))
    velocity = np.zeros_like(points)
    stiffnesses = np.geomspace(FIRST_STIFFNESS, LAST_STIFFNESS, STEPS)
    speed_limits = np.geomspace(np.sqrt(len(points)) / 8, 0.05, STEPS)
    for stiffness, speed_limit in zip(stiffnesses, speed_limits, strict=True):
        centres = _sum_by(labels, points, len(sizes)) / sizes
        force = repulsion(points) - points
        force += stiffness * (springs @ points - load * points)
        force += COMMUNITY_PULL * (centres[labels] - points)
        velocity = MOMENTUM * velocity + force / (6 + 2 * stiffness * load)
        velocity /= np.maximum(1, np.abs(velocity) / speed_limit)
        points += velocity
    return _as_columns(_separate(points))


def disc_layout(
    adjacency: sparse.csr_array, labels: np.ndarray, areas: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """As `community_layout`, for discs that should not overlap. Gives positions and radii."""
    points = community_layout(adjacency, labels) @ np.array([1, 1j])
    radii = np.sqrt(DISC_COVER * areas / areas.mean())
    reach = radii + LEAST_GAP / 6
    for _ in range(60):
        xy = _as_columns(points)
        # Each overlap is found by its larger disc, and the smaller one gives way.
        near = KDTree(xy).query_ball_point(xy, 2 * reach)
        first = np.repeat(np.arange(len(near)), [len(found) for found in near])
        second = np.concatenate(near)
        once = (reach[first] > reach[second]) | ((reach[first] == reach[second]) & (first < second))
        first, second = first[once], second[once]
        apart = points[first] - points[second]
        push = apart * np.maximum((reach[first] + reach[second]) / np.abs(apart) - 1, 0)
        moved = areas[second] / (areas[first] + areas[second])
        points += _sum_by(first, push * moved, len(points))
        points -= _sum_by(second, push * (1 - moved), len(points))
    return _as_columns(points), radii


def _as_columns(points: np.ndarray) -> np.ndarray:
    return np.column_stack([points.real, points.imag])


def _sum_by(groups: np.ndarray, points: np.ndarray, count: int) -> np.ndarray:
    return np.bincount(groups, points.real, count) + 1j * np.bincount(groups, points.imag, count)


def _springs(adjacency: sparse.csr_array, labels: np.ndarray) -> sparse.csr_array:
    """Edge stiffnesses, normalised so that neither hubs nor heavy weights collapse the picture."""
    if adjacency.nnz > 2 * MOST_SPRINGS:
        adjacency = heaviest_edges(adjacency, MOST_SPRINGS // len(labels))
    edges = adjacency.tocoo()
    keep = (edges.row != edges.col) & (edges.data > 0)
    rows, columns = edges.row[keep], edges.col[keep]
    weights = np.sqrt(edges.data[keep].astype(float))
    strength = np.bincount(rows, weights, len(labels))
    weights *= (1 / strength[rows] + 1 / strength[columns]) / 2
    weights[labels[rows] != labels[columns]] *= BETWEEN_COMMUNITIES
    return sparse.csr_array((weights, (rows, columns)), shape=adjacency.shape)


def _first_guess(springs: sparse.csr_array) -> np.ndarray:
    """The largest component in the middle, and the others on a spiral round it."""
    rng = np.random.default_rng(0)
    _, component = csgraph.connected_components(springs, directed=False)
    sizes = np.bincount(component)
    points = rng.normal(scale=0.3, size=(len(component), 2)) @ np.array([1, 1j])
    placed = 0
    nodes, starts = grouped(component)
    for rank, index in enumerate(np.argsort(-sizes, kind="stable")):
        members = nodes[starts[index] : starts[index + 1]]
        if rank:
            points[members] += np.sqrt(placed + len(members)) * np.exp(1j * GOLDEN_ANGLE * rank)
        if len(members) > 10:
            points[members] += _pivot_scaling(springs[members][:, members], rng)
        placed += len(members)
    return points


def _pivot_scaling(connected: sparse.csr_array, rng: np.random.Generator) -> np.ndarray:
    """Classical scaling of the hop distances to a few pivots (Brandes and Pich, 2007)."""
    count = connected.shape[0]
    pivots = rng.choice(count, min(count, PIVOTS), replace=False)
    squared = csgraph.dijkstra(connected, unweighted=True, indices=pivots).T ** 2
    squared -= squared.mean(axis=0)
    squared -= squared.mean(axis=1, keepdims=True)
    axes = np.linalg.svd(squared, full_matrices=False)[0]
    points = (axes[:, 0] + 1j * axes[:, 1]) * count / 3
    # Where all distances are alike, as in a star, the pivots themselves land far outside.
    return points / np.maximum(1, np.abs(points) / np.sqrt(count))


class _Repulsion:
    """The force between all pairs, as a convolution on a grid laid over the points."""

    def __init__(self, count: int) -> None:
        self.cells = fft.next_fast_len(int(np.clip(2 * np.sqrt(count), 48, 200)))
        offsets = fft.fftfreq(2 * self.cells, 1 / (2 * self.cells))
        apart = offsets[:, None] + 1j * offsets
        kernel = apart / np.maximum(np.abs(apart) ** 2, 1)
        self.spectrum = fft.fft2(kernel.astype(np.complex64))

    def __call__(self, points: np.ndarray) -> np.ndarray:
        xy = _as_columns(points).T.copy()
        xy -= xy.min(axis=1, keepdims=True)
        cell = max(xy.max(), 1) / (self.cells - 2)
        (x_part, y_part), whole = np.modf(xy / cell)
        x, y = whole.astype(int)
        side = 2 * self.cells
        corners = x * side + y + np.array([[0], [1], [side], [side + 1]])
        shares = np.array([a * b for a in (1 - x_part, x_part) for b in (1 - y_part, y_part)])
        density = np.bincount(corners.ravel(), shares.ravel(), side * side).astype(np.float32)
        field = fft.ifft2(fft.fft2(density.reshape(side, side)) * self.spectrum)
        return (field.ravel()[corners] * shares).sum(axis=0) / cell


def _separate(points: np.ndarray) -> np.ndarray:
    """Push apart nodes that are closer than the grid can resolve."""
    for _ in range(25):
        first, second = KDTree(_as_columns(points)).query_pairs(LEAST_GAP, output_type="ndarray").T
        apart = points[first] - points[second]
        # Coincident nodes have no direction between them, so each pair is given its own.
        apart += 1e-6 * np.exp(1j * GOLDEN_ANGLE * (first + 2 * second))
        push = 0.4 * apart * (LEAST_GAP / np.abs(apart) - 1)
        points = points + _sum_by(first, push, len(points)) - _sum_by(second, push, len(points))
    return points
