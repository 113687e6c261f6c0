"""How much memory each engine needs, and how much there is."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from mesoscale.core.errors import MesoscaleError

MATRICES = 6
# Up to this size, the dense engine sums the series of a whole τ grid at once. That adds half a
# matrix for each of 20 kernels, 20 correlations and 8 terms, and one for padding.
WHOLE_GRID_NODES, WHOLE_GRID_MATRICES = 1250, MATRICES + 25
# For the operators and other copies of the graph, which outweigh the matrices if it is full.
BYTES_PER_ENTRY = 160
CGROUP_ROOT = Path("/sys/fs/cgroup")
OWN_CGROUPS = Path("/proc/self/cgroup")


def dense_bytes(nodes: int, entries: int = 0) -> int:
    """An upper bound for a scan, however many scales, inertias and methods it has."""
    numbers = max(MATRICES * nodes**2, WHOLE_GRID_MATRICES * min(nodes, WHOLE_GRID_NODES) ** 2)
    return 8 * numbers + BYTES_PER_ENTRY * entries


def most_dense_nodes(available: int) -> int:
    matrices = MATRICES if available >= dense_bytes(WHOLE_GRID_NODES) else WHOLE_GRID_MATRICES
    return int((available / (8 * matrices)) ** 0.5)


def sparse_bytes(nodes: int, entries: int, threads: int) -> int:
    """Beside the adjacency matrix, which has that many `entries`, and the partitions found."""
    return 250 * nodes + 30 * entries + threads * (200 * nodes + 20 * entries + 100_000_000)


def require_dense_memory(nodes: int) -> None:
    needed, available = dense_bytes(nodes), available_bytes()
    if needed > available:
        raise MesoscaleError(
            f"R is a dense matrix, and for {nodes:,} nodes it needs {needed / 1e9:,.1f} GB of "
            f"memory; {available / 1e9:,.1f} GB is available, enough for about "
            f"{most_dense_nodes(available):,} nodes. Use a larger machine or a part of the network."
        )


def available_bytes() -> int:
    """Free memory, or the limit of this container or cluster job if that is lower."""
    limits = [psutil.virtual_memory().available]
    for path in _limit_files():
        with suppress(OSError, ValueError):
            limits.append(int(path.read_text()))
    return min(limits)


def _limit_files() -> Iterator[Path]:
    """Of this process's control groups and of those above them, in versions 2 and 1."""
    with suppress(OSError, ValueError):
        for line in OWN_CGROUPS.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            group = Path(path.lstrip("/"))
            for folder in (group, *group.parents):
                if not controllers:
                    yield CGROUP_ROOT / folder / "memory.max"
                elif "memory" in controllers.split(","):
                    yield CGROUP_ROOT / controllers / folder / "memory.limit_in_bytes"
