"""Figure 5: the resolution limit on a ring of cliques."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Wedge

from mesoscale.core.network import Network
from mesoscale.dynamics.names import is_energy_method, parse_method
from mesoscale.formats.phrases import counted
from mesoscale.paper.figures import style
from mesoscale.paper.tables.flights import best_scales

KINDS = {"one clique": style.BLUE, "several cliques": style.ORANGE, "cut from cliques": style.GREEN}


def shown_methods(best: pd.DataFrame) -> tuple[list[str], list[str]]:
    """The least inertia and the first of the others to do best, with notes on what is missing."""
    walks = best[best["method"].map(is_energy_method)]
    least, others = walks["method"].iloc[0], walks.iloc[1:]
    notes = [] if least == "RW" else [f"Inertia 0 was not swept; the least is that of {least}."]
    if others.empty:
        return [least], [*notes, "Only one inertia was swept."]
    return [least, others.loc[others["ec"].idxmax(), "method"]], notes


def draw_ring(graph: Network, scores: pd.DataFrame, memberships: pd.DataFrame) -> Figure:
    best = best_scales(scores, "ec")
    methods, notes = shown_methods(best)
    figure = style.new_figure(2.2 + 2.5 * len(methods), max(3.0, 0.17 * len(best)), notes)
    *rings, bars = figure.subplots(1, len(methods) + 1, width_ratios=[*[2.5] * len(methods), 1.3])
    kinds: set[str] = set()
    for axes, letter, method in zip(rings, "AB", methods, strict=False):
        [row] = best[best["method"] == method].to_dict("records")
        nodes = memberships.query(f"method == '{method}' and tau_index == {row['tau_index']}")
        kinds |= _ring(axes, graph, nodes)
        inertia = parse_method(method).inertia
        style.panel_title(axes, letter, f"Inertia {inertia:g}" if inertia else "No inertia")
        summary = (
            f"{counted(row['clusters'], 'cluster')}\nEC {row['ec']:.2f}\nτ index {row['tau_index']}"
        )
        axes.text(0, 0, summary, ha="center", va="center", size=8.5, linespacing=1.5)
    keys = [Patch(color=colour, label=kind) for kind, colour in KINDS.items() if kind in kinds]
    rings[0].legend(
        handles=keys,
        title="A cluster that is",
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=2,
    )

    drawn = bars.barh(
        best["method"], best["ec"], 0.65, color=best["method"].map(style.method_colour)
    )
    bars.bar_label(drawn, fmt="%.2f", padding=2, size=6.5)
    bars.set(
        xlabel="best EC", xlim=(0, 1.25), xticks=[0, 0.5, 1], ylim=(max(len(best), 4) - 0.5, -0.5)
    )
    bars.tick_params(axis="y", length=0)
    style.panel_title(bars, "ABC"[len(methods)], "Every method")
    return figure


def _ring(axes: Axes, graph: Network, nodes: pd.DataFrame) -> set[str]:
    """Draw one partition, and return the kinds of cluster in it."""
    clique, cluster = nodes["planted"].to_numpy(int), nodes["cluster"].to_numpy()
    cliques = clique.max() + 1
    size, step = len(clique) // cliques, 2 * np.pi / cliques
    radius = min(0.33 * step, 0.3)
    # A clique's first two nodes hold the links to its neighbours, so they face inwards.
    around = np.pi - 2 * np.pi * (np.arange(len(clique)) % size - 0.5) / size
    points = np.exp(1j * step * clique) * (1 + radius * np.exp(1j * around))
    positions = np.column_stack([points.real, points.imag])

    whole = nodes.groupby("planted")["cluster"].transform("nunique").to_numpy() == 1
    splits = np.isin(cluster, cluster[~whole])
    kind = np.select([splits, np.bincount(cluster)[cluster] > size], [2, 1], 0)
    colours = np.array(list(KINDS.values()))[kind]
    axes.add_collection(_bands(cluster[::size], ~splits[::size], colours[::size], radius))
    pairs = graph.edges().pairs
    inside = cluster[pairs[:, 0]] == cluster[pairs[:, 1]]
    edge_colours = np.where(inside, colours[pairs[:, 0]], style.MUTED)
    axes.add_collection(LineCollection(list(positions[pairs]), colors=edge_colours, lw=0.4))
    axes.scatter(points.real, points.imag, c=colours, s=min(1000 / len(clique), 22), lw=0, zorder=3)
    reach = 1.02 + 1.6 * radius
    axes.set(aspect="equal", xlim=(-reach, reach), ylim=(-reach, reach), anchor="N")
    axes.axis("off")
    return {list(KINDS)[number] for number in set(kind)}


def _bands(
    cluster: np.ndarray, whole: np.ndarray, colours: np.ndarray, radius: float
) -> PatchCollection:
    """A band behind each clique, which runs on into the next one if they share a cluster."""
    step = 360 / len(cluster)
    before, after = (np.where(cluster == np.roll(cluster, by), 0.5, 0.42) for by in (1, -1))
    wedges = [
        Wedge(
            (0, 0),
            1 + 1.6 * radius,
            (n - before[n]) * step,
            (n + after[n]) * step,
            width=3.1 * radius,
        )
        for n in np.flatnonzero(whole)
    ]
    return PatchCollection(wedges, facecolors=colours[whole], alpha=0.18, lw=0)
