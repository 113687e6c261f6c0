"""The scan as one figure: every method on the left, and one in detail on the right.

The panels stand at fixed places, because an automatic layout costs more than all the drawing.
"""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mesoscale.dynamics.names import is_energy_method
from mesoscale.formats.files import PathLike, atomic_path
from mesoscale.views.result import NumberedLevel, Result
from mesoscale.views.sweeps import MethodScales, nearest_scale, origin
from mesoscale.views.wording import communities, format_tau

BLUE, ORANGE, GREEN, PURPLE, GREY = "#1f5fa8", "#d55e00", "#00875f", "#9a4fa0", "#777777"
FONT_SIZE = 8
INCHES = (8.6, 5.8)
# Left, bottom, width and height, as shares of the figure.
PANELS = {
    "methods": (0.115, 0.415, 0.49, 0.46),
    "overview": (0.115, 0.185, 0.49, 0.205),
    "clusters": (0.705, 0.705, 0.215, 0.17),
    "similarity": (0.705, 0.36, 0.215, 0.32),
    "ramp": (0.928, 0.36, 0.01, 0.32),
    "agreement": (0.705, 0.185, 0.215, 0.15),
}
TAU_TICKS = 4


class ScanFigure(Figure):
    def _repr_mimebundle_(self, **_: Any) -> dict[str, bytes]:
        """In a notebook pyplot shows its open figures after each cell, so this one leaves them."""
        from matplotlib import pyplot

        if "inline" in mpl.get_backend():
            pyplot.close(self)
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=110)
        return {"image/png": buffer.getvalue()}


def pyplot_figure(result: Result) -> Figure:
    """The figure for users, who expect `pyplot.show()` to show it."""
    from matplotlib import pyplot

    return scan_figure(result, pyplot.figure(figsize=INCHES, FigureClass=ScanFigure))


# Without a date, the same scan gives the same file.
SAVING: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 1}},
    "pdf": {"metadata": {"CreationDate": None}},
}


def write_figures(result: Result, folder: PathLike, formats: list[str], dpi: int) -> None:
    """Write scan.{format} for each format."""
    figure = scan_figure(result)
    for extension in formats:
        with (
            mpl.rc_context({"pdf.fonttype": 42}),
            atomic_path(Path(folder) / f"scan.{extension}") as partial,
        ):
            figure.savefig(partial, dpi=dpi, **SAVING.get(extension, {}))


def scan_figure(result: Result, figure: Figure | None = None) -> Figure:
    """By default a figure that pyplot does not know of, so no backend is chosen."""
    findings = result.findings
    figure = figure or Figure(figsize=INCHES)
    figure.set_layout_engine("none")
    panels = {name: _panel(figure, name) for name in PANELS}
    chosen = findings.recommended if result.levels else findings.best_swept
    sweep = nearest_scale(result.sweeps, chosen)[0]
    _draw_methods(panels["methods"], result)
    _draw_overview(panels["overview"], result)
    _draw_clusters(panels["clusters"], sweep, result)
    _draw_similarity(panels["similarity"], panels["ramp"], sweep)
    _draw_agreement(panels["agreement"], sweep)
    _draw_legend(figure)
    title = "No community structure found"
    if findings.structured:
        title = f"{communities(chosen.labels.max() + 1)} recommended"
    figure.suptitle(title, y=0.985, fontsize=FONT_SIZE + 4)
    return figure


def _panel(figure: Figure, name: str) -> Axes:
    axes = figure.add_axes(PANELS[name], label=name, xticks=[], yticks=[])
    axes.tick_params(labelsize=FONT_SIZE)
    axes.spines[["top", "right"]].set_visible(name in ("similarity", "ramp"))
    return axes


def _label(axis: Axis, text: str, at: tuple[float, float]) -> None:
    axis.set_label_text(text, fontsize=FONT_SIZE)
    axis.set_label_coords(*at)


def _count_axis(axes: Axes, name: str, counts: Sequence[int], ticks: bool = True) -> None:
    """A logarithmic axis of cluster counts. Along x it falls, from fine to coarse as τ does."""
    low, high = min(counts) / 1.3, max(counts) * 1.3
    axes.set(**{f"{name}scale": "log", f"{name}lim": (high, low) if name == "x" else (low, high)})
    factors = (1, 2, 5) if high / low < (500 if name == "x" else 150) else (1,)
    rounded = [factor * 10**power for power in range(10) for factor in factors]
    values = [value for value in rounded if low <= value <= high] or [min(counts)]
    axis = axes.xaxis if name == "x" else axes.yaxis
    axis.set_ticks([], minor=True)
    axis.set_ticks(values if ticks else [], [f"{value:,}" for value in values] if ticks else [])


def _all_counts(result: Result) -> list[int]:
    return [*result.scales["clusters"], *(shown.level.clusters for shown in result.levels)]


def _level_style(shown: NumberedLevel) -> dict[str, Any]:
    if shown.level.recommended:
        return {"color": ORANGE, "lw": 1.3, "ls": "-", "zorder": 1}
    return {"color": GREEN, "lw": 0.9, "ls": "--", "zorder": 1}


def _level_label(shown: NumberedLevel) -> str:
    level = shown.level
    support = "" if np.isnan(level.support) else f", support {level.support:.2f}"
    return f"Level {shown.number}: {communities(level.clusters)}{support}"


def _colour(method: str) -> str:
    return BLUE if is_energy_method(method) else GREY


