"""All the files of a scan."""

import json
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from mesoscale.core.provenance import provenance
from mesoscale.core.settings import Request
from mesoscale.formats.files import sha256, without_folders, write_text
from mesoscale.formats.folders import FINDINGS, NETWORK, STAMP, publish, staging
from mesoscale.formats.stored.archive import FORMAT_VERSION
from mesoscale.formats.stored.findings import save_findings
from mesoscale.formats.stored.networks import save_network
from mesoscale.views.exports import write_tables
from mesoscale.views.page import write_page
from mesoscale.views.plots import write_figures
from mesoscale.views.result import Result

# As in the workflow's default config.
FIGURE_FORMATS, FIGURE_DPI = ["pdf", "png"], 300


def write_folder(result: Result, request: Request, folder: Path) -> None:
    """The workflow writes the same files with a rule for each part, and leaves no stamp."""
    files = result.network.about.files
    stamp = {"format_version": FORMAT_VERSION, "time": datetime.now().astimezone().isoformat()}
    stamp |= provenance() | {"network_inputs": {result.name: without_folders(files)}}
    with staging(folder) as staged:
        save_network(staged / NETWORK, result.network)
        save_findings(staged / FINDINGS, result.findings, request)
        write_tables(result, staged)
        write_figures(result, staged, FIGURE_FORMATS, FIGURE_DPI)
        write_page(result, staged / "report.html")
        # Last, since the workflow must find it newer than the results.
        write_text(staged / STAMP, json.dumps(stamp, indent=2) + "\n")
        publish(staged, folder, _inputs(files, folder))


def _inputs(files: Mapping[str, str], folder: Path) -> list[Path]:
    """A loaded scan knows its files only by their names and checksums."""
    paths = {folder / name: checksum for name, checksum in files.items()}  # an absolute name stays
    return [
        path
        for path, checksum in paths.items()
        if str(path) in files or (path.is_file() and sha256(path) == checksum)
    ]
