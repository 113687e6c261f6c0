"""Compiled scores and node moves on a sparse matrix of flows that sums to 1."""

import numpy as np

from mesoscale.core.jit import compiled

SMALLEST_GAIN = 1e-12
MOST_SWEEPS = 200


@compiled
def _plogp(p: float) -> float:
    return p * np.log2(p) if p > 0 else 0.0


@compiled
def _module_flows(
    starts: np.ndarray, neighbours: np.ndarray, flows: np.ndarray, labels: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each module's share of all flow, and the flow that leaves it."""
    volume, leaving = np.zeros(len(labels)), np.zeros(len(labels))
    for i in range(len(labels)):
        for edge in range(starts[i], starts[i + 1]):
            volume[labels[i]] += flows[edge]
            leaving[labels[i]] += flows[edge] * (labels[neighbours[edge]] != labels[i])
    return volume, leaving


@compiled
def _module_cost(volume: float, leaving: float, by_code: bool) -> float:
    """A module's term of the map equation, or of minus modularity."""
    if by_code:
        return _plogp(leaving + volume) - 2 * _plogp(leaving)
    return volume * volume - (volume - leaving)


@compiled
def cost(
    starts: np.ndarray, neighbours: np.ndarray, flows: np.ndarray, labels: np.ndarray, by_code: bool
) -> float:
    """The code length less the entropy of the nodes, or minus modularity."""
    volume, leaving = _module_flows(starts, neighbours, flows, labels)
    total = _plogp(leaving.sum()) if by_code else 0.0
    for module in range(labels.max() + 1):
        total += _module_cost(volume[module], leaving[module], by_code)
    return total


@compiled
def move_nodes(
    starts: np.ndarray,
    neighbours: np.ndarray,
    flows: np.ndarray,
    labels: np.ndarray,
    order: np.ndarray,
    by_code: bool,
) -> None:
    """Move each node to the neighbouring module that lowers `cost` most, until none does."""
    volume, leaving = _module_flows(starts, neighbours, flows, labels)
    node_volume, node_leaving = _module_flows(starts, neighbours, flows, np.arange(len(labels)))
    all_leaving = leaving.sum()
    link, linked = np.zeros(len(labels)), np.empty(len(labels), np.int64)
    for _ in range(MOST_SWEEPS):
        moved = False
        for i in order:
            count = 0
            for edge in range(starts[i], starts[i + 1]):
                if neighbours[edge] != i and flows[edge] > 0:
                    module = labels[neighbours[edge]]
                    if link[module] == 0:
                        linked[count] = module
                        count += 1
                    link[module] += flows[edge]
            own = labels[i]
            own_change = 2 * link[own] - node_leaving[i]
            base = _module_cost(volume[own] - node_volume[i], leaving[own] + own_change, by_code)
            base -= _module_cost(volume[own], leaving[own], by_code) + by_code * _plogp(all_leaving)
            best, target, target_change = -SMALLEST_GAIN, own, 0.0
            for module in linked[:count]:
                change = node_leaving[i] - 2 * link[module]
                link[module] = 0
                if module == own:
                    continue
                grown = volume[module] + node_volume[i]
                delta = base + _module_cost(grown, leaving[module] + change, by_code)
                delta -= _module_cost(volume[module], leaving[module], by_code)
                if by_code:
                    delta += _plogp(all_leaving + own_change + change)
                if delta < best:
                    best, target, target_change = delta, module, change
            if target != own:
                volume[own] -= node_volume[i]
                volume[target] += node_volume[i]
                leaving[own] += own_change
                leaving[target] += target_change
                all_leaving += own_change + target_change
                labels[i], moved = target, True
        if not moved:
            return
