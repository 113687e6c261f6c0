"""Figure 6: which methods find geographically compact clusters of airports."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mesoscale.dynamics.names import BASELINES
from mesoscale.paper.figures import style
from mesoscale.paper.tables.flights import SILHOUETTES

PLACES = 16


def draw_silhouette(ranking: pd.DataFrame) -> Figure:
    methods = set(ranking["method"])
    notes = [f"Fewer than {PLACES} methods were swept; all are shown."] * (len(methods) < PLACES)
    notes += ["No baseline was swept."] * methods.isdisjoint(BASELINES)
    figure = style.new_figure(style.PAGE_WIDTH, 0.9 + 0.17 * min(len(methods), PLACES), notes)
    panels = figure.subplots(1, len(SILHOUETTES), gridspec_kw={"wspace": 0.06})
    for axes, letter, (silhouette, title) in zip(panels, "AB", SILHOUETTES.items(), strict=True):
        _ranked_bars(axes, ranking[ranking["silhouette"] == silhouette])
        style.panel_title(axes, letter, title.capitalize())
    return figure


def _ranked_bars(axes: Axes, ranking: pd.DataFrame) -> None:
    top = ranking.head(PLACES)
    bars = axes.barh(
        top["method"], top["score"], 0.68, color=top["method"].map(style.method_colour)
    )
    labels = [f"{row.score:.3f} [{row.tau_index}]" for row in top.itertuples()]
    axes.bar_label(bars, labels, padding=3, size=6.3)
    axes.margins(x=0.25)
    axes.set(xlabel="best Haversine silhouette [its τ index]", ylim=(max(len(top), 1) - 0.4, -0.6))
    axes.tick_params(axis="y", length=0)
    baselines = ranking[ranking["method"].isin(list(BASELINES))]
    if len(baselines) and baselines["rank"].min() > PLACES:
        best = baselines.iloc[0]
        axes.axvline(best["score"], color=style.method_colour(best["method"]), ls="--")
        beyond = f"dashed: best baseline, {best['method']} ({best['score']:.3f})"
        axes.set_xlabel(f"{axes.get_xlabel()}\n{beyond}")
