"""How far the energy methods are ahead of the baselines."""

import pandas as pd

from mesoscale.dynamics.names import BASELINES
from mesoscale.paper.tables.comparison import SETTING


def lead_over_baselines(
    comparison: pd.DataFrame, column: str = "ec_best", method: str | None = None
) -> pd.Series:
    """In each setting, `method` (or the best energy method) minus the best baseline."""
    baseline = comparison["method"].isin(list(BASELINES))
    contender = comparison["method"] == method if method else ~baseline
    ours, theirs = (
        comparison[rows].groupby(SETTING)[column].max() for rows in (contender, baseline)
    )
    return (ours - theirs).dropna()
