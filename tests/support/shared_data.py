"""Data that is not part of the repository, and lies in `../shared` where there is any."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"


def shared_folder(name):
    """Skips the test without it. In CI, conftest.py makes that a failure if `../shared` exists."""
    if not (SHARED / name).is_dir():
        pytest.skip(f"there is no ../shared/{name}")
    return SHARED / name
