"""What mesoscale answers on a labelled network. Of the truth it sees only the number of groups."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from mesoscale.choosing.analysis import Analysis
from mesoscale.core.methods import SweepSettings, is_energy_method
from mesoscale.core.partition import Partition
from mesoscale.paper.labelled.truth import Truth


def our_scores(
    adjacency: sparse.csr_array,
    partitions: Sequence[Partition],
    settings: SweepSettings,
    truth: Truth,
    threads: int = 1,
) -> dict[str, float]:
    analysis = Analysis(adjacency, partitions, settings, threads)
    findings = analysis.findings()
    labels = findings.recommended.labels
    scores = {
        "nodes": len(labels),
        "edges": sparse.triu(adjacency).nnz,
        "groups": truth.count,
        "communities": labels.max() + 1,
        "levels": len(findings.levels),
        "recommended": truth.ami(labels),
        "map_equation": truth.ami(analysis.recommended("map_equation").labels),
        # A network without structure has no levels, and its answer is one community.
        "best_level": truth.best_ami([level.labels for level in findings.levels] or [labels]),
        "given_count": truth.ami(analysis.recommended(clusters=truth.count).labels),
    }
    best = []
    for name, energy in {"energy": True, "baselines": False}.items():
        if pool := [p for p in partitions if is_energy_method(p.method) == energy]:
            chosen = Analysis(adjacency, pool, settings, threads).recommended()
            best.append(truth.best_ami(partition.labels for partition in pool))
            scores |= {f"{name}_chosen": truth.ami(chosen.labels), f"{name}_best": best[-1]}
    scores["best_swept"] = np.max(best)
    if findings.firmness is not None:
        scores |= truth.agreement_by_firmness(labels, findings.firmness)
    return scores
