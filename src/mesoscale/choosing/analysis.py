"""From a sweep to what it says, with no labels."""

import numbers
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby

import numpy as np
import pandas as pd
from scipy import sparse

from mesoscale.choosing.answer import Answer
from mesoscale.choosing.best_supported import best_supported
from mesoscale.choosing.description import BlockModel, Model
from mesoscale.choosing.exact_count import exactly
from mesoscale.choosing.firmness import firmness
from mesoscale.choosing.flow import Flow, flow_of
from mesoscale.choosing.ladders import Ladder
from mesoscale.choosing.levels import levels_around
from mesoscale.choosing.plateaus import robust_scales
from mesoscale.choosing.shortest_code import shortest_code
from mesoscale.choosing.signed.modularity import SignedModularity
from mesoscale.choosing.structure import Evidence, compression_evidence, rewiring_evidence
from mesoscale.core.adjacency import components
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.findings import Choice, Findings, Level, Plateau
from mesoscale.core.labels import largest_first
from mesoscale.core.methods import (
    DEFAULT_METHODS,
    FIXED_GRID_METHODS,
    LEVEL_METHODS,
    SweepSettings,
    is_energy_method,
    with_signed_form,
)
from mesoscale.core.parallel import in_parallel
from mesoscale.core.partition import Partition, engines_of
from mesoscale.core.scale_table import partition_rows
from mesoscale.core.seeds import derive_seed
from mesoscale.core.signs import is_signed
from mesoscale.engines.interface import Job
from mesoscale.engines.sweep import Engines

RULES = {"auto": LEVEL_METHODS, "map_equation": FIXED_GRID_METHODS}
DEFAULT_SWEEPS = ({*DEFAULT_METHODS}, {*with_signed_form(DEFAULT_METHODS)})
WEAK = (
    " That rule chose because no scale both shortens a description of the edges and is found again "
    "at the scales beside it."
)


def methods_needed(choose: str) -> tuple[str, ...]:
    """The part of the default sweep that a rule chooses from."""
    return RULES[choose]


def check_request(adjacency: sparse.csr_array, choose: str, clusters: int | None) -> None:
    if not isinstance(choose, str) or choose not in RULES:
        raise MesoscaleError(f"choose must be {' or '.join(RULES)}, not {choose!r}.")
    if choose == "map_equation" and is_signed(adjacency):
        raise MesoscaleError(
            "The network has negative weights, and the map equation has no signed form. Set "
            "`choose` to auto, or `negative` to drop or absolute."
        )
    if clusters is None:
        return
    nodes = adjacency.shape[0]
    if isinstance(clusters, bool) or not isinstance(clusters, numbers.Integral) or clusters < 1:
        raise MesoscaleError(f"clusters must be a whole number from 1, not {clusters!r}.")
    if clusters > nodes:
        raise MesoscaleError(f"clusters is {clusters:,}, but the network has only {nodes:,} nodes.")


