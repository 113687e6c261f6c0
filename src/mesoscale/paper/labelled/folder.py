"""The folder of labelled networks: a subfolder a network, with its edges and its labels."""

from pathlib import Path
from typing import NamedTuple

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.endings import network_name

LAYOUT = "a subfolder for each network, with the files edges.* and labels.*"


class Listing(NamedTuple):
    networks: dict[str, dict[str, str]]  # by name, the paths of its "edges" and "labels"
    notes: list[str]  # a sentence for each subfolder that is left out


def list_networks(folder: str | None) -> Listing:
    if folder is None:
        raise MesoscaleError(
            f"The target labelled needs a folder that has {LAYOUT}. "
            "Name it with --config 'labelled={folder: PATH}'."
        )
    if not Path(folder).is_dir():
        raise MesoscaleError(f"Config error at 'labelled.folder': there is no folder {folder}.")
    listing = Listing({}, [])
    for subfolder in sorted(filter(Path.is_dir, Path(folder).glob("[!.]*"))):
        name = network_name(subfolder)
        files = {kind: _file_of(subfolder, kind) for kind in ("edges", "labels")}
        if missing := [kind for kind, path in files.items() if not path]:
            listing.notes.append(f"{name} is left out: it has no file of {' or '.join(missing)}.")
        elif name in listing.networks:
            other = Path(listing.networks[name]["edges"]).parent
            raise MesoscaleError(f"{other} and {subfolder} would both be {name}. Rename one.")
        else:
            listing.networks[name] = files
    if not listing.networks:
        raise MesoscaleError(f"{folder} holds no labelled network. It needs {LAYOUT}.")
    return listing


def _file_of(subfolder: Path, kind: str) -> str:
    """Empty if there is none."""
    files = sorted(filter(Path.is_file, subfolder.iterdir()))
    found = [path for path in files if path.name.lower().partition(".")[0] == kind]
    if len(found) > 1:
        names = " and ".join(path.name for path in found)
        raise MesoscaleError(f"{subfolder} has {names}. Keep one file of {kind}.")
    return str(found[0]) if found else ""
