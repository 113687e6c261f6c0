"""Archives that hold a JSON document beside their arrays."""

import json
from typing import Any

import numpy as np

from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.archive import load_archive, save_archive

Facts = dict[str, Any]


def save_facts(path: PathLike, kind: str, facts: Facts, arrays: dict[str, np.ndarray]) -> None:
    save_archive(
        path, kind, {"json": np.frombuffer(json.dumps(facts).encode(), np.uint8), **arrays}
    )


def load_facts(path: PathLike, kind: str) -> tuple[Facts, dict[str, np.ndarray]]:
    arrays = load_archive(path, kind, ("json",))
    return json.loads(arrays.pop("json").tobytes()), arrays
