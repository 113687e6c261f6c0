"""The five figures of the extensions. Each takes the tables by name."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mesoscale.core.settings import GRID_SIZE, MID_INDEX
from mesoscale.paper.figures.style import (
    BLUE,
    MUTED,
    ORANGE,
    PAGE_WIDTH,
    colour_bar,
    ec_scale,
    new_figure,
    panel_title,
    scale_axis,
    series_style,
)

Tables = Mapping[str, pd.DataFrame]
NO_FLIGHTS = ["The flights part was left out."]


def draw_dynamics(tables: Tables) -> Figure:
    figure = new_figure(PAGE_WIDTH, 7.2)
    top, bottom = figure.subfigures(2, 1, squeeze=False, height_ratios=[2.1, 1]).ravel()
    table, scale = tables["dynamics"], ec_scale()
    shape = table["null_model"].nunique(), table["family"].nunique()
    panels = top.subplots(*shape, squeeze=False, sharey=True).ravel()
    for axes, ((null, family), rows) in zip(
        panels, table.groupby(["null_model", "family"]), strict=False
    ):
        cells = rows.pivot(index="method", columns=["avg_degree", "mu"], values="ec_mean")
        cells = cells.loc[rows["method"].unique()]
        axes.imshow(scale.to_rgba(cells.to_numpy()), aspect="auto", interpolation="none")
        axes.set_yticks(range(len(cells)), cells.index)
        axes.set_xticks(range(cells.shape[1]), [f"{mu:g}" for _, mu in cells], rotation=90)
        degrees = np.array([degree for degree, _ in cells])
        for edge in np.flatnonzero(np.diff(degrees)):
            axes.axvline(edge + 0.5, color="white", lw=2)
        listed = ", ".join(f"{degree:g}" for degree in np.unique(degrees))
        title = f"{family.upper()}, {null.replace('erdos_renyi', 'Erdős–Rényi')} null"
        axes.set(title=title, xlabel=f"μ, for ⟨k⟩ = {listed}")
        axes.spines[:].set_visible(False)
    colour_bar(scale, list(panels), "mean EC at the best scale", shrink=0.6)
    left, right = bottom.subplots(1, 2)
    errors = tables["linearisation"].query("tau_index > 0")
    for position, (name, rows) in enumerate(errors.groupby("dynamics", sort=False)):
        median = rows.groupby("tau_index")["relative_error"].median()
        left.semilogy(median, label=name.replace("_", " "), **series_style(position))
    left.set(title="Error of the linearised R (median of the graphs)", ylabel="relative error")
    linearised = tables["linearised_ec"]
    for position, (method, rows) in enumerate(linearised.groupby("method", sort=False)):
        means, style = rows.groupby("tau_index")[["ec", "reference"]].mean(), series_style(position)
        right.plot(means["reference"], label=f"{method}, exact", **style)
        right.plot(means["ec"], "--", label=f"{method}, linearised", mfc="white", **style)
    right.set(title="Partitions from the linearised R", ylabel="mean EC")
    for axes in (left, right):
        scale_axis(axes)
        axes.axvline(MID_INDEX, color=MUTED, lw=0.6, ls=":")
        _legend(axes)
    if (last := linearised["tau_index"].max()) >= GRID_SIZE:  # a geometric grid
        right.set(xticks=range(0, last + 1, 5), xlim=(-0.5, last + 0.5))
    return figure


def draw_label_free(tables: Tables) -> Figure:
    table, flights = tables["label_free_overall"], tables.get("label_free_flights")
    order = {name: -place for place, name in enumerate(table["chooser"].unique())}
    figure = new_figure(PAGE_WIDTH, 1 + 0.16 * len(order), NO_FLIGHTS * (flights is None))
    families = list(table.groupby("family"))
    [panels] = figure.subplots(1, len(families) + (flights is not None), squeeze=False, sharey=True)
    for axes, letter, (family, rows) in zip(panels, "AB", families, strict=False):
        heights = rows["chooser"].map(order)
        _intervals(axes, heights, rows, "ec", color=BLUE, label="chosen without labels")
        axes.plot(rows["ec_best_scale"], heights, "|", color=ORANGE, ms=9, label="best scale")
        axes.set(xlabel="mean EC")
        panel_title(axes, letter, family.upper())
    if flights is not None:
        shown = flights[flights["chooser"].isin(order)]
        panels[-1].plot(shown["code_length"], shown["chooser"].map(order), "o", color=BLUE)
        panels[-1].set(xlabel="code length (bits)")
        panels[-1].grid()
        panel_title(panels[-1], "ABC"[len(families)], "Flights")
    panels[0].set_yticks(list(order.values()), list(order))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
    return figure


def draw_open_choices(tables: Tables) -> Figure:
    table, silhouettes = tables["open_choices"], tables.get("silhouettes")
    names = table["experiment"].str.replace("_", " ") + ": " + table["method"]
    order = {name: -place for place, name in enumerate(names.unique())}
    figure = new_figure(
        PAGE_WIDTH, max(3, 0.9 + 0.17 * len(order)), NO_FLIGHTS * (silhouettes is None)
    )
    grid = figure.add_gridspec(2, 2, width_ratios=[1.2, 1])
    axes = figure.add_subplot(grid[:, :] if silhouettes is None else grid[:, 0])
    for position, (family, rows) in enumerate(table.groupby("family")):
        heights = names[rows.index].map(order) + 0.15 - 0.3 * position
        _intervals(
            axes, heights, rows, "difference", label=family.upper(), **series_style(position)
        )
    axes.axvline(0, color=MUTED, lw=0.6)
    axes.set_yticks(list(order.values()), list(order))
    axes.set(xlabel="change in EC at the best scale")
    panel_title(axes, "A", "Against the default")
    _legend(axes)
    for row, kind in enumerate([] if silhouettes is None else ["nodes", "clusters"]):
        axes = figure.add_subplot(grid[row, 1])
        for position, (scope, rows) in enumerate(tables["silhouettes"].groupby("airports")):
            best = rows.groupby("method", sort=False)[f"silhouette_{kind}"].max()
            axes.plot(best, best.index, ls="", label=scope, **series_style(position + 2))
        axes.set(xlabel=f"highest silhouette, mean over {kind}")
        axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axes.invert_yaxis()
        axes.grid()
        panel_title(axes, "BC"[row], "Flights")
    if silhouettes is not None:
        figure.legend(*axes.get_legend_handles_labels(), loc="outside upper right", ncols=2)
    return figure


def draw_thermodynamics(tables: Tables) -> Figure:
    scales, clusters = tables["thermodynamics"], tables["cluster_leakage"]
    graphs = list(scales["graph"].unique())
    figure = new_figure(PAGE_WIDTH, 4.4, NO_FLIGHTS * ("flights" not in graphs))
    top, bottom = figure.subfigures(2, 1, squeeze=False).ravel()
    columns = {
        "z": "Z / N",
        "energy_of_singletons": "E, singletons",
        "energy": "E, best partition",
        "delta_energy": "ΔE",
    }
    for axes, (column, label) in zip(top.subplots(1, 4), columns.items(), strict=True):
        for position, graph in enumerate(graphs):
            rows = scales[scales["graph"] == graph]
            values = rows[column] / (rows["z"].iloc[0] if column == "z" else 1)
            axes.semilogx(rows["tau"][1:], values[1:], label=graph, **series_style(position))
        axes.set(xlabel="τ", title=label)
        axes.grid(axis="y")
    top.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=len(graphs))
    for position, axes in enumerate(bottom.subplots(1, len(graphs))):
        rows = clusters[clusters["graph"] == graphs[position]]
        areas = 2 + 40 * rows["size"] / rows["size"].max()
        colour = series_style(position)["color"]
        axes.scatter(rows["tau_index"], rows["leakage"], areas, colour, alpha=0.45, lw=0)
        scale_axis(axes)
        axes.set(title=graphs[position], ylabel="" if position else "leakage of each cluster")
    return figure


def draw_default(tables: Tables) -> Figure:
    table = tables["communities"]
    shape = table["family"].nunique(), table["avg_degree"].nunique()
    figure = new_figure(max(2.4 * shape[1], 3.6), 0.5 + 1.8 * shape[0])
    panels = figure.subplots(*shape, squeeze=False, sharey=True)
    names = {"communities": "mesoscale.communities", "infomap": "Infomap", "leiden": "Leiden"}
    settings = table.groupby(["family", "avg_degree"])
    for axes, ((family, degree), rows) in zip(panels.ravel(), settings, strict=True):
        for position, (column, label) in enumerate(names.items()):
            style = series_style(position) | {"zorder": 5 - position}
            axes.plot(rows["mu"], rows[column], label=label, **style)
        axes.set(title=f"{family.upper()}, ⟨k⟩ = {degree:g}", xlabel="μ", ylim=(0, 1.04))
        axes.grid(axis="y")
    for axes in panels[:, 0]:
        axes.set(ylabel="mean EC")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def _intervals(
    axes: Axes, heights: pd.Series, rows: pd.DataFrame, column: str, **style: object
) -> None:
    spread = [rows[column] - rows["ci_low"], rows["ci_high"] - rows[column]]
    options: dict = {"marker": "o", "ls": "", "lw": 0.8, **style}
    axes.errorbar(rows[column], heights, xerr=np.clip(spread, 0, None), **options)
    axes.grid()


def _legend(axes: Axes) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend()


DRAWINGS: dict[str, Callable[[Tables], Figure]] = {
    "ext1_dynamics": draw_dynamics,
    "ext2_label_free": draw_label_free,
    "ext3_open_choices": draw_open_choices,
    "ext4_thermodynamics": draw_thermodynamics,
    "ext5_default": draw_default,
}
