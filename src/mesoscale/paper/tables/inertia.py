"""What inertia adds to the random walk's best EC."""

import pandas as pd

from mesoscale.dynamics.names import is_energy_method, parse_method
from mesoscale.paper.tables.comparison import SETTING

PERFECT = 1 - 1e-9


def inertia_gain(comparison: pd.DataFrame) -> pd.DataFrame:
    """Relative gains over the least inertia swept, empty where that is already perfect."""
    table = comparison[comparison["method"].map(is_energy_method)]
    table = table[[*SETTING, "method", "ec_best", "ec_published"]]
    inertia = table["method"].map(lambda name: parse_method(name).inertia)
    reference = table[inertia == inertia.min()]
    table = table.assign(inertia=inertia).merge(reference, on=SETTING, suffixes=("", "_reference"))
    for gain, ec in (("gain", "ec_best"), ("gain_published", "ec_published")):
        start = table[f"{ec}_reference"]
        table[gain] = (table[ec] / start - 1).where(start < PERFECT)
    table = table.rename(columns={"method_reference": "reference"})
    return table[[*SETTING, "method", "inertia", "reference", "ec_best", "gain", "gain_published"]]
