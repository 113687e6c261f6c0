"""The static scan plot: one column for each method that holds a chosen scale."""

from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from mesoscale.core.findings import Findings
from mesoscale.formats.files import PathLike, atomic_path
from mesoscale.views.result import NetworkResult
from mesoscale.views.sweeps import Sweep, format_tau, sweeps_by_method

BLUE, ORANGE, GREEN, GREY = "#1f5fa8", "#d55e00", "#00875f", "#666666"
SIMILARITY_COLOURS = "Blues"
MOST_TICKS = 4


def write_figures(result: NetworkResult, folder: PathLike, formats: list[str], dpi: int) -> None:
    """Write scan.{format} for each format."""
    with mpl.rc_context({"font.size": 8, "axes.titlesize": 9, "pdf.fonttype": 42}):
        figure = scan_figure(result.findings)
        for extension in formats:
            with atomic_path(Path(folder) / f"scan.{extension}") as partial:
                figure.savefig(partial, dpi=dpi, bbox_inches="tight")


def scan_figure(findings: Findings) -> Figure:
    choices = [findings.recommended, findings.best_swept, findings.best_energy]
    chosen = {choice.method for choice in choices if choice}
    sweeps = [
        sweep
        for sweep in sweeps_by_method(findings).values()
        if sweep.method in chosen or sweep.plateaus
    ]
    figure = Figure(figsize=(1.3 + 2.1 * len(sweeps), 7.2), layout="constrained")
    grid = figure.subplots(
        4, len(sweeps), sharex="col", squeeze=False, height_ratios=[1.15, 2, 1.15, 0.8]
    )
    for column, sweep in zip(grid.T, sweeps, strict=True):
        clusters, similarity, code_length, agreement = column
        _draw_clusters(clusters, sweep, findings)
        _draw_similarity(similarity, sweep)
        _draw_code_length(code_length, sweep, findings)
        _draw_agreement(agreement, sweep)
        for axes in (clusters, code_length, agreement):
            axes.spines[["top", "right"]].set_visible(False)
            _shade_plateaus(axes, sweep)
    for row in grid[[0, 2, 3]]:
        for axes in row[1:]:
            axes.sharey(row[0])
            axes.tick_params(labelleft=False)
    titles = ["Clusters", "τ", "Code length (bits)", "EC"]
    for axes, title in zip(grid[:, 0], titles, strict=True):
        axes.set_ylabel(title)
    figure.align_ylabels(grid[:, 0])
    colours = ScalarMappable(Normalize(0, 1), SIMILARITY_COLOURS)
    figure.colorbar(
        colours, cax=grid[1, -1].inset_axes((1.05, 0, 0.05, 1)), label="Similarity (EC)"
    )
    _draw_legend(figure, columns=min(len(sweeps) + 1, 4))
    if not findings.structured:
        figure.suptitle("No community structure found", fontweight="bold")
    return figure


def _tau_ticks(sweep: Sweep) -> tuple[list[int], list[str]]:
    taus = sweep.scales["tau"].to_numpy()
    step = max(1, -(-(len(taus) - 1) // (MOST_TICKS - 1)))
    return list(range(0, len(taus), step)), [format_tau(tau) for tau in taus[::step]]


def _draw_series(axes: Axes, sweep: Sweep, column: str, colour: str, label: str = "") -> None:
    axes.plot(sweep.scales[column].to_numpy(), "o-", color=colour, ms=2.5, lw=1, label=label)


def _draw_clusters(axes: Axes, sweep: Sweep, findings: Findings) -> None:
    axes.set_title(sweep.method)
    _draw_series(axes, sweep, "clusters", BLUE)
    _mark_choices(axes, sweep, "clusters", findings)
    fewest, most = findings.scales["clusters"].agg(["min", "max"])
    axes.set_yscale("log")
    axes.set_ylim(max(0.7, 0.4 * fewest), 2 * most)
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if most < 60 * fewest else (1,)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())


def _draw_similarity(axes: Axes, sweep: Sweep) -> None:
    edges = np.arange(len(sweep.scales) + 1) - 0.5
    axes.pcolormesh(
        edges, edges, sweep.similarity(), cmap=SIMILARITY_COLOURS, vmin=0, vmax=1, rasterized=True
    )
    axes.set_yticks(*_tau_ticks(sweep), rotation=90, va="center")
    for plateau in sweep.plateaus:
        low = sweep.position(plateau.first_index) - 0.5
        high = sweep.position(plateau.last_index) + 0.5
        axes.fill([low, high, high, low], [low, low, high, high], fill=False, ec="#5fe0b0", lw=1.2)


def _draw_code_length(axes: Axes, sweep: Sweep, findings: Findings) -> None:
    _draw_series(axes, sweep, "code_length", BLUE)
    axes.axhline(findings.one_module_code_length, color=GREY, ls="--", lw=0.8, label="One module")
    recommended = findings.recommended
    if findings.structured and recommended.code_length < findings.best_swept.code_length:
        axes.axhline(
            recommended.code_length, color=ORANGE, ls=":", lw=1, label="Recommended partition"
        )
    _mark_choices(axes, sweep, "code_length", findings)
    axes.margins(y=0.12)


def _draw_agreement(axes: Axes, sweep: Sweep) -> None:
    _draw_series(axes, sweep, "restart_agreement", GREY, "EC between restarts")
    if "ec" in sweep.scales:
        _draw_series(axes, sweep, "ec", "#9a4fa0", "EC with true labels")
    axes.set(ylim=(-0.05, 1.08), xlim=(-0.5, len(sweep.scales) - 0.5), xlabel="τ")
    axes.set_xticks(*_tau_ticks(sweep))


def _mark_choices(axes: Axes, sweep: Sweep, column: str, findings: Findings) -> None:
    if not findings.structured:
        return
    marks = [
        (findings.best_energy, "Best energy partition", "D", 7, "none", "black"),
        (findings.recommended, "Recommended scale", "*", 10, ORANGE, "white"),
    ]
    for choice, label, marker, size, face, edge in marks:
        if choice and choice.method == sweep.method:
            position = sweep.position(choice.tau_index)
            value = sweep.scales[column].iloc[position]
            axes.plot(position, value, marker, ms=size, mfc=face, mec=edge, mew=0.6, label=label)


def _shade_plateaus(axes: Axes, sweep: Sweep) -> None:
    for plateau in sweep.plateaus:
        first, last = sweep.position(plateau.first_index), sweep.position(plateau.last_index)
        axes.axvspan(first - 0.4, last + 0.4, color=GREEN, alpha=0.15, lw=0, label="Robust scale")


def _draw_legend(figure: Figure, columns: int) -> None:
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(
        entries.values(), entries.keys(), loc="outside lower center", ncols=columns, frameon=False
    )
