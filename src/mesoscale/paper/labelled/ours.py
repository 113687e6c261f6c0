"""What mesoscale answers on a labelled network. Of the truth it sees only the number of groups."""

from collections.abc import Sequence

import numpy as np

from mesoscale.choosing.chooser import Chooser
from mesoscale.core.network import Network
from mesoscale.core.partition import Partition
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import is_energy_method, ordered_methods
from mesoscale.engines.interface import Job
from mesoscale.engines.sweep import Sweep
from mesoscale.paper.labelled.truth import Truth


def our_scores(
    network: Network,
    partitions: Sequence[Partition],
    settings: SweepSettings,
    truth: Truth,
    threads: int = 1,
) -> dict[str, float]:
    def chooser(pool: Sequence[Partition], named: bool) -> Chooser:
        methods = ordered_methods(partition.method for partition in pool)
        return Chooser(Sweep(Job(network, settings, threads=threads), methods, pool), named)

    whole = chooser(partitions, named=False)
    findings = whole.findings()
    labels = findings.recommended.labels
    scores = {
        "nodes": len(labels),
        "edges": len(network.edges().pairs),
        "groups": truth.count,
        "communities": labels.max() + 1,
        "levels": len(findings.levels),
        "recommended": truth.ami(labels),
        "map_equation": truth.ami(whole.recommended("map_equation").labels),
        # A network without structure has no levels, and its answer is one community.
        "best_level": truth.best_ami([level.labels for level in findings.levels] or [labels]),
        "given_count": truth.ami(whole.recommended(clusters=truth.count).labels),
    }
    best = []
    for name, energy in {"energy": True, "baselines": False}.items():
        if pool := [p for p in partitions if is_energy_method(p.method) == energy]:
            chosen = chooser(pool, named=True).recommended()
            best.append(truth.best_ami(partition.labels for partition in pool))
            scores |= {f"{name}_chosen": truth.ami(chosen.labels), f"{name}_best": best[-1]}
    scores["best_swept"] = np.max(best)
    if findings.firmness is not None:
        scores |= truth.agreement_by_firmness(labels, findings.firmness)
    return scores
