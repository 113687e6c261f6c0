"""A whole scan in one file: the network, every partition, and the answer that they gave."""

from dataclasses import asdict, dataclass

import numpy as np
from scipy import sparse

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.findings import Findings
from mesoscale.core.labels import largest_first
from mesoscale.core.methods import SweepSettings
from mesoscale.core.partition import Partition
from mesoscale.formats.files import PathLike
from mesoscale.formats.network import Network
from mesoscale.formats.reading.coordinates import Coordinates
from mesoscale.formats.stored.archive import unusable
from mesoscale.formats.stored.facts import load_facts, save_facts
from mesoscale.formats.stored.findings import pack_findings, unpack_findings
from mesoscale.formats.stored.node_names import pack_names, unpack_names
from mesoscale.formats.stored.partitions import pack_partitions, unpack_partitions

KIND = "scan"
MATRIX_PARTS = ("data", "indices", "indptr")


@dataclass(frozen=True, eq=False)
class StoredScan:
    network: Network
    place: Coordinates | None
    partitions: list[Partition]  # in table order
    settings: SweepSettings
    findings: Findings  # kept, so that no later release changes the answer that the user saw


def save_scan(path: PathLike, scan: StoredScan) -> None:
    network = scan.network
    found, found_arrays = pack_findings(scan.findings)
    del found_arrays["labels"]  # the partitions again
    facts = {
        "nodes": pack_names(network.nodes),
        "notes": network.notes,
        "warnings": network.warnings,
        "correlations": bool(network.correlations),
        # Users may give NumPy's numbers, which JSON does not know.
        "settings": {key: np.array(value).tolist() for key, value in asdict(scan.settings).items()},
        "findings": found,
    }
    groups = {
        "adjacency": {part: getattr(network.adjacency, part) for part in MATRIX_PARTS},
        "correlations": {} if network.as_given is None else {"as_given": network.as_given},
        "place": scan.place._asdict() if scan.place else {},
        "partitions": pack_partitions(scan.partitions),
        "findings": found_arrays,
    }
    arrays = {f"{key}/{name}": array for key in groups for name, array in groups[key].items()}
    save_facts(path, KIND, facts, arrays)


def load_scan(path: PathLike) -> StoredScan:
    try:
        return _unpacked(*load_facts(path, KIND))
    except OSError as error:
        raise MesoscaleError(f"Cannot read {path}: {error.strerror or error}.") from None
    except MesoscaleError:
        raise
    except (LookupError, TypeError, ValueError):
        raise unusable(path, "is damaged", KIND) from None


def _unpacked(facts: dict, arrays: dict[str, np.ndarray]) -> StoredScan:
    def group(key: str) -> dict[str, np.ndarray]:
        start = f"{key}/"
        return {name.removeprefix(start): arrays[name] for name in arrays if name.startswith(start)}

    nodes = unpack_names(facts["nodes"])
    parts = tuple(group("adjacency")[part] for part in MATRIX_PARTS)
    adjacency = sparse.csr_array(parts, shape=(len(nodes), len(nodes)))
    # Compiled code checks no bounds.
    adjacency.check_format()
    partitions = unpack_partitions(group("partitions"))
    labels = np.empty((len(partitions), len(nodes)), np.int32)
    for row, partition in enumerate(partitions):
        labels[row] = largest_first(partition.labels)
    findings = unpack_findings(facts["findings"], group("findings") | {"labels": labels})
    network = Network(nodes, adjacency, facts["notes"], facts["warnings"], facts["correlations"])
    network.as_given = group("correlations").get("as_given")
    if network.as_given is not None and network.as_given.shape != adjacency.shape:
        raise ValueError
    given = group("place")
    place = Coordinates(given["xy"], bool(given["geographic"])) if given else None
    return StoredScan(network, place, partitions, SweepSettings(**facts["settings"]), findings)
