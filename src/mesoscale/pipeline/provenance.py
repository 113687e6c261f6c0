"""What made a run's results: code, packages and inputs. It has no time stamp, so it is stable."""

import hashlib
import json
import platform
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

import yaml

from mesoscale.formats.files import PathLike, write_text
from mesoscale.formats.stored.archive import FORMAT_VERSION, check_version, unusable
from mesoscale.pipeline.revision import code_revision

PACKAGES = (
    "mesoscale",
    "snakemake",
    "numpy",
    "scipy",
    "numba",
    "llvmlite",
    "networkx",
    "pandas",
    "matplotlib",
    "igraph",
    "infomap",
)


def describe_run(
    settings: dict[str, Any], root: Path, flights_checksums: dict[str, str]
) -> dict[str, Any]:
    folder = root / "resources/published"
    published = sorted([*folder.glob("*.csv"), *folder.glob("*.yaml")])
    # The flights network is built from files with these checksums or not at all.
    study = {f"OpenFlights {name} (pinned)": pin for name, pin in flights_checksums.items()}
    study |= {f"published/{path.name}": _sha256(path) for path in published}
    return {
        "format_version": FORMAT_VERSION,
        "revision": code_revision(root),
        **_software(),
        "study_inputs": study,
        "network_inputs": {
            name: {file: _sha256(Path(file)) for file in _files_of(network)}
            for name, network in settings["networks"].items()
        },
    }


def _software() -> dict[str, Any]:
    return {"python": platform.python_version(), "packages": _package_versions()}


def save_provenance(path: PathLike, record: dict[str, Any]) -> None:
    """With the caller's software: under `--sdm conda` a job's is not the launcher's."""
    write_text(path, json.dumps(record | _software(), indent=2, ensure_ascii=False) + "\n")


def save_settings(path: PathLike, settings: dict[str, Any]) -> None:
    text = yaml.safe_dump(settings, allow_unicode=True, default_flow_style=None, width=100)
    write_text(
        path, f"# The settings of this run. Give a copy to --configfile to repeat it.\n{text}"
    )


def provenance_rows(path: PathLike, network: str | None = None) -> dict[str, str]:
    """Label and text, for a report: with the study's inputs, or with those of one `network`."""
    try:
        record = json.loads(Path(path).read_text(encoding="utf-8"))
        version = int(record["format_version"])
    except (ValueError, KeyError, TypeError):
        raise unusable(path, "is truncated or not a record of provenance") from None
    check_version(path, version)
    if network is None:
        inputs = record["study_inputs"]
    else:
        # Reports get passed around, and need not tell the folders of their author.
        files = record["network_inputs"][network]
        names = [Path(file).name for file in files]
        inputs = dict(zip(names, files.values(), strict=True))
        inputs = inputs if len(inputs) == len(files) else files
    return {
        "Code revision": record["revision"],
        "Python": record["python"],
        **record["packages"],
        **{f"SHA-256 of {name}": checksum for name, checksum in inputs.items()},
    }


def _package_versions() -> dict[str, str]:
    versions = {}
    for name in PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    return versions


def _files_of(network: dict[str, Any]) -> list[str]:
    sections = (network, network.get("labels", {}), network.get("coordinates", {}))
    return [section["file"] for section in sections if "file" in section]


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
