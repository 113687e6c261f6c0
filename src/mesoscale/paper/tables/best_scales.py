"""Each method at the scale where it scores best."""

import pandas as pd


def best_scales(table: pd.DataFrame, score: str) -> pd.DataFrame:
    """One row a method that has the score at all. Of equal scales, the earliest."""
    scored = table.dropna(subset=score).reset_index(drop=True)
    return scored.loc[scored.groupby("method", sort=False)[score].idxmax()]
