"""From a sweep to what it says, with no labels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from mesoscale.choosing.flow import Flow
from mesoscale.choosing.plateaus import robust_scales
from mesoscale.choosing.polish import polish
from mesoscale.choosing.structure import structure_evidence
from mesoscale.core.adjacency import components
from mesoscale.core.findings import Choice, Findings, Level
from mesoscale.core.labels import largest_first
from mesoscale.core.methods import FIXED_GRID_METHODS, is_energy_method
from mesoscale.core.partition import Partition, engines_of
from mesoscale.core.scale_table import partition_rows
from mesoscale.core.seeds import derive_seed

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


def _analyse(adjacency: sparse.csr_array, partitions: Sequence[Partition], seed: int) -> Findings:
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
    scales["engine"] = [partition.engine for partition in partitions]
    scales["quality_error"] = [partition.quality_error for partition in partitions]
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
        levels=[
            Level(
                recommended.labels,
                1.0,
                True,
                recommended.method,
                recommended.tau_index,
                recommended.tau,
            )
        ]
        * evidence.structured,
        engine=engines_of(partitions),
    )


def methods_needed(choose: str) -> tuple[str, ...]:
    return FIXED_GRID_METHODS


def check_request(adjacency: sparse.csr_array, choose: str, clusters: int | None) -> None:
    pass


class Analysis:
    def __init__(
        self,
        adjacency: sparse.csr_array,
        partitions: Sequence[Partition],
        seed: int,
        threads: int = 1,
    ) -> None:
        self._terms = adjacency, partitions, seed

    def findings(self, choose: str = "auto", clusters: int | None = None) -> Findings:
        return _analyse(*self._terms)

    def recommended(self, choose: str = "auto", clusters: int | None = None) -> Choice:
        return self.findings().recommended

    def levels(self, choose: str = "auto") -> list[Level]:
        return self.findings().levels
