"""The numbers that the report's script draws, as plain lists and dictionaries."""

from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.formats.plain_text import printable
from mesoscale.views.layout import community_layout
from mesoscale.views.result import NetworkResult
from mesoscale.views.sweeps import Sweep, format_tau, sweeps_by_method
from mesoscale.views.world import land_polygons

MOST_EDGES = 150_000  # more would add megabytes and no detail
POSITION_STEPS = 100_000


def page_data(result: NetworkResult) -> dict[str, Any]:
    findings = result.findings
    sweeps = sweeps_by_method(findings)
    start = findings.recommended if findings.structured else findings.best_swept
    energy = findings.best_energy
    return {
        "nodes": [printable(name) for name in result.nodes],
        "truth": result.truth and [label and printable(label) for label in result.truth],
        "edges": _edges(result.adjacency),
        "layout": _layout(result),
        "sweeps": [_sweep(sweep) for sweep in sweeps.values()],
        "structured": bool(findings.structured),
        "oneModule": float(findings.one_module_code_length),
        "recommended": {
            "method": start.method,
            "position": sweeps[start.method].position(start.tau_index),
            "labels": findings.recommended.labels.tolist(),
            "codeLength": float(findings.recommended.code_length),
            "ec": _numbers([result.recommended_ec])[0],
        },
        "bestEnergy": energy
        and {"method": energy.method, "position": sweeps[energy.method].position(energy.tau_index)},
    }


def _numbers(values: Any, digits: int = 4) -> list[float | None]:
    """Rounded, with None for what JSON cannot hold."""
    rounded = np.asarray(values, dtype=float).round(digits).tolist()
    return [value if np.isfinite(value) else None for value in rounded]


def _sweep(sweep: Sweep) -> dict[str, Any]:
    scales = sweep.scales
    return {
        "method": sweep.method,
        "tauIndex": scales["tau_index"].tolist(),
        "tau": [format_tau(tau) for tau in scales["tau"]],
        "clusters": scales["clusters"].tolist(),
        "codeLength": _numbers(scales["code_length"], digits=6),
        "restartAgreement": _numbers(scales["restart_agreement"]),
        "ec": _numbers(scales["ec"]) if "ec" in scales else None,
        "labels": sweep.labels.tolist(),
        "similarity": [_numbers(row, digits=2) for row in sweep.similarity()],
        "plateaus": [
            [sweep.position(plateau.first_index), sweep.position(plateau.last_index)]
            for plateau in sweep.plateaus
        ],
    }


def _edges(adjacency: sparse.csr_array) -> dict[str, Any]:
    """Edges in random order, so that any leading part is a fair sample of them."""
    upper = sparse.triu(adjacency, format="coo")
    upper.eliminate_zeros()
    kept = np.random.default_rng(0).permutation(upper.nnz)[:MOST_EDGES]
    degree = np.bincount(np.concatenate([upper.row, upper.col]), minlength=adjacency.shape[0])
    return {
        "total": int(upper.nnz),
        "source": upper.row[kept].tolist(),
        "target": upper.col[kept].tolist(),
        "weight": [float(f"{weight:.3g}") for weight in upper.data[kept]],
        "degree": degree.tolist(),
    }


def _layout(result: NetworkResult) -> dict[str, Any]:
    """Positions with y upwards: degrees on a map, otherwise whole numbers in a square."""
    known = np.zeros(0, bool) if result.xy is None else np.isfinite(result.xy).all(axis=1)
    if result.xy is None or not known.any():
        kind, xy = (
            "computed",
            community_layout(result.adjacency, result.findings.recommended.labels),
        )
    else:
        kind = "map" if result.geographic else "given"
        xy = np.where(known[:, None], result.xy, np.nan)
    land = []
    if kind == "map":
        # Some files count longitude from 0 to 360.
        xy[:, 0] -= np.where(xy[:, 0] > 180, 360, 0)
        land = [ring.ravel().tolist() for ring in land_polygons()]
    else:
        xy = xy - np.nanmin(xy, axis=0)
        xy = (xy / (np.nanmax(xy) or 1) * POSITION_STEPS).round()
    return {"kind": kind, "x": _numbers(xy[:, 0], 6), "y": _numbers(xy[:, 1], 6), "land": land}
