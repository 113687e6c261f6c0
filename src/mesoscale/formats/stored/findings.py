"""The findings of a scan on disk, with the request that they answer. They hold every partition."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from mesoscale.core.findings import Choice, Findings, Level, Plateau
from mesoscale.core.labels import by_first_node
from mesoscale.core.partition import Partition
from mesoscale.core.settings import Request, SweepSettings
from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.archive import Arrays, Facts, load_facts, save_facts
from mesoscale.formats.stored.partitions import COLUMNS, NEWER_COLUMNS, label_rows

CHOICES = ("recommended", "best_swept", "best_energy")


@dataclass(frozen=True)
class PartitionsOf:
    """Those of some findings, numbered as they were swept. They take memory once they are read."""

    findings: Findings

    def __iter__(self) -> Iterator[Partition]:
        rows = self.findings.scales[[*COLUMNS, *NEWER_COLUMNS]].to_dict("records")
        for row, labels in zip(rows, self.findings.labels, strict=True):
            yield Partition(**row, labels=by_first_node(labels))


def save_findings(path: PathLike, findings: Findings, request: Request) -> None:
    save_facts(path, "findings", *pack_findings(findings, request))


def load_findings(path: PathLike) -> tuple[Findings, Request | None]:
    return unpack_findings(*load_facts(path, "findings", ("json",)))


def pack_findings(findings: Findings, request: Request) -> tuple[Facts, Arrays]:
    facts = _without(findings, "labels", "firmness")
    facts["scales"] = findings.scales.to_dict("list")
    facts["plateaus"] = [asdict(plateau) for plateau in findings.plateaus]
    facts["levels"] = [_without(level, "labels", "nodes") for level in findings.levels]
    facts["request"] = vars(request) | {
        "methods": findings.scales["method"].unique().tolist(),
        "settings": asdict(request.settings),
    }
    arrays: Arrays = {"labels": label_rows(findings.labels)}
    arrays["levels"] = np.array([level.labels for level in findings.levels])
    if findings.firmness is not None:
        arrays["firmness"] = findings.firmness
    for name in CHOICES:
        if choice := facts[name]:
            facts[name], arrays[name] = _without(choice, "labels"), choice.labels
    return facts, arrays


def unpack_findings(facts: Facts, arrays: Arrays) -> tuple[Findings, Request | None]:
    """Formats 1 and 2 have no request."""
    if request := facts.pop("request", None):
        request = Request(**request | {"settings": SweepSettings(**request["settings"])})
    for name in CHOICES:
        facts[name] = facts[name] and Choice(labels=arrays[name], **facts[name])
    facts["plateaus"] = [Plateau(**plateau) for plateau in facts["plateaus"]]
    facts["scales"] = pd.DataFrame(facts["scales"])
    if "levels" in facts:
        levels = zip(arrays["levels"], facts["levels"], strict=True)
        facts["levels"] = [Level(labels, **level) for labels, level in levels]
    else:  # format 1, which was all dense and had its recommended partition as its one level
        facts["scales"] = facts["scales"].assign(engine="dense", quality_error=0.0)
        own = facts["recommended"]
        level = Level(own.labels, np.nan, True, own.method, own.tau_index, own.tau)
        facts["levels"] = [level] if facts["structured"] else []
    labels = arrays["labels"].astype(np.int32, copy=False)
    return Findings(labels=labels, firmness=arrays.get("firmness"), **facts), request


def _without(record: Any, *names: str) -> Facts:
    return {name: value for name, value in vars(record).items() if name not in names}
