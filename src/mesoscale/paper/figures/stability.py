"""Figure 2: how stable and how right the random walk's partitions are across scales."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mesoscale.paper.figures import style

PAPER_DEGREE = 10
PAPER_MUS = [0.05, 0.2, 0.5, 0.6]
# The interval of two values covers most of the axis.
LEAST_FOR_BANDS = 3


def shown_settings(curves: pd.DataFrame) -> tuple[float, list[float], list[str]]:
    """The ⟨k⟩ and μ values nearest the paper's, and notes on how they differ from them."""
    degree = min(sorted(set(curves["avg_degree"])), key=lambda k: abs(k - PAPER_DEGREE))
    spare, mus = sorted(set(curves["mu"]) - set(PAPER_MUS)), set(curves["mu"]) & set(PAPER_MUS)
    for wanted in sorted(set(PAPER_MUS) - mus):
        if spare:
            mus.add(spare.pop(int(np.abs(np.subtract(spare, wanted)).argmin())))
    notes = []
    if (method := curves["method"].iloc[0]) != "RW":
        notes.append(f"Inertia 0 was not swept, so this is {method}.")
    if degree != PAPER_DEGREE:
        notes.append(f"⟨k⟩ = {PAPER_DEGREE} was not swept; {degree:g} is the nearest.")
    if missing := [f"{mu:g}" for mu in PAPER_MUS if mu not in mus]:
        notes.append(f"Not swept, though in the paper's figure: μ = {', '.join(missing)}.")
    if curves["family"].nunique() == 1:
        notes.append(f"Only {curves['family'].iloc[0].upper()} graphs were swept.")
    if curves["realizations"].max() < LEAST_FOR_BANDS:
        notes.append(f"No intervals: they need {LEAST_FOR_BANDS} realizations.")
    return degree, sorted(mus), notes


def draw_stability(similarity: pd.DataFrame, curves: pd.DataFrame) -> Figure:
    degree, mus, notes = shown_settings(curves)
    similarity, curves = (
        table[(table["avg_degree"] == degree) & table["mu"].isin(mus)]
        for table in (similarity, curves)
    )
    families = sorted(set(curves["family"]))
    subject = f"{curves['method'].iloc[0]}, ⟨k⟩ = {degree:g}"
    heights = [0.55 + 1.7 * len(families), 2.3]
    width = max(1.2 + 1.5 * len(mus), 2.0 + 1.7 * len(families))
    figure = style.new_figure(width, sum(heights), notes)
    upper, lower = figure.subfigures(2, height_ratios=heights, squeeze=False).flat
    upper.suptitle(
        rf"$\mathbf{{A}}$  Partitions compared across scales ({subject})", x=0.01, ha="left", size=8
    )
    lower.suptitle(
        rf"$\mathbf{{B}}$  EC against the planted partition ({subject})", x=0.01, ha="left", size=8
    )

    grid = upper.subplots(len(families), len(mus), squeeze=False, sharex=True, sharey=True)
    scale = style.ec_scale()
    for axes, ((family, mu), pairs) in zip(
        grid.flat, similarity.groupby(["family", "mu"]), strict=True
    ):
        style.similarity_heatmap(axes, pairs, scale)
        axes.set(title=f"{family.upper()}, μ = {mu:g}", xlabel="τ index", ylabel="τ index")
        axes.label_outer()
    style.colour_bar(
        scale, list(grid.flat), "mean EC between scales", aspect=14 * len(families), shrink=0.9
    )

    panels = lower.subplots(1, len(families), squeeze=False, sharey=True)[0]
    for axes, (family, rows) in zip(panels, curves.groupby("family"), strict=True):
        _curves(axes, rows)
        axes.set_title(family.upper())
    panels[0].set_ylabel("mean EC")
    panels[-1].legend(title="μ", loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def _curves(axes: Axes, curves: pd.DataFrame) -> None:
    for position, (mu, rows) in enumerate(curves.groupby("mu")):
        look, index = style.series_style(position), rows["tau_index"]
        axes.plot(index, rows["ec_mean"], label=f"{mu:g}", **look)
        if rows["realizations"].max() >= LEAST_FOR_BANDS:
            band = rows["ci_low"], rows["ci_high"]
            axes.fill_between(index, *band, color=look["color"], alpha=0.17, lw=0)
    style.scale_axis(axes)
    axes.set_ylim(0, 1.04)
