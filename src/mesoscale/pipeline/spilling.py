"""Keeping a sweep's partitions on disk. Those of a million nodes take 900 MB."""

import tempfile
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from mesoscale.core.partition import Partition


def spilled(partitions: Iterable[Partition], folder: Path) -> list[Partition]:
    """The same partitions, whose labels take memory only once they are looked at."""
    kept = []
    with tempfile.TemporaryFile(dir=folder) as file:
        for partition in partitions:
            file.write(np.ascontiguousarray(partition.labels, np.int32).data)
            kept.append(replace(partition, labels=np.empty(0)))
        file.flush()
        # Copy-on-write, since compiled code would be compiled again for a read-only array.
        rows = np.asarray(np.memmap(file, np.int32, mode="c")).reshape(len(kept), -1)
    return [replace(partition, labels=row) for partition, row in zip(kept, rows, strict=True)]
