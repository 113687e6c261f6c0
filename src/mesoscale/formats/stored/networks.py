"""Stored networks."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
from scipy import sparse

from mesoscale.core.network import About, Coordinates, Edges, Network
from mesoscale.formats.files import PathLike, without_folders
from mesoscale.formats.stored import values
from mesoscale.formats.stored.archive import Arrays, Facts, load_archive, load_facts, save_facts
from mesoscale.kinds import network_of

KIND, REQUIRED = "graph", ("nodes", "edges", "weights")
BARE = (*REQUIRED, "planted", "correlations")


def save_network(path: PathLike, network: Network) -> None:
    save_facts(path, KIND, *pack_network(network))


def load_network(path: PathLike) -> Network:
    return unpack_network(*load_facts(path, KIND, REQUIRED))


def load_networks(paths: Iterable[PathLike]) -> dict[str, Network]:
    """By name, in the order given, with only what sweeps, choices and planted scores need."""
    networks = {}
    for path in paths:
        arrays = load_archive(path, KIND, REQUIRED)
        needed = {name: arrays[name] for name in BARE if name in arrays}
        networks[Path(path).stem] = unpack_network({}, needed)
    return networks


def pack_network(network: Network) -> tuple[Facts, Arrays]:
    about, (pairs, weights) = network.about, network.edges()
    planted = about.groups if isinstance(about.groups, np.ndarray) else None
    attributes, arrays = values.pack_attributes(about.attributes)
    facts = {
        "names": None if isinstance(network.nodes, range) else values.pack_names(network.nodes),
        "notes": list(about.notes),
        "warnings": list(about.warnings),
        "files": without_folders(about.files),
        "attributes": attributes,
        "labels": about.groups if planted is None else None,
        "geographic": bool(about.coordinates and about.coordinates.geographic),
    }
    arrays |= {"nodes": network.size, "edges": pairs, "weights": weights}
    arrays |= {"planted": planted, "correlations": about.correlations, "sides": about.sides}
    if about.coordinates:
        arrays["xy"] = about.coordinates.xy
    if network.arcs is not None:
        arcs = network.arcs.tocoo()
        arrays |= {"arcs": np.c_[arcs.row, arcs.col].astype(np.int32), "arc_weights": arcs.data}
    return facts, {name: array for name, array in arrays.items() if array is not None}


def unpack_network(facts: Facts, arrays: Arrays) -> Network:
    """Before format 3 there were no facts, and of the arrays no `sides`, `xy` or `arcs`."""
    size, arcs = int(arrays["nodes"]), None
    about = About(
        facts.get("notes", ()),
        facts.get("warnings", ()),
        facts.get("files", {}),
        values.unpack_attributes(facts.get("attributes", {}), arrays),
        arrays.get("planted", facts.get("labels")),
        Coordinates(arrays["xy"], facts["geographic"]) if "xy" in arrays else None,
        arrays.get("sides"),
        arrays.get("correlations"),
    )
    if "arcs" in arrays:
        arcs = sparse.csr_array((arrays["arc_weights"], tuple(arrays["arcs"].T)), (size, size))
    names = values.unpack_names(facts["names"]) if facts.get("names") else None
    return network_of(Edges(arrays["edges"], arrays["weights"]).adjacency(size), names, about, arcs)
