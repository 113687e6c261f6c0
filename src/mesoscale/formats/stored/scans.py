"""A whole scan, in one file or in a folder: the network, the findings and the request.

The findings are kept, so that no later release changes the answer that the user saw.
"""

from pathlib import Path

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.findings import Findings
from mesoscale.core.network import Network
from mesoscale.core.settings import Request
from mesoscale.formats.folders import DESCRIPTION, FINDINGS, NETWORK
from mesoscale.formats.stored import older
from mesoscale.formats.stored.archive import OPENS, REMAKE, group, load_facts, save_facts, unusable
from mesoscale.formats.stored.findings import load_findings, pack_findings, unpack_findings
from mesoscale.formats.stored.networks import load_network, pack_network, unpack_network

KIND = "scan"


def save_scan(path: Path, network: Network, findings: Findings, request: Request) -> None:
    parts = {"network": pack_network(network), "findings": pack_findings(findings, request)}
    arrays = {f"{key}/{name}": array for key in parts for name, array in parts[key][1].items()}
    save_facts(path, KIND, {key: facts for key, (facts, _) in parts.items()}, arrays)


def load_scan(path: Path) -> tuple[Network, Findings, Request]:
    try:
        network, findings, request = _from_folder(path) if path.is_dir() else _from_file(path)
    except OSError as error:
        problem = error.strerror or error
        raise MesoscaleError(f"Cannot read {error.filename or path}: {problem}.") from None
    except MesoscaleError as error:
        raise MesoscaleError(str(error).replace(REMAKE, OPENS)) from None
    except (LookupError, SyntaxError, TypeError, ValueError):
        raise unusable(path, "is damaged", KIND) from None
    # Compiled code checks no bounds.
    given, size = network.about.correlations, network.size
    if (
        findings.labels.shape != (len(findings.scales), size)
        or len(network.nodes) != size
        or (given is not None and given.shape != (size, size))
    ):
        raise unusable(path, "is damaged: its parts are not of one network", KIND)
    return network, findings, request


def _from_file(path: Path) -> tuple[Network, Findings, Request]:
    facts, arrays = load_facts(path, KIND, ("json",))
    if "network" not in facts:
        return older.saved_scan(facts, arrays)
    findings, request = unpack_findings(facts["findings"], group(arrays, "findings"))
    assert request
    return unpack_network(facts["network"], group(arrays, "network")), findings, request


def _from_folder(folder: Path) -> tuple[Network, Findings, Request]:
    if not (folder / FINDINGS).is_file():
        raise unusable(folder, f"is not the folder of a scan, as it has no {FINDINGS}", KIND)
    if (folder / NETWORK).exists() or not (folder / DESCRIPTION).exists():
        network = load_network(folder / NETWORK)
    else:
        network = older.network_in(folder)
    findings, request = load_findings(folder / FINDINGS)
    return network, findings, request or older.request_in(folder, findings)