def _draw_methods(axes: Axes, result: Result) -> None:
    """A row a method, with a dot at each number of clusters that it finds."""
    dots = result.scales.groupby(["method", "clusters"], sort=False).size()
    methods = list(result.sweeps)
    rows = [methods.index(method) for method, _ in dots.index]
    across = axes.get_yaxis_transform()
    axes.hlines(range(len(methods)), 0, 1, "#e6e9ed", lw=0.6, transform=across, zorder=0)
    colours = [_colour(methods[row]) for row in rows]
    areas = dots.to_numpy() * min(11, 200 / dots.max())
    counts = dots.index.get_level_values("clusters")
    axes.scatter(counts, rows, areas, colours, alpha=0.8, lw=0, zorder=3)
    for shown in result.levels:
        style, count = _level_style(shown), shown.level.clusters
        axes.axvline(count, label=_level_label(shown), **style)
        number = axes.text(count, 1.005, str(shown.number), ha="center", va="bottom")
        number.set(color=style["color"], size=FONT_SIZE, transform=axes.get_xaxis_transform())
    axes.set_yticks(range(len(methods)), methods)
    axes.set_ylim(len(methods) - 0.4, -0.6)
    _count_axis(axes, "x", _all_counts(result), ticks=False)
    title = "All methods (a larger dot stands for more scales)"
    axes.set_title(title, fontsize=FONT_SIZE + 1, y=1.04)


def _draw_overview(axes: Axes, result: Result) -> None:
    """Each partition's code length or, where signs leave it undefined, how well restarts agree."""
    scales, one_module = result.scales, result.findings.one_module_code_length
    column, title = "code_length", "Code length (bits)"
    if scales[column].isna().all():
        column, title = "restart_agreement", "EC between restarts"
        axes.set_ylim(-0.05, 1.08)
    elif np.isfinite(one_module):
        axes.axhline(one_module, color=GREY, ls=":", lw=1, label="One module")
    energy = scales["method"].map(is_energy_method)
    for rows, colour, label in [(~energy, GREY, "Baselines"), (energy, BLUE, "Energy methods")]:
        if rows.any():
            points = scales["clusters"][rows], scales[column][rows]
            axes.plot(*points, "o", color=colour, ms=2.8, mew=0, label=label)
    for shown in result.levels:
        axes.axvline(shown.level.clusters, **_level_style(shown))
    axes.yaxis.set_major_locator(MaxNLocator(4))
    axes.yaxis.set_major_formatter("{x:g}")
    _count_axis(axes, "x", _all_counts(result))
    _label(axes.xaxis, "Clusters, from fine to coarse", (0.5, -0.21))
    _label(axes.yaxis, title, (-0.085, 0.5))


def _draw_series(
    axes: Axes, sweep: MethodScales, column: str, colour: str, label: str = ""
) -> None:
    if column in sweep.scales and sweep.scales[column].notna().any():
        axes.plot(sweep.scales[column].to_numpy(), "o-", color=colour, ms=2, lw=0.9, label=label)
    axes.set_xlim(-0.5, len(sweep.scales) - 0.5)


def _draw_clusters(axes: Axes, sweep: MethodScales, result: Result) -> None:
    axes.set_title(f"{sweep.method} across τ", fontsize=FONT_SIZE + 1, y=1.108)
    _draw_series(axes, sweep, "clusters", _colour(sweep.method))
    for shown in result.levels:
        style = _level_style(shown)
        axes.axhline(shown.level.clusters, **style)
        if (start := origin(result.sweeps, shown.level)) and start[0] is sweep:
            place = start[1], sweep.scales["clusters"].iloc[start[1]]
            axes.plot(*place, "o", ms=6, mfc="none", mec=style["color"], mew=1.2)
    _count_axis(axes, "y", [*sweep.scales["clusters"], *(s.level.clusters for s in result.levels)])
    _label(axes.yaxis, "Clusters", (-0.3, 0.5))


def _tau_ticks(sweep: MethodScales) -> tuple[np.ndarray, list[str]]:
    taus = sweep.scales["tau"].to_numpy()
    positions = np.unique(np.linspace(0, len(taus) - 1, TAU_TICKS).round().astype(int))
    return positions, [format_tau(tau) for tau in taus[positions]]


def _draw_similarity(axes: Axes, ramp: Axes, sweep: MethodScales) -> None:
    style: dict[str, Any] = {"cmap": "Blues", "vmin": 0, "vmax": 1, "origin": "lower"}
    style |= {"aspect": "auto", "interpolation": "none"}
    axes.imshow(sweep.similarity, **style)
    axes.set_yticks(*_tau_ticks(sweep))
    _label(axes.yaxis, "τ", (-0.3, 0.5))
    ramp.imshow(np.linspace(0, 1, 64)[:, None], extent=(0, 1, 0, 1), **style)
    ramp.yaxis.tick_right()
    ramp.set_yticks([0, 1], ["0", "1"])
    estimated = ", estimated" * sweep.similarity_is_estimated
    _label(ramp.yaxis, f"EC between scales{estimated}", (4.6, 0.5))


def _draw_agreement(axes: Axes, sweep: MethodScales) -> None:
    _draw_series(axes, sweep, "restart_agreement", "black", "EC between restarts")
    _draw_series(axes, sweep, "ec", PURPLE, "EC with true labels")
    if not axes.lines:
        note = axes.text(0.5, 0.5, "No restarts to compare", ha="center", va="center")
        note.set(color=GREY, size=FONT_SIZE, transform=axes.transAxes)
    axes.set_ylim(-0.05, 1.08)
    axes.set_yticks([0, 0.5, 1], ["0", "0.5", "1"])
    axes.set_xticks(*_tau_ticks(sweep))
    _label(axes.xaxis, "τ", (0.5, -0.287))
    _label(axes.yaxis, "EC", (-0.3, 0.5))


def _draw_legend(figure: Figure) -> None:
    figure.legend(
        loc="lower center",
        ncols=3,
        frameon=False,
        fontsize=FONT_SIZE,
        labelspacing=0.3,
        borderpad=0,
    )
