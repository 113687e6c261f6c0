"""Figure 4: every method in every benchmark setting."""

import pandas as pd
from matplotlib.figure import Figure

from mesoscale.dynamics.names import is_energy_method
from mesoscale.paper.figures.heatmaps import colour_bar, ec_scale, value_panels, value_row


def draw_comparison(comparison: pd.DataFrame) -> Figure:
    families, methods = comparison.groupby("family"), comparison["method"].unique()
    notes = []
    if all(map(is_energy_method, methods)):
        notes.append("No baseline was swept.")
    if len(families) == 1:
        notes.append(f"Only {comparison['family'].iloc[0].upper()} graphs were swept.")
    figure, axes = value_panels(comparison, [len(methods)] * len(families), notes)
    for panels, (_, rows) in zip(axes, families, strict=True):
        value_row(panels, rows, "ec_best", ec_scale())
        colour_bar(ec_scale(), panels, "best EC", aspect=max(1.5 * len(methods), 10))
    return figure
