"""Swept partitions as a table."""

from collections.abc import Sequence

import pandas as pd

from mesoscale.core.partition import Partition


def partition_rows(partitions: Sequence[Partition]) -> pd.DataFrame:
    columns = ("method", "tau_index", "tau", "clusters", "quality")
    return pd.DataFrame({name: [getattr(p, name) for p in partitions] for name in columns})
