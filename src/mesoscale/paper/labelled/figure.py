"""The figure of the comparison: a panel a question, and a row a network."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from mesoscale.paper.figures.style import (
    AMBER,
    BLUE,
    FAINT,
    GREEN,
    INK,
    ORANGE,
    PAGE_WIDTH,
    PINK,
    SKY,
    new_figure,
    panel_title,
)

OURS = {"color": BLUE, "marker": "o", "ms": 4.5, "zorder": 3}
HOLLOW = {"mfc": "none", "ms": 4.5, "mew": 0.9, "zorder": 4}
BOUND = {"marker": "|", "ms": 8, "mew": 1.1, "zorder": 5}
LEIDEN = HOLLOW | {"color": ORANGE, "marker": "s"}
STABILITY = HOLLOW | {"color": PINK, "marker": "D", "ms": 3.8}
# Each panel's title, and its series: the column, its name in the legend, and its look.
PANELS = {
    "One answer": [
        ("recommended", "recommended", OURS),
        ("map_equation", "by the map equation", HOLLOW | {"color": SKY, "marker": "o"}),
        ("leiden", "Leiden", LEIDEN),
        ("infomap", "Infomap", HOLLOW | {"color": GREEN, "marker": "^"}),
        ("pygenstability", "PyGenStability", STABILITY),
    ],
    "The best of several": [
        ("best_level", "best level", OURS),
        ("best_swept", "best swept partition", BOUND | {"color": INK}),
        ("pygenstability_best", "PyGenStability's best", STABILITY),
    ],
    "Given the number of groups": [
        ("given_count", "clusters=k", OURS),
        ("leiden_given_count", "Leiden, resolution searched", LEIDEN),
        ("spectral_given_count", "spectral clustering", HOLLOW | {"color": GREEN, "marker": "v"}),
    ],
    "Energy methods and baselines": [
        ("energy_chosen", "chosen from the energy methods", OURS),
        ("energy_best", "their best", BOUND | {"color": BLUE}),
        ("baselines_chosen", "chosen from the baselines", HOLLOW | {"color": AMBER, "marker": "s"}),
        ("baselines_best", "their best", BOUND | {"color": AMBER}),
    ],
    "Firmness": [
        ("firm_agreement", "firm nodes", OURS),
        ("other_agreement", "the others", HOLLOW | {"color": INK, "marker": "o"}),
    ],
}
ROW_INCHES, AXIS_INCHES = 0.16, 0.36


def draw_comparison(table: pd.DataFrame, notes: Sequence[str]) -> Figure:
    """The last row of `table` is the mean."""
    notes = [*notes, *_gaps(table.iloc[:-1])]
    figure = new_figure(PAGE_WIDTH, 2 * (1.4 + ROW_INCHES * len(table)), notes)
    *panels, spare = figure.subplots(2, 3, sharey=True).ravel()
    spare.remove()
    for axes, letter, (title, series) in zip(panels, "ABCDE", PANELS.items(), strict=True):
        _dots(axes, table, series)
        panel_title(axes, letter, title)
    panels[-1].set(xlabel="share in their community's main group")
    panels[0].set_yticks(range(len(table)), table["network"])
    panels[0].set(ylim=(len(table) - 0.5, -0.7))
    return figure


def _dots(axes: Axes, table: pd.DataFrame, series: list) -> None:
    for column, label, style in series:
        if table[column].notna().any():
            axes.plot(table[column], np.arange(len(table)), ls="", label=label, **style)
    axes.axhspan(len(table) - 1.5, len(table) - 0.5, color=FAINT, alpha=0.5, lw=0)
    axes.set(xlabel="adjusted mutual information", xlim=(-0.04, 1.04))
    axes.grid()
    if axes.lines:
        lowered = ScaledTranslation(0, -AXIS_INCHES, axes.figure.dpi_scale_trans)
        axes.legend(
            loc="upper left",
            bbox_to_anchor=(0, 0),
            bbox_transform=axes.transAxes + lowered,
            borderaxespad=0,
            labelspacing=0.25,
        )


def _gaps(networks: pd.DataFrame) -> list[str]:
    ran = networks.dropna(subset="pygenstability")
    if len(ran) == len(networks):
        return []
    gap = (
        "PyGenStability has no mark if it is not installed, if it selects no scale, or if the "
        "network is larger than labelled.pygenstability_nodes."
    )
    if ran.empty:
        return [gap]
    ours, theirs = ran[["recommended", "pygenstability"]].mean()
    return [gap, f"On the other networks its mean is {theirs:.3f}, and ours {ours:.3f}."]
