"""Figures 3 and 4: what inertia adds, and every method in every benchmark setting.

Both are rows of heatmaps against μ, with a value printed in every cell.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from mesoscale.core.methods import number_text
from mesoscale.dynamics.names import BASELINES, is_energy_method
from mesoscale.paper.figures.style import INK, colour_bar, ec_scale, new_figure

EMPTY_CELL = "#c9cdd3"
CELL_WIDTH, CELL_HEIGHT = 0.3, 0.145  # inches, enough for a printed value
LUMA = (0.299, 0.587, 0.114)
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
    figure, axes = _panels(table, counts, notes)
    _heatmap_row(axes[0], table, "row", "ec_best", ec_scale(), "best EC")
    if len(slowed):
        reach = max(slowed["gain"].abs().fillna(0).max(), SMALLEST_GAIN_SCALE)
        scale = ScalarMappable(Normalize(-reach, reach), "RdBu")
        label, percent = f"gain over inertia {least}", PercentFormatter(1, decimals=0)
        _heatmap_row(axes[1], slowed, "row", "gain", scale, label, _gain_text, format=percent)
    for panel in axes[:, 0]:
        panel.set_ylabel("inertia")
    return figure


def draw_comparison(comparison: pd.DataFrame) -> Figure:
    families, methods = comparison.groupby("family"), comparison["method"].unique()
    notes = []
    if all(map(is_energy_method, methods)):
        notes.append("No baseline was swept.")
    if len(families) == 1:
        notes.append(f"Only {comparison['family'].iloc[0].upper()} graphs were swept.")
    figure, axes = _panels(comparison, [len(methods)] * len(families), notes)
    for panels, (_, rows) in zip(axes, families, strict=True):
        _heatmap_row(panels, rows, "method", "ec_best", ec_scale(), "best EC")
    return figure


def _gain_text(gain: float) -> str:
    return f"{round(100 * gain)}%"


def _panels(
    table: pd.DataFrame, row_counts: Sequence[int], notes: Sequence[str]
) -> tuple[Figure, np.ndarray]:
    """A column of panels for each ⟨k⟩ of `table`, sized to print a value in every cell."""
    columns = table["avg_degree"].nunique()
    width = 1.6 + columns * (max(table["mu"].nunique() * CELL_WIDTH, 1.1) + 0.07)
    heights = [max(count * CELL_HEIGHT, 0.9) for count in row_counts]
    figure = new_figure(max(width, 3.4), sum(heights) + 0.6 * len(heights), notes)
    axes = figure.subplots(len(heights), columns, squeeze=False, height_ratios=heights)
    return figure, axes


def _heatmap_row(
    axes: Sequence[Axes],
    table: pd.DataFrame,
    by: str,
    column: str,
    scale: ScalarMappable,
    label: str,
    text: Callable[[float], str] = "{:.2f}".format,
    **bar_options: Any,
) -> None:
    """`column` against `by` and μ, in one panel for each ⟨k⟩, and a colour bar with `label`."""
    order = table[by].unique()
    for panel, (degree, rows) in zip(axes, table.groupby("avg_degree"), strict=True):
        cells = rows.pivot(index=by, columns="mu", values=column).loc[order]
        _printed_cells(panel, cells, scale, text)
        panel.set(title=f"{rows['family'].iloc[0].upper()}, ⟨k⟩ = {degree:g}", xlabel="μ")
        panel.tick_params(length=0, labelleft=panel is axes[0])
        if 0 < (baselines := sum(name in BASELINES for name in order)) < len(order):
            panel.axhline(baselines, color="white", lw=2.5)
    colour_bar(scale, axes, label, aspect=max(1.5 * len(order), 10), **bar_options)


def _printed_cells(
    axes: Axes, cells: pd.DataFrame, scale: ScalarMappable, text: Callable[[float], str]
) -> None:
    values, colours = cells.to_numpy(float), scale.cmap.with_extremes(bad=EMPTY_CELL)
    axes.pcolormesh(values, cmap=colours, ec="white", lw=0.3).set_norm(scale.norm)
    dark = scale.to_rgba(values)[..., :3] @ LUMA < 0.5
    for row, column in np.argwhere(np.isfinite(values)):
        ink, label = "white" if dark[row, column] else INK, text(values[row, column])
        place = column + 0.5, row + 0.54
        axes.text(*place, label, color=ink, size=5.8, ha="center", va="center", in_layout=False)
    axes.set_xticks(np.arange(cells.shape[1]) + 0.5, [f"{mu:g}" for mu in cells.columns])
    axes.set_yticks(np.arange(cells.shape[0]) + 0.5, list(cells.index))
    axes.invert_yaxis()
    axes.spines[:].set_visible(False)
