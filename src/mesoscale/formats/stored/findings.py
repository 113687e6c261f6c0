"""The findings of a user's network on disk."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from mesoscale.core.findings import Choice, Findings, Level, Plateau
from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.facts import Facts, load_facts, save_facts

CHOICES = ("recommended", "best_swept", "best_energy")


def save_findings(path: PathLike, findings: Findings) -> None:
    save_facts(path, "findings", *pack_findings(findings))


def load_findings(path: PathLike) -> Findings:
    return unpack_findings(*load_facts(path, "findings"))


def pack_findings(findings: Findings) -> tuple[Facts, dict[str, np.ndarray]]:
    facts = _without(findings, "labels", "firmness")
    facts["scales"] = findings.scales.to_dict("list")
    facts["plateaus"] = [asdict(plateau) for plateau in findings.plateaus]
    facts["levels"] = [_without(level, "labels", "nodes") for level in findings.levels]
    arrays = {"labels": findings.labels}
    arrays["levels"] = np.array([level.labels for level in findings.levels])
    if findings.firmness is not None:
        arrays["firmness"] = findings.firmness
    for name in CHOICES:
        if choice := facts[name]:
            facts[name], arrays[name] = _without(choice, "labels"), choice.labels
    return facts, arrays


def unpack_findings(facts: Facts, arrays: dict[str, np.ndarray]) -> Findings:
    """Format 1 has no levels, firmness, reason or engine, and gets the defaults of `Findings`."""
    for name in CHOICES:
        facts[name] = facts[name] and Choice(labels=arrays[name], **facts[name])
    facts["plateaus"] = [Plateau(**plateau) for plateau in facts["plateaus"]]
    facts["levels"] = [
        Level(arrays["levels"][row], **level) for row, level in enumerate(facts.get("levels", []))
    ]
    facts["scales"] = pd.DataFrame(facts["scales"])
    return Findings(labels=arrays["labels"], firmness=arrays.get("firmness"), **facts)


def _without(record: Any, *names: str) -> Facts:
    return {name: value for name, value in vars(record).items() if name not in names}
