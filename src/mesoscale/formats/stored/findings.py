"""The findings of a user's network on disk."""

from dataclasses import asdict, replace

import pandas as pd

from mesoscale.core.findings import Choice, Findings, Plateau
from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.facts import load_facts, save_facts

CHOICES = ("recommended", "best_swept", "best_energy")


def save_findings(path: PathLike, findings: Findings) -> None:
    facts = asdict(replace(findings, scales=findings.scales.to_dict("list")))
    arrays = {"labels": facts.pop("labels")}
    arrays |= {name: facts[name].pop("labels") for name in CHOICES if facts[name]}
    save_facts(path, "findings", facts, arrays)


def load_findings(path: PathLike) -> Findings:
    facts, arrays = load_facts(path, "findings")
    for name in CHOICES:
        facts[name] = facts[name] and Choice(labels=arrays[name], **facts[name])
    facts["plateaus"] = [Plateau(**plateau) for plateau in facts["plateaus"]]
    facts["scales"] = pd.DataFrame(facts["scales"])
    return Findings(labels=arrays["labels"], **facts)
