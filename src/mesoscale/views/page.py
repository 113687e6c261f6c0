"""The report on a user's network: one HTML file that needs nothing else."""

import base64
import gzip
import hashlib
import json
import math
from importlib.resources import files

import jinja2
from markupsafe import Markup

from mesoscale.core.provenance import provenance, report_rows
from mesoscale.formats.account import account
from mesoscale.formats.files import PathLike, without_folders, write_text
from mesoscale.formats.plain_text import printable
from mesoscale.views import wording
from mesoscale.views.page_data import page_data
from mesoscale.views.result import Result
from mesoscale.views.summary import LOOSE, network_facts, size_range
from mesoscale.views.sweeps import origin
from mesoscale.views.templating import strict_environment

# Joined into one module, in this order.
SCRIPTS = [
    *("drawing", "partitions", "graph", "network", "communities"),
    *("matrix", "scan", "alluvial", "lookup", "table", "main"),
]


def write_page(result: Result, path: PathLike) -> None:
    findings, data = result.findings, page_data(result)
    script = "\n".join(_asset(f"{name}.js") for name in SCRIPTS)
    packed = gzip.compress(json.dumps(data, separators=(",", ":")).encode(), 6, mtime=0)
    page = _template("report.html").render(
        result=result,
        network=result.network,
        findings=findings,
        reading=account(result.network),
        provenance=report_rows(provenance(), without_folders(result.network.about.files)),
        data=data,
        facts=network_facts(result),
        origin=lambda chosen: origin(result.sweeps, chosen),
        estimates=int((result.scales["quality_error"] > 0).sum()),
        loose_nodes=int((result.firmness < LOOSE).sum()),
        packed_data=_base64(packed),
        style=Markup(_asset("report.css")),
        script=Markup(script),
        script_hash=_base64(hashlib.sha256(script.encode()).digest()),
    )
    write_text(path, printable(page))


def _template(name: str) -> jinja2.Template:
    environment = strict_environment(jinja2.FunctionLoader(_asset))
    environment.filters.update(
        tau=wording.format_tau,
        counted=wording.counted,
        communities=wording.communities,
        percent=wording.percent,
        size_range=size_range,
        clusters=lambda chosen: int(chosen.labels.max()) + 1,
    )
    environment.tests["known"] = math.isfinite
    return environment.get_template(name)


def _asset(name: str) -> str:
    return files("mesoscale.views").joinpath("assets", name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode("ascii")
