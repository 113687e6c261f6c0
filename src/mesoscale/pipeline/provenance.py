"""What made a run's results: code, packages and inputs. It has no time stamp, so it is stable."""

import json
from pathlib import Path
from typing import Any

import yaml

from mesoscale.core.provenance import provenance, report_rows, software
from mesoscale.formats.files import PathLike, files_of, sha256, without_folders, write_text
from mesoscale.formats.stored.archive import FORMAT_VERSION, check_version, unusable


def describe_run(
    settings: dict[str, Any], root: Path, flights_checksums: dict[str, str]
) -> dict[str, Any]:
    folder = root / "resources/published"
    published = sorted([*folder.glob("*.csv"), *folder.glob("*.yaml")])
    # The flights network is built from files with these checksums or not at all.
    study = {f"OpenFlights {name} (pinned)": pin for name, pin in flights_checksums.items()}
    study |= {f"published/{path.name}": sha256(path) for path in published}
    return {
        "format_version": FORMAT_VERSION,
        **provenance(),
        "study_inputs": study,
        "network_inputs": {
            name: {file: sha256(file) for file in files_of(network)}
            for name, network in settings["networks"].items()
        },
    }


def save_provenance(path: PathLike, record: dict[str, Any]) -> None:
    """With the caller's software: under `--sdm conda` a job's is not the launcher's."""
    write_text(path, json.dumps(record | software(), indent=2, ensure_ascii=False) + "\n")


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
        return report_rows(record, record["study_inputs"])
    return report_rows(record, without_folders(record["network_inputs"][network]))
