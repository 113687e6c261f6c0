"""Which code and packages make a result. The build hook loads this, so it imports no others."""

import platform
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

# Written into wheels and source archives, which have no repository to ask.
STAMP = Path(__file__).with_name("REVISION")
CHECKOUT = Path(__file__).resolve().parent.parent.parent.parent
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


def software() -> dict[str, Any]:
    packages = {}
    for name in PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            packages[name] = metadata.version(name)
    return {"python": platform.python_version(), "packages": packages}


def provenance() -> dict[str, Any]:
    return {"revision": code_revision(), **software()}


def report_rows(record: Mapping[str, Any], checksums: Mapping[str, str]) -> dict[str, str]:
    """Label and text, from a record like that of `provenance` and the checksums of the inputs."""
    return {
        "Code revision": record["revision"],
        "Python": record["python"],
        **record["packages"],
        **{f"SHA-256 of {name}": checksum for name, checksum in checksums.items()},
    }


def code_revision(root: Path = CHECKOUT) -> str:
    """The commit that `root` is a checkout of, or else the one this package was built from."""
    if STAMP.is_file():
        return STAMP.read_text(encoding="utf-8").strip()
    # Without this test git would answer for any repository that the folder happens to lie in.
    if not (root / ".git").exists():
        return "unknown"
    try:
        commit = _git(root, "rev-parse", "HEAD")
        changes = _git(root, "status", "--porcelain", "--untracked-files=no")
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
    return f"{commit} (modified)" if changes else commit


def _git(root: Path, *arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(root), *arguments]
    return subprocess.run(command, capture_output=True, check=True, text=True).stdout.strip()
