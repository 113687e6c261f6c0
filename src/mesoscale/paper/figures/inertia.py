"""Figure 3: what inertia adds."""

import pandas as pd
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from mesoscale.core.methods import number_text
from mesoscale.paper.figures.heatmaps import colour_bar, ec_scale, value_panels, value_row

# Keeps gains that are only noise from filling the colour scale.
SMALLEST_GAIN_SCALE = 0.1


def draw_inertia(gains: pd.DataFrame) -> Figure:
    family = "lfr" if "lfr" in set(gains["family"]) else gains["family"].iloc[0]
    table = gains[gains["family"] == family].sort_values("inertia")
    table = table.assign(row=table["inertia"].map(number_text))
    least = table["row"].iloc[0]
    slowed = table[table["row"] != least]
    notes = []
    if family != "lfr":
        notes.append(f"LFR graphs were not swept, so these are {family.upper()} graphs.")
    if slowed.empty:
        notes.append("Only one inertia was swept, so there is no gain to show.")
    elif least != "0":
        notes.append(f"Inertia 0 was not swept, so gains are over inertia {least}.")
    if slowed["gain"].isna().any():
        notes.append(f"Grey: already perfect at inertia {least}.")

    counts = [rows["row"].nunique() for rows in (table, slowed) if len(rows)]
    figure, axes = value_panels(table, counts, notes)
    value_row(axes[0], table, "ec_best", ec_scale(), label="row")
    colour_bar(ec_scale(), axes[0], "best EC", aspect=max(1.5 * counts[0], 10))
    if len(slowed):
        reach = max(slowed["gain"].abs().fillna(0).max(), SMALLEST_GAIN_SCALE)
        scale = ScalarMappable(Normalize(-reach, reach), colormaps["RdBu"])
        value_row(axes[1], slowed, "gain", scale, lambda gain: f"{round(100 * gain)}%", "row")
        label, percent = f"gain over inertia {least}", PercentFormatter(1, decimals=0)
        colour_bar(scale, axes[1], label, aspect=max(1.5 * counts[1], 10), format=percent)
    for panel in axes[:, 0]:
        panel.set_ylabel("inertia")
    return figure