class Analysis:
    """Works out only what is asked of it, and each thing once."""

    def __init__(
        self,
        adjacency: sparse.csr_array,
        partitions: Sequence[Partition] | Engines,
        settings: SweepSettings,
        threads: int = 1,
    ) -> None:
        """`partitions` are in table order. Given engines, it has them optimise what it needs."""
        self._adjacency, self._settings, self._threads = adjacency, settings, threads
        swept: Mapping[str, Sequence[Partition]]
        if isinstance(partitions, Engines):
            self._engines, swept = partitions, partitions.ladders()
        else:
            self._engines = Engines(Job(adjacency, settings, threads=threads, scored=False), [])
            swept = {name: list(own) for name, own in groupby(partitions, lambda p: p.method)}
        each = -(-threads // len(LEVEL_METHODS))
        self._ladders = {
            name: Ladder(name, own, self._component, each) for name, own in swept.items()
        }
        self._answers: dict[tuple[str, int | None], Answer | None] = {}

    def recommended(self, choose: str = "auto", clusters: int | None = None) -> Choice:
        if answer := self._answer(choose, clusters):
            return self._choice(answer.labels, answer.start, answer.step)
        whole = largest_first(self._component)
        return Choice(whole, "", -1, np.nan, "components", self._flow.code_length(whole))

    def levels(self, choose: str = "auto", clusters: int | None = None) -> list[Level]:
        if not (answer := self._answer(choose, clusters)):
            return []
        ladders = self._pool(choose) if self._evidence.structured else []
        list(in_parallel(Ladder.rungs, ladders, self._threads))
        return levels_around(answer, self._model, ladders, self._component, self._threads)

    def findings(self, choose: str = "auto", clusters: int | None = None) -> Findings:
        answer, recommended = self._answer(choose, clusters), self.recommended(choose, clusters)
        levels, structured = self.levels(choose, clusters), self._evidence.structured
        firm = firmness(answer, self._engines, self._settings.seed) if answer else None
        self._engines.release()
        partitions = [rung for ladder in self._ladders.values() for rung in ladder.rungs()]
        plateaus = robust_scales(partitions, self._components) if structured else []
        lengths = list(in_parallel(self._code_length, partitions, self._threads))
        signed = isinstance(self._flow, SignedModularity)
        costs = [-self._flow.modularity(p.labels) for p in partitions] if signed else lengths
        ranked = [partitions[row] for row in np.argsort(np.round(costs, 10), kind="stable")]
        energy = next((p for p in ranked if is_energy_method(p.method)), None)
        labels = np.empty((len(partitions), len(self._component)), np.int32)
        for row, partition in zip(labels, partitions, strict=True):
            row[:] = largest_first(partition.labels)
        return Findings(
            scales=_scales(partitions, lengths, plateaus, recommended),
            labels=labels,
            recommended=recommended,
            best_swept=self._choice(ranked[0].labels, ranked[0], "sweep"),
            best_energy=energy and self._choice(energy.labels, energy, "sweep"),
            plateaus=plateaus,
            one_module_code_length=self._flow.one_module_code_length,
            structured=structured,
            verdict=self._evidence.verdict,
            levels=levels,
            firmness=firm,
            reason=answer.reason if answer else "",
            engine=engines_of(partitions),
        )

    def _answer(self, choose: str, clusters: int | None) -> Answer | None:
        """None if there is no structure."""
        check_request(self._adjacency, choose, clusters)
        if (choose, clusters) not in self._answers:
            answer = self._exactly(choose, int(clusters)) if clusters else self._chosen(choose)
            self._answers[choose, clusters] = answer
        return self._answers[choose, clusters]

    def _chosen(self, choose: str) -> Answer | None:
        if not self._evidence.structured:
            return None
        if choose == "auto" and self._best_supported:
            return self._best_supported
        return self._by_flow(choose)

    def _by_flow(self, choose: str) -> Answer:
        assert isinstance(self._flow, Flow)
        terms = (self._component, self._settings.seed, self._threads)
        answer = shortest_code(self._flow, self._pool(choose), *terms)
        return replace(answer, reason=answer.reason + WEAK * (choose == "auto"))

    def _exactly(self, choose: str, count: int) -> Answer:
        ladders = self._pool(choose)
        list(in_parallel(Ladder.rungs, ladders, self._threads))
        terms = (ladders, self._engines, self._settings.seed, self._settings.restarts)
        if choose == "auto":
            judge = "the length of the description that it gives of the network's edges"
            return exactly(count, self._model.problem, self._model.length, judge, *terms)
        return exactly(
            count, self._flow.problem, self._flow.code_length, "the map equation", *terms
        )

    def _pool(self, choose: str) -> list[Ladder]:
        """The default sweep holds each rule's own methods. Any other was picked to choose from."""
        names = RULES[choose] if set(self._ladders) in DEFAULT_SWEEPS else self._ladders
        return [self._ladders[name] for name in names if name in self._ladders]

    def _choice(self, labels: np.ndarray, start: Partition, step: str) -> Choice:
        length = self._flow.code_length(labels)
        return Choice(largest_first(labels), start.method, start.tau_index, start.tau, step, length)

    def _code_length(self, partition: Partition) -> float:
        return self._flow.code_length(partition.labels)

    @cached_property
    def _best_supported(self) -> Answer | None:
        assert isinstance(self._model, BlockModel)
        return best_supported(self._model, self._pool("auto"), self._settings.seed, self._threads)

    @cached_property
    def _evidence(self) -> Evidence:
        terms = (self._adjacency, self._component)
        answer, seed = self._best_supported, derive_seed(self._settings.seed, "structure")
        plain = answer and compression_evidence(*terms, answer.labels)
        return plain or rewiring_evidence(*terms, seed, self._threads)

    @cached_property
    def _component(self) -> np.ndarray:
        return components(self._adjacency)

    @property
    def _components(self) -> int:
        return int(self._component.max()) + 1

    @cached_property
    def _model(self) -> Model:
        return BlockModel(self._adjacency, self._component)

    @cached_property
    def _flow(self) -> Flow | SignedModularity:
        return flow_of(self._adjacency)


def _scales(
    partitions: list[Partition], lengths: list[float], plateaus: list[Plateau], recommended: Choice
) -> pd.DataFrame:
    keys = [(partition.method, partition.tau_index) for partition in partitions]
    return partition_rows(partitions).assign(
        code_length=lengths,
        restart_agreement=[partition.restart_agreement for partition in partitions],
        robust=[key in {(p.method, p.tau_index) for p in plateaus} for key in keys],
        recommended=[key == (recommended.method, recommended.tau_index) for key in keys],
        engine=[partition.engine for partition in partitions],
        quality_error=[partition.quality_error for partition in partitions],
    )
