"""The two kinds of heatmap: scale against scale, and method against μ."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from mesoscale.core.settings import GRID_SIZE
from mesoscale.dynamics.names import BASELINES
from mesoscale.paper.figures.style import EC_COLOURS, INK, new_figure

EMPTY_CELL = "#c9cdd3"
CELL_WIDTH, CELL_HEIGHT = 0.3, 0.145  # inches, enough for a printed value
LUMA = (0.299, 0.587, 0.114)


def ec_scale(lowest: float = 0) -> ScalarMappable:
    return ScalarMappable(Normalize(lowest, 1), colormaps[EC_COLOURS])


def colour_bar(
    scale: ScalarMappable, axes: Sequence[Axes], label: str, pad: float = 0.015, **options: Any
) -> Colorbar:
    bar = axes[0].figure.colorbar(scale, ax=list(axes), label=label, pad=pad, **options)
    bar.outline.set_visible(False)
    return bar


def similarity_heatmap(axes: Axes, pairs: pd.DataFrame, scale: ScalarMappable) -> None:
    matrix = pairs.pivot(index="tau_index_a", columns="tau_index_b", values="ec")
    # An image, because PDF viewers draw seams between the cells of a mesh.
    axes.imshow(scale.to_rgba(matrix.to_numpy()), origin="lower", interpolation="none")
    ticks = range(0, GRID_SIZE, 6)
    axes.set(xticks=ticks, yticks=ticks)
    axes.spines[:].set_visible(False)


def value_panels(
    table: pd.DataFrame, row_counts: Sequence[int], notes: Sequence[str]
) -> tuple[Figure, np.ndarray]:
    """A column of panels for each ⟨k⟩ of `table`, sized to print a value in every cell."""
    columns = table["avg_degree"].nunique()
    width = 1.6 + columns * (max(table["mu"].nunique() * CELL_WIDTH, 1.1) + 0.07)
    heights = [max(count * CELL_HEIGHT, 0.9) for count in row_counts]
    figure = new_figure(max(width, 3.4), sum(heights) + 0.6 * len(heights), notes)
    axes = figure.subplots(len(heights), columns, squeeze=False, height_ratios=heights)
    return figure, axes


def value_row(
    axes: Sequence[Axes],
    table: pd.DataFrame,
    column: str,
    scale: ScalarMappable,
    text: Callable[[float], str] = "{:.2f}".format,
    label: str = "method",
) -> None:
    """`column` by `label` and μ, in one panel for each ⟨k⟩."""
    order = table[label].unique()
    for panel, (degree, rows) in zip(axes, table.groupby("avg_degree"), strict=True):
        cells = rows.pivot(index=label, columns="mu", values=column).loc[order]
        _printed_cells(panel, cells, scale, text)
        panel.set(title=f"{rows['family'].iloc[0].upper()}, ⟨k⟩ = {degree:g}", xlabel="μ")
        panel.tick_params(length=0, labelleft=panel is axes[0])
        if 0 < (baselines := sum(name in BASELINES for name in order)) < len(order):
            panel.axhline(baselines, color="white", lw=2.5)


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
