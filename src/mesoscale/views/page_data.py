"""The numbers that the report's script draws, as plain lists and dictionaries."""

import math
from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.formats.phrases import counted
from mesoscale.formats.plain_text import printable
from mesoscale.views.community_graph import LINKS_EACH, community_graph
from mesoscale.views.edges import degrees_and_strengths, edge_counts, random_edges
from mesoscale.views.layout import community_layout
from mesoscale.views.result import NumberedLevel, Result
from mesoscale.views.sample import page_nodes
from mesoscale.views.summary import LOOSE
from mesoscale.views.sweeps import MethodScales, nearest_scale, origin
from mesoscale.views.wording import communities, format_tau, percent
from mesoscale.views.world import land_polygons

MOST_EDGES = 150_000  # more would add megabytes and no detail
POSITION_STEPS = 100_000
LONGEST_MEMBER_NAME = 40


def page_data(result: Result) -> dict[str, Any]:
    """Lists with an entry a node cover the nodes on the page, which may be a sample."""
    findings, nodes = result.findings, page_nodes(result)
    sampled = len(nodes) < result.network.size
    adjacency = result.network.adjacency[nodes][:, nodes] if sampled else result.network.adjacency
    degrees, strengths = degrees_and_strengths(result.network.adjacency)
    levels = [_level(result, shown, nodes) for shown in result.levels]
    if sampled:
        ranking = np.argsort(-strengths, kind="stable")
        for level, shown in zip(levels, result.levels, strict=True):
            level["graph"] = _community_graph(result, shown, ranking)
    groups = result.network.about.groups
    truth = None if groups is None else [groups[node] for node in nodes]
    return {
        "nodes": [printable(result.names[node]) for node in nodes],
        "sampled": sampled,
        "signed": result.network.kind.signed,
        "truth": truth and [label and printable(label) for label in truth],
        "firmness": None if findings.firmness is None else _numbers(findings.firmness[nodes], 3),
        "loose": LOOSE,
        "degree": degrees[nodes].tolist(),
        "hubsFirst": np.argsort(-strengths[nodes], kind="stable").tolist(),
        "edges": _edges(adjacency),
        "layout": _layout(result, nodes, adjacency),
        "sweeps": [_sweep(sweep, nodes) for sweep in result.sweeps.values()],
        "levels": levels,
        "components": None if levels else _components(result, nodes),
        "oneModule": _numbers([findings.one_module_code_length], 6)[0],
        "codeLength": _numbers([findings.recommended.code_length], 6)[0] if levels else None,
    }


def _numbers(values: Any, digits: int = 4) -> list[float | None]:
    """Rounded, with None for what JSON cannot hold."""
    rounded = np.asarray(values, dtype=float).round(digits).tolist()
    return [value if math.isfinite(value) else None for value in rounded]


def _partition(labels: np.ndarray, nodes: np.ndarray) -> dict[str, Any]:
    """A sample comes with the true sizes of its clusters, in the order of their labels."""
    held = labels[nodes]
    sizes = np.bincount(labels)[np.unique(held)].tolist() if len(held) < len(labels) else None
    return {"labels": held.tolist(), "sizes": sizes}


def _level(result: Result, shown: NumberedLevel, nodes: np.ndarray) -> dict[str, Any]:
    level = shown.level
    sweep, position = nearest_scale(result.sweeps, level)
    facts = [f"Level {shown.number}{', recommended' * level.recommended}"]
    facts.append(communities(level.clusters))
    if not np.isnan(level.support):
        facts.append(f"support {level.support:.2f}")
    if not np.isnan(shown.ec):
        facts.append(f"EC {shown.ec:.3f} with the true labels")
    return _partition(level.labels, nodes) | {
        "number": shown.number,
        "clusters": level.clusters,
        "recommended": bool(level.recommended),
        "facts": facts,
        "method": sweep.method,
        "position": position,
        "startedThere": origin(result.sweeps, level) is not None,
    }


def _components(result: Result, nodes: np.ndarray) -> dict[str, Any]:
    labels = result.findings.recommended.labels
    sweep, position = nearest_scale(result.sweeps, result.findings.best_swept)
    count = int(labels.max()) + 1
    return _partition(labels, nodes) | {
        "clusters": count,
        "recommended": True,
        "facts": ["No community structure", counted(count, "connected component")],
        "method": sweep.method,
        "position": position,
    }


