"""Figure 7: one partition of the airports, on a map."""

from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from mesoscale.dynamics.names import parse_method
from mesoscale.formats.phrases import counted
from mesoscale.paper.figures import style
from mesoscale.paper.figures.cluster_colours import COLOURS, cluster_colours
from mesoscale.paper.tables.flights import partition_column
from mesoscale.views.world import land_polygons

LAND, COAST = "#eceef1", "#cfd4db"
LATITUDES = (-58, 85)
BUSIEST_LABELLED, CLUSTERS_LABELLED, LEAST_HUB_DEGREE = 12, 12, 15
KEY_COLUMNS = 5
# In units of the projection, in which the equator is 5.4 long.
LABEL_SIZE = np.array([0.2, 0.095])
LABEL_DISTANCES = (0.15, 0.22, 0.3, 0.4, 0.5)


def shown_partition(
    scores: pd.DataFrame, method: str, tau_index: int
) -> tuple[pd.Series, list[str]]:
    """The row asked for, or else that of the nearest method swept, with a note saying so."""
    wanted = parse_method(method)

    def distance(name: str) -> tuple[bool, bool, float]:
        other = parse_method(name)
        apart = abs(np.log1p(other.inertia) - np.log1p(wanted.inertia))
        return other.baseline != wanted.baseline, other.dynamics != wanted.dynamics, apart

    nearest = min(scores["method"].unique(), key=distance)
    row = scores[(scores["method"] == nearest) & (scores["tau_index"] == tau_index)].iloc[0]
    note = f"{wanted.name} was not swept, so this is {nearest}, the nearest that was."
    return row, [note] * (nearest != wanted.name)


def equal_earth(longitude: np.ndarray, latitude: np.ndarray) -> np.ndarray:
    """The equal-area projection of Šavrič, Patterson and Jenny, from degrees."""
    northing = np.polynomial.Polynomial([0, 1.340264, 0, -0.081106, 0, 0, 0, 0.000893, 0, 0.003796])
    theta = np.arcsin(np.sqrt(3) / 2 * np.sin(np.radians(latitude)))
    x = 2 / np.sqrt(3) * np.radians(longitude) * np.cos(theta) / northing.deriv()(theta)
    return np.column_stack([x, northing(theta)])


def draw_map(airports: pd.DataFrame, scores: pd.DataFrame, method: str, tau_index: int) -> Figure:
    row, notes = shown_partition(scores, method, tau_index)
    points = equal_earth(airports["longitude"].to_numpy(), airports["latitude"].to_numpy())
    clusters = airports[partition_column(row["method"], tau_index)].to_numpy()
    colours = np.array(cluster_colours(points, clusters))
    shown = airports[["code", "degree"]].assign(x=points[:, 0], y=points[:, 1], cluster=clusters)
    shown = shown.assign(colour=colours[clusters]).sort_values(
        "degree", ascending=False, kind="stable"
    )
    if len(colours) > len(COLOURS):
        notes.append(
            f"The key has the {len(COLOURS)} largest clusters; smaller ones reuse their "
            "colours, away from them where possible."
        )

    keys = _cluster_keys(shown)
    heights = [3.3, 0.25 + 0.14 * np.ceil(len(keys) / KEY_COLUMNS)]
    figure = style.new_figure(style.PAGE_WIDTH, sum(heights) + 0.2, notes)
    axes, key_axes = figure.subplots(2, height_ratios=heights)
    _backdrop(axes)
    hubs = _hubs(shown)
    _dots(axes, shown, "white", 0.15)
    _dots(axes, hubs, style.INK, 0.5)  # again, or their many small neighbours bury them
    _label_hubs(axes, hubs, shown)
    title = f"{row['method']} at τ index {tau_index}: {counted(row['clusters'], 'cluster')}"
    if pd.notna(silhouette := row["silhouette_nodes"]):
        title += f", silhouette over airports {silhouette:.3f}"
    axes.set_title(title)
    small = {"fontsize": 6.3, "title_fontsize": 6.5, "handletextpad": 0.2}
    sizes = [_dot(style.MUTED, float(_area(degree)), str(degree)) for degree in (10, 50, 200)]
    axes.legend(handles=sizes, title="degree", loc="lower left", labelspacing=0.7, **small)
    title = "Clusters by their busiest airports (number of airports)"
    key = key_axes.legend(handles=keys, title=title, loc="center", ncols=KEY_COLUMNS, **small)
    key.set_in_layout(False)
    key_axes.axis("off")
    return figure


