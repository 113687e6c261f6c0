"""The study's tables on disk."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from mesoscale.formats.files import PathLike, atomic_path
from mesoscale.formats.stored.archive import unusable


def write_table(path: PathLike, table: pd.DataFrame) -> None:
    with atomic_path(path) as partial:
        table.to_csv(partial, index=False, float_format="%.10g", lineterminator="\n")


def read_table(path: PathLike, columns: Sequence[str] = ()) -> pd.DataFrame:
    """Only an empty field is missing: NAN is an airport."""
    try:
        table = pd.read_csv(path, keep_default_na=False, na_values=[""])
    except ValueError:
        raise unusable(path, "is not a table") from None
    if not Path(path).read_bytes().endswith(b"\n"):
        raise unusable(path, "is truncated")
    if missing := [column for column in columns if column not in table]:
        raise unusable(path, f"has no column {missing[0]}")
    return table
