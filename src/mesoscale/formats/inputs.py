"""From what a user gives, be it an object, a path or an entry of a config, to a network."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from mesoscale.core.network import Network
from mesoscale.formats.account import raise_warnings
from mesoscale.formats.files import PathLike, files_of, sha256
from mesoscale.formats.reading.coordinates import read_coordinates
from mesoscale.formats.reading.labels import read_labels
from mesoscale.formats.reading.options import Options


def as_network(
    graph: Any, *, weight: Any = True, negative: str | None = None, to_store: bool = False
) -> Network:
    """The network in `graph`. `weight` is True to find the weights, a name, or None for none.

    The guesses that were made are raised as warnings. Only a network `to_store` keeps its
    directions and gets its file's checksum.
    """
    if isinstance(graph, Network):
        return graph
    network = read_any(
        graph, Options(weight=False if weight is None else weight, negative=negative)
    )
    raise_warnings(network)
    network = network.described(listed_pairs=None)
    if not to_store:
        return replace(network, arcs=None)
    return _with_checksums(network, [graph]) if isinstance(graph, str | os.PathLike) else network


def read_any(source: Any, options: Options) -> Network:
    # Each imports much that the other does not need.
    if isinstance(source, str | os.PathLike):
        from mesoscale.formats.reading.readers import read_file

        return read_file(source, options)
    from mesoscale.formats.reading.in_memory import read_object

    return read_object(source, options)


def read_entry(entry: dict[str, Any]) -> Network:
    """Its guesses are not raised."""
    return read_any(entry["file"], Options(**entry.get("read", {}))).described(listed_pairs=None)


def with_companions(network: Network, entry: dict[str, Any]) -> Network:
    """With the entry's true labels and coordinates, and the checksums of all its files."""
    network = network.described(
        groups=read_labels(network, **entry["labels"]) if "labels" in entry else None,
        coordinates=read_coordinates(network, **entry.get("coordinates", {})),
    )
    return _with_checksums(network, files_of(entry))


def _with_checksums(network: Network, files: Iterable[PathLike]) -> Network:
    paths = [Path(file).expanduser().absolute() for file in files]
    # A stream cannot be read a second time.
    return network.described(files={str(path): sha256(path) for path in paths if path.is_file()})
