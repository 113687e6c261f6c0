"""Stored R matrices: a plain `.npy`, beside a `.json` with τ, Z and the format version."""

import json
from pathlib import Path

import numpy as np

from mesoscale.engines.dense.objective import Objective
from mesoscale.formats.files import PathLike, atomic_path, write_text
from mesoscale.formats.stored.archive import FORMAT_VERSION, check_version, unusable


def save_r(path: PathLike, objective: Objective) -> None:
    matrix = np.ascontiguousarray(objective.matrix())
    # Not np.save, which hides the cause when a write fails.
    with atomic_path(path) as partial, partial.open("wb") as file:
        np.lib.format.write_array_header_1_0(file, np.lib.format.header_data_from_array_1_0(matrix))
        file.write(matrix.data)
    facts = {"format_version": FORMAT_VERSION, "tau": objective.tau, "z": objective.norm}
    write_text(Path(path).with_suffix(".json"), json.dumps(facts) + "\n")


def load_r(path: PathLike, nodes: int) -> Objective:
    sidecar = Path(path).with_suffix(".json")
    try:
        facts = json.loads(sidecar.read_text(encoding="utf-8"))
        version, tau, z = int(facts["format_version"]), float(facts["tau"]), float(facts["z"])
    except (ValueError, KeyError, TypeError):
        raise unusable(sidecar, "is truncated or does not describe an R matrix") from None
    check_version(sidecar, version)
    try:
        with Path(path).open("rb") as file:
            matrix = np.lib.format.read_array(file)
    except (ValueError, EOFError):
        raise unusable(path, "is truncated or not a NumPy array") from None
    if matrix.shape != (nodes, nodes) or matrix.dtype != float:
        raise unusable(path, f"is not the {nodes} × {nodes} R matrix of its graph")
    return Objective.of_matrix(matrix, tau, minimise=True, norm=z)
