"""The look that all figures share, and how they are saved."""

import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import matplotlib.style
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from mesoscale.core.settings import GRID_SIZE
from mesoscale.formats.files import PathLike, atomic_path

PAGE_WIDTH = 7.2  # inches, across both columns of a journal
PREVIEW_DPI = 190
INK, MUTED, FAINT = "#1c2430", "#566171", "#d9dee5"
# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, PINK, AMBER, SKY = PALETTE = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
)
MARKERS = "os^DvP"
EC_COLOURS = "viridis"
METHOD_COLOURS = {"Markov-Diff": AMBER, "Markov-RW": ORANGE, "MultiLouvain": PINK, "RW": SKY}
STYLE = {
    "font.family": "DejaVu Sans",
    "font.size": 7.5,
    "text.color": INK,
    "axes.titlesize": 8,
    "axes.titlepad": 4,
    "axes.labelcolor": INK,
    "axes.edgecolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": FAINT,
    "grid.linewidth": 0.4,
    "lines.linewidth": 1.2,
    "lines.markersize": 3,
    "legend.frameon": False,
    "legend.fontsize": 7,
    **{f"{axis}tick.labelsize": 7 for axis in "xy"},
    **{f"{axis}tick.labelcolor": INK for axis in "xy"},
    **{f"{axis}tick.color": MUTED for axis in "xy"},
    **{f"{axis}tick.major.size": 2.5 for axis in "xy"},
    **{f"{axis}tick.major.width": 0.6 for axis in "xy"},
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "svg.hashsalt": "mesoscale",
}
UNDATED = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}
NOTE_LETTERS_PER_INCH = 19
NOTE_LINE_INCHES = 0.12


def new_figure(width: float, height: float, notes: Sequence[str] = ()) -> Figure:
    """Sizes are in inches. `notes` go under the panels, to say where a figure falls back."""
    matplotlib.style.use(["default", STYLE])
    lines = textwrap.wrap(" ".join(notes), int(width * NOTE_LETTERS_PER_INCH))
    figure = Figure((width, height + NOTE_LINE_INCHES * len(lines)), layout="constrained")
    if lines:
        figure.supxlabel("\n".join(lines), x=0.01, ha="left", size=6.5, color=MUTED, style="italic")
    return figure


def method_colour(method: str) -> str:
    """Warm for the baselines, blue for the random walk, and green for anything else."""
    return METHOD_COLOURS.get(method, BLUE if method.startswith("RW-") else GREEN)


def series_style(position: int) -> dict:
    """The colour and marker of the nth line in a panel."""
    cycle, place = divmod(position, len(PALETTE))
    return {"color": PALETTE[place], "marker": MARKERS[(place + cycle) % len(MARKERS)]}


def panel_title(axes: Axes, letter: str, title: str) -> None:
    axes.set_title(rf"$\mathbf{{{letter}}}$  {title}", loc="left")


def scale_axis(axes: Axes) -> None:
    axes.set(xlabel="τ index", xticks=range(0, GRID_SIZE, 3), xlim=(-0.5, GRID_SIZE - 0.5))
    axes.grid(axis="y")


def ec_scale(lowest: float = 0) -> ScalarMappable:
    return ScalarMappable(Normalize(lowest, 1), EC_COLOURS)


def colour_bar(
    scale: ScalarMappable, axes: Sequence[Axes], label: str, pad: float = 0.015, **options: Any
) -> None:
    bar = axes[0].figure.colorbar(scale, ax=list(axes), label=label, pad=pad, **options)
    bar.outline.set_visible(False)


def similarity_heatmap(axes: Axes, pairs: pd.DataFrame, scale: ScalarMappable) -> None:
    matrix = pairs.pivot(index="tau_index_a", columns="tau_index_b", values="ec")
    # An image, because PDF viewers draw seams between the cells of a mesh.
    axes.imshow(scale.to_rgba(matrix.to_numpy()), origin="lower", interpolation="none")
    ticks = range(0, GRID_SIZE, 6)
    axes.set(xticks=ticks, yticks=ticks)
    axes.spines[:].set_visible(False)


def save_figure(figure: Figure, paths: Iterable[PathLike], dpi: int, preview: PathLike) -> None:
    """Each path in the format of its suffix, and a PNG of fixed resolution for a web page."""
    for path, resolution in [(preview, PREVIEW_DPI), *((path, dpi) for path in paths)]:
        with atomic_path(path) as partial:
            figure.savefig(partial, dpi=resolution, metadata=UNDATED.get(Path(path).suffix))
        # Laid out once, so that all files agree. With "none", each would still be drawn twice.
        figure.set_layout_engine(None)
