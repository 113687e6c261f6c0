"""The report on a user's network: one HTML file that needs nothing else."""

import base64
import gzip
import hashlib
import json
from importlib.resources import files

import jinja2
import numpy as np
from markupsafe import Markup

from mesoscale.formats.files import PathLike, write_text
from mesoscale.formats.plain_text import printable
from mesoscale.views.page_data import page_data
from mesoscale.views.result import NetworkResult
from mesoscale.views.sweeps import format_tau, sweeps_by_method

# Joined into one module, in this order.
SCRIPTS = ["drawing", "partitions", "network", "matrix", "scan", "alluvial", "lookup", "main"]


def write_page(result: NetworkResult, path: PathLike) -> None:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(tau=format_tau, counted=_counted, clusters=_cluster_count)
    data = page_data(result)
    script = "\n".join(_asset(f"{name}.js") for name in SCRIPTS)
    packed = gzip.compress(json.dumps(data, separators=(",", ":")).encode(), 6, mtime=0)
    page = environment.from_string(_asset("report.html")).render(
        result=result,
        findings=result.findings,
        sweeps=sweeps_by_method(result.findings),
        edge_count=data["edges"]["total"],
        loop_count=np.count_nonzero(result.adjacency.diagonal()),
        layout_kind=data["layout"]["kind"],
        packed_data=_base64(packed),
        style=Markup(_asset("report.css")),
        script=Markup(script),
        script_hash=_base64(hashlib.sha256(script.encode()).digest()),
    )
    write_text(path, printable(page))


def _asset(name: str) -> str:
    return files("mesoscale.views").joinpath("assets", name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode("ascii")


def _counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def _cluster_count(labels: np.ndarray) -> int:
    return len(np.unique(labels))
