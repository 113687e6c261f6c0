"""From a sweep to what it says, with no labels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components
from mesoscale.core.findings import Choice, Findings
from mesoscale.core.labels import largest_first
from mesoscale.core.methods import is_energy_method
from mesoscale.core.partition import Partition
from mesoscale.core.scale_table import partition_rows
from mesoscale.core.seeds import derive_seed
from mesoscale.levels.flow import Flow
from mesoscale.levels.plateaus import robust_scales
from mesoscale.levels.polish import polish
from mesoscale.levels.structure import structure_evidence

# A code must be shorter than that of no partition by this many bits to be believed.
SMALLEST_SAVING = 0.01


def ranked(flow: Flow, partitions: Sequence[Partition]) -> list[Choice]:
    """The swept partitions by rising code length. Of equal ones, the first in table order leads."""
    choices = [
        Choice(
            largest_first(p.labels),
            p.method,
            p.tau_index,
            p.tau,
            "sweep",
            flow.code_length(p.labels),
        )
        for p in partitions
    ]
    return sorted(choices, key=lambda choice: round(choice.code_length, 10))


def recommend(flow: Flow, choices: list[Choice], component: np.ndarray, seed: int) -> Choice:
    best = polish(flow, choices, seed)
    if best.code_length < flow.code_length(component) - SMALLEST_SAVING:
        return best
    # Dense, weakly separated groups are real but shorten no code: a walker leaves them too soon.
    best = max(choices, key=lambda choice: round(flow.modularity(choice.labels), 10))
    return replace(best, step="sweep, by modularity since no partition shortens the code")


def analyse(adjacency: sparse.csr_array, partitions: Sequence[Partition], seed: int) -> Findings:
    """`partitions` are in table order."""
    flow, component = Flow(adjacency), components(adjacency)
    evidence = structure_evidence(adjacency, derive_seed(seed, "structure"))
    choices = ranked(flow, partitions)
    if evidence.structured:
        recommended = recommend(flow, choices, component, seed)
        plateaus = robust_scales(partitions, evidence.components)
    else:
        whole = largest_first(component)
        recommended = Choice(whole, "", -1, np.nan, "components", flow.code_length(whole))
        plateaus = []
    scales = partition_rows(partitions)
    keys = [(partition.method, partition.tau_index) for partition in partitions]
    lengths = {(choice.method, choice.tau_index): choice.code_length for choice in choices}
    scales["code_length"] = [lengths[key] for key in keys]
    scales["restart_agreement"] = [partition.restart_agreement for partition in partitions]
    scales["robust"] = [key in {(p.method, p.tau_index) for p in plateaus} for key in keys]
    scales["recommended"] = [key == (recommended.method, recommended.tau_index) for key in keys]
    return Findings(
        scales=scales,
        labels=np.array([largest_first(partition.labels) for partition in partitions]),
        recommended=recommended,
        best_swept=choices[0],
        best_energy=next((c for c in choices if is_energy_method(c.method)), None),
        plateaus=plateaus,
        one_module_code_length=flow.one_module_code_length,
        structured=evidence.structured,
        verdict=evidence.verdict,
    )
