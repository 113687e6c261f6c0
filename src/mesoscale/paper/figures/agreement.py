"""Our EC values against the published ones."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mesoscale.formats.phrases import counted
from mesoscale.paper.figures import style
from mesoscale.paper.tables.comparison import agreement

STATISTICS = {"ec_best": "Best", "ec_mean": "Mean"}


def draw_agreement(
    comparison: pd.DataFrame, realizations: int, published_values: int, within: float
) -> Figure:
    cells = comparison.dropna(subset="ec_published")
    reduced = f"Reduced grid: {len(cells)} of the {published_values} published values were run."
    figure = style.new_figure(style.PAGE_WIDTH, 3.7, [reduced] * (len(cells) < published_values))
    panels = figure.subplots(1, len(STATISTICS))
    for axes, letter, (column, title) in zip(panels, "AB", STATISTICS.items(), strict=True):
        style.panel_title(axes, letter, f"{title} of {counted(realizations, 'realization')}")
        _scatter(axes, cells, column, within)
    return figure


def _scatter(axes: Axes, cells: pd.DataFrame, column: str, within: float) -> None:
    ends = np.array([0, 1.03])
    axes.fill_between(
        ends,
        ends - within,
        ends + within,
        color=style.FAINT,
        alpha=0.6,
        lw=0,
        label=f"± {within:g}",
    )
    axes.plot(ends, ends, color=style.MUTED, lw=0.6)
    for family, rows in cells.groupby("family"):
        look = style.series_style(int(family != "lfr"))
        axes.scatter(
            rows["ec_published"],
            rows[column],
            s=11,
            alpha=0.6,
            lw=0,
            label=family.upper(),
            zorder=3,
            **look,
        )
    found = agreement(cells, column, within)
    summary = "No setting of the paper was run."
    if found.cells:
        summary = (
            f"{counted(found.cells, 'value')}\nmean absolute error {found.mean_error:.3f}\n"
            f"mean difference {found.bias:+.3f}\n{found.share_within:.1%} within {within:g}"
        )
    axes.text(0.04, 0.97, summary, transform=axes.transAxes, va="top", linespacing=1.5)
    axes.set(xlim=ends, ylim=ends, aspect="equal", xlabel="published EC", ylabel="our EC")
    axes.legend(loc="lower right", markerscale=1.4)
