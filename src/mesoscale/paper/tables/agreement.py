"""How near our EC values are to the published ones."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Agreement:
    """All but `cells` are NaN if no cell has a published value."""

    cells: int
    mean_error: float  # absolute
    bias: float
    share_within: float


def agreement(comparison: pd.DataFrame, column: str, within: float) -> Agreement:
    errors = (comparison[column] - comparison["ec_published"]).dropna()
    close = errors.abs().round(9) <= within
    return Agreement(len(errors), errors.abs().mean(), errors.mean(), close.mean())
