"""The size limit: the method works on dense N × N matrices."""

from contextlib import suppress
from pathlib import Path

import psutil

from mesoscale.core.errors import MesoscaleError

MATRICES = 6
CGROUP_ROOT = Path("/sys/fs/cgroup")


def bytes_needed(nodes: int) -> int:
    """An upper bound for a scan, however many scales, inertias and methods it has."""
    return MATRICES * 8 * nodes**2


def require_memory(nodes: int) -> None:
    needed, available = bytes_needed(nodes), available_bytes()
    if needed > available:
        raise MesoscaleError(
            f"A network of {nodes:,} nodes needs {needed / 1e9:,.1f} GB of memory ({MATRICES} "
            f"dense matrices); {available / 1e9:,.1f} GB is available, enough for about "
            f"{int((available / bytes_needed(1)) ** 0.5):,} nodes. Use a larger machine or a part "
            "of the network."
        )


def available_bytes() -> int:
    """Free memory, or the limit of this container or cluster job if that is lower."""
    limits = [psutil.virtual_memory().available]
    with suppress(OSError):
        group = CGROUP_ROOT / Path("/proc/self/cgroup").read_text().strip().rpartition(":/")[2]
        for folder in (group, *group.parents):
            with suppress(OSError, ValueError):
                limits.append(int((folder / "memory.max").read_text()))
    return min(limits)
