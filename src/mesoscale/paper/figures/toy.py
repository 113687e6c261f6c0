"""Figure 1: the toy graphs across scales."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from mesoscale.core.network import Network
from mesoscale.core.settings import GRID_SIZE, MID_INDEX
from mesoscale.formats.phrases import counted
from mesoscale.paper.figures import style
from mesoscale.pipeline.names import TOY_TITLES

SHOWN_SCALES = (0, MID_INDEX, GRID_SIZE - 1)
BLOCK_TINT = 0.16


def draw_toy(
    graphs: Mapping[str, Network],
    scores: pd.DataFrame,
    similarity: pd.DataFrame,
    memberships: pd.DataFrame,
    published: pd.DataFrame,
) -> Figure:
    figure = style.new_figure(style.PAGE_WIDTH, 5.9)
    upper, lower = figure.subfigures(2, height_ratios=[3.7, 2.2], squeeze=False).flat
    planted = [name for name, graph in graphs.items() if graph.about.groups is not None]
    rows = upper.subplots(len(planted), 1 + len(SHOWN_SCALES), squeeze=False)
    shown = similarity[similarity["graph"].isin(planted)]
    scale = style.ec_scale(min(np.floor(shown["ec"].min() * 10) / 10, 0.5))
    for letter, name, (heatmap, *matrices) in zip("AB", planted, rows, strict=True):
        style.similarity_heatmap(heatmap, shown[shown["graph"] == name], scale)
        heatmap.set(xlabel="τ index", ylabel="τ index")
        style.panel_title(heatmap, letter, TOY_TITLES[name])
        for axes, index in zip(matrices, SHOWN_SCALES, strict=True):
            nodes = memberships[
                (memberships["graph"] == name) & (memberships["tau_index"] == index)
            ]
            _coloured_adjacency(axes, graphs[name], nodes["cluster"].to_numpy())
            axes.set_title(f"τ index {index}: {counted(nodes['cluster'].nunique(), 'cluster')}")
    style.colour_bar(scale, list(rows[:, 0]), "EC between scales", aspect=35, shrink=0.85, pad=0.06)

    clusters, ec = lower.subplots(1, 2)
    for axes, score in ((clusters, "clusters"), (ec, "ec")):
        _against_scale(axes, scores, published, score)
    style.panel_title(clusters, "C", "Number of clusters")
    style.panel_title(ec, "D", "EC against the planted partition")
    clusters.yaxis.set_major_locator(MaxNLocator(integer=True))
    clusters.set(ylabel="clusters", ylim=(0, None))
    ec.set(ylabel="EC", ylim=(0, 1.06))
    paper = Line2D([], [], ls="", marker="o", ms=5.5, mfc="none", mew=0.5, color=style.MUTED)
    lines, names = clusters.get_legend_handles_labels()
    lower.legend([*lines, paper], [*names, "published"], loc="outside lower center", ncols=4)
    return figure


def _coloured_adjacency(axes: Axes, graph: Network, clusters: np.ndarray) -> None:
    """Edges inside a cluster take its colour, on a tint of it; other edges are grey."""
    # Ranked by their mean node, so that a block keeps its colour from scale to scale.
    centres = np.bincount(clusters, np.arange(len(clusters))) / np.bincount(clusters)
    rank = centres.argsort().argsort()[clusters]
    colours = to_rgba_array(style.PALETTE)[rank % len(style.PALETTE), None, :3]
    inside = (rank[:, None] == rank)[..., None]
    linked = (graph.adjacency.toarray() > 0)[..., None]
    edges = np.where(inside, colours, to_rgb("#8b939e"))
    ground = np.where(inside, 1 - BLOCK_TINT * (1 - colours), 1)
    axes.imshow(np.where(linked, edges, ground), interpolation="none")
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set(visible=True, color=style.FAINT)


def _against_scale(axes: Axes, scores: pd.DataFrame, published: pd.DataFrame, score: str) -> None:
    for position, (name, title) in enumerate(TOY_TITLES.items()):
        look = style.series_style(position)
        ours, theirs = (table[table["graph"] == name] for table in (scores, published))
        # The first graph's line is wider, so that it shows where the second covers it.
        width = 2.4 if position == 0 else 1.1
        axes.plot(ours["tau_index"], ours[score], color=look["color"], lw=width, label=title)
        axes.plot(
            theirs["tau_index"],
            theirs[score],
            "o",
            color=look["color"],
            ms=5.5,
            mfc="none",
            mew=0.5,
        )
    style.scale_axis(axes)