def _community_graph(result: Result, shown: NumberedLevel, ranking: np.ndarray) -> dict[str, Any]:
    labels, above = shown.level.labels, result.levels[shown.number :]
    graph = community_graph(
        result.network.adjacency, labels, [a.level.labels for a in above], ranking
    )
    grouping = None if graph.coarser is None else above[graph.coarser].number
    colours = f" Colours are the communities of level {grouping}." if grouping else ""
    count = len(graph.sizes)
    held = f"All {communities(count)}"
    if count < len(shown.sizes):
        share = percent(graph.sizes.sum() / len(labels))
        held = (
            f"The {count:,} largest of {communities(len(shown.sizes))}, with {share} of the nodes"
        )
    weight = "positive" if result.network.kind.signed else "edge"
    firmness = np.bincount(labels, result.firmness)[:count] / graph.sizes
    sizes, how_many = np.unique(shown.sizes, return_counts=True)
    return {
        "note": f"{held}. A disc's area is its number of nodes, and lines are its {LINKS_EACH} "
        f"heaviest links to the others drawn.{colours} In the whole network, "
        f"{percent(graph.inside)} of the {weight} weight lies "
        "inside communities.",
        "groupLevel": grouping,
        "groups": graph.groups.tolist(),
        "sizes": graph.sizes.tolist(),
        "members": [[_short(result.names[node]) for node in top] for top in graph.members],
        "firmness": _numbers(firmness, 2),
        "edges": _edges(graph.links),
        "layout": {"kind": "computed", "land": []}
        | {"x": _numbers(graph.xy[:, 0]), "y": _numbers(graph.xy[:, 1])},
        "radii": _numbers(graph.radii),
        "distribution": {"sizes": sizes.tolist(), "counts": how_many.tolist()},
    }


def _short(name: str) -> str:
    return printable(name[:LONGEST_MEMBER_NAME]) + "…" * (len(name) > LONGEST_MEMBER_NAME)


def _sweep(sweep: MethodScales, nodes: np.ndarray) -> dict[str, Any]:
    scales = sweep.scales
    return {
        "method": sweep.method,
        "tauIndex": scales["tau_index"].tolist(),
        "tau": [format_tau(tau) for tau in scales["tau"]],
        "clusters": scales["clusters"].tolist(),
        "quality": list(map(_quality, scales["quality"], scales["quality_error"])),
        "codeLength": _numbers(scales["code_length"], digits=6),
        "restartAgreement": _numbers(scales["restart_agreement"]),
        "ec": _numbers(scales["ec"]) if "ec" in scales else None,
        "partitions": [_partition(labels, nodes) for labels in sweep.labels],
        "similarity": [_numbers(row, digits=2) for row in sweep.similarity],
        "plateaus": [
            [sweep.position(plateau.first_index), sweep.position(plateau.last_index)]
            for plateau in sweep.plateaus
        ],
    }


def _quality(value: float, error: float) -> str:
    if error == 0:
        return f"quality {value:.4g}"
    bound = f" ± {error:.2g}" if math.isfinite(error) else ", with no bound on its error"
    return f"estimated quality {value:.4g}{bound}"


def _edges(adjacency: sparse.csr_array) -> dict[str, Any]:
    sources, targets, weights = random_edges(adjacency, MOST_EDGES)
    return {
        "total": sum(edge_counts(adjacency)),
        "source": sources.tolist(),
        "target": targets.tolist(),
        "weight": [float(f"{weight:.3g}") for weight in weights.tolist()],
    }


def _layout(result: Result, nodes: np.ndarray, adjacency: sparse.csr_array) -> dict[str, Any]:
    """Positions with y upwards: degrees on a map, otherwise whole numbers in a square."""
    place = result.network.about.coordinates
    given = place.xy[nodes] if place else np.full((len(nodes), 2), np.nan)
    known = np.isfinite(given).all(axis=1)
    if place and known.any():
        kind = "map" if place.geographic else "given"
        xy = np.where(known[:, None], given, np.nan)
    else:
        labels = np.unique(result.findings.recommended.labels[nodes], return_inverse=True)[1]
        kind, xy = "computed", community_layout(adjacency, labels)
    land = []
    if kind == "map":
        # Some files count longitude from 0 to 360.
        xy[:, 0] -= np.where(xy[:, 0] > 180, 360, 0)
        land = [ring.ravel().tolist() for ring in land_polygons()]
    else:
        xy = xy - np.nanmin(xy, axis=0)
        xy = (xy / (np.nanmax(xy) or 1) * POSITION_STEPS).round()
    return {"kind": kind, "x": _numbers(xy[:, 0], 6), "y": _numbers(xy[:, 1], 6), "land": land}