def _dots(axes: Axes, airports: pd.DataFrame, edge: str, width: float) -> None:
    areas = _area(airports["degree"])
    axes.scatter(airports["x"], airports["y"], areas, airports["colour"], ec=edge, lw=width)


def _area(degree: ArrayLike) -> np.ndarray:
    return 2.2 + 0.2 * np.asarray(degree)


def _dot(colour: str, area: float, label: str) -> Line2D:
    return Line2D([], [], ls="", marker="o", ms=area**0.5, mew=0, color=colour, label=label)


def _cluster_keys(airports: pd.DataFrame) -> list[Line2D]:
    return [
        _dot(rows["colour"].iloc[0], 28, f"{', '.join(rows['code'].dropna()[:3])} ({len(rows)})")
        for cluster, rows in airports.groupby("cluster")
        if cluster < len(COLOURS)
    ]


def _backdrop(axes: Axes) -> None:
    rings = [ring for ring in land_polygons() if ring[:, 1].max() > LATITUDES[0]]
    land = Path.make_compound_path(*(Path(equal_earth(*ring.T), closed=True) for ring in rings))
    axes.add_artist(PathPatch(land, fc=LAND, ec=COAST, lw=0.3, zorder=0))
    south, north = equal_earth(np.zeros(2), np.array(LATITUDES))[:, 1]
    axes.set(aspect="equal", xlim=(-2.7, 2.72), ylim=(south, north + 0.06))
    axes.axis("off")


def _hubs(airports: pd.DataFrame) -> pd.DataFrame:
    """The busiest airports, the busiest of each large cluster, and the one the paper discusses."""
    leaders = ~airports["cluster"].duplicated() & (airports["degree"] >= LEAST_HUB_DEGREE)
    leaders &= airports["cluster"] < CLUSTERS_LABELLED
    busiest = np.arange(len(airports)) < BUSIEST_LABELLED
    return airports[leaders | busiest | (airports["code"] == "LHR")]


def _label_hubs(axes: Axes, hubs: pd.DataFrame, airports: pd.DataFrame) -> None:
    """Each label goes where it covers the least and crosses no other."""
    points, weights = airports[["x", "y"]].to_numpy(), _area(airports["degree"].to_numpy())
    turns = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    offsets = np.array(
        [
            (far * np.cos(turn), 0.8 * far * np.sin(turn))
            for far, turn in product(LABEL_DISTANCES, turns)
        ]
    )
    boxes: list[Bbox] = []
    lines: list[Path] = []

    def box_at(place: np.ndarray) -> Bbox:
        return Bbox([place - LABEL_SIZE / 2, place + LABEL_SIZE / 2])

    def cost(hub: np.ndarray, place: np.ndarray) -> float:
        box, line = box_at(place), Path([hub, place])
        clashes = box.count_overlaps(boxes) + sum(map(line.intersects_path, lines))
        clashes += sum(line.intersects_bbox(other) for other in boxes)
        clashes += sum(other.intersects_bbox(box) for other in lines)
        clashes += box.y1 > axes.get_ylim()[1]
        covered = weights[(np.abs(points - place) < 0.6 * LABEL_SIZE).all(axis=1)].sum()
        return 1e4 * clashes + covered + 250 * float(np.linalg.norm(place - hub))

    for hub in hubs.itertuples():
        spot = np.array([hub.x, hub.y])
        place = min(spot + offsets, key=partial(cost, spot))
        boxes.append(box_at(place))
        lines.append(Path([spot, place]))
        axes.annotate(
            hub.code,
            (hub.x, hub.y),
            tuple(place),
            size=5.8,
            weight="bold",
            ha="center",
            va="center",
            bbox={"boxstyle": "round,pad=0.2", "fc": "white", "ec": hub.colour, "lw": 0.8},
            arrowprops={
                "arrowstyle": "-",
                "lw": 0.45,
                "color": style.INK,
                "shrinkA": 0,
                "shrinkB": 0,
            },
        )
