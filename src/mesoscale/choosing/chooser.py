"""From a sweep to what it says, with no labels."""

import numbers
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from mesoscale.choosing import rules
from mesoscale.choosing.exact_count import exactly
from mesoscale.choosing.firmness import firmness
from mesoscale.choosing.levels import levels_around, with_pieced_level
from mesoscale.choosing.plateaus import robust_scales
from mesoscale.choosing.scales import Candidate, Scales
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.findings import Choice, Findings, Level, Plateau
from mesoscale.core.labels import largest_first
from mesoscale.core.network import Network
from mesoscale.core.parallel import in_parallel
from mesoscale.core.partition import Partition, engines_of, partition_rows
from mesoscale.core.seeds import derive_seed
from mesoscale.dynamics.names import RULES, is_energy_method
from mesoscale.engines.sweep import Sweep
from mesoscale.kinds.judges.judge import Evidence, Judge

WEAK = (
    "That rule chose because no scale both shortens a description of the edges and is found again "
    "at the scales beside it."
)


def check_choice(network: Network, choose: str, clusters: int | None) -> None:
    if not isinstance(choose, str) or choose not in RULES:
        raise MesoscaleError(f"choose must be {' or '.join(RULES)}, not {choose!r}.")
    network.kind.check([], choose)
    if clusters is None:
        return
    if isinstance(clusters, bool) or not isinstance(clusters, numbers.Integral) or clusters < 1:
        raise MesoscaleError(f"clusters must be a whole number from 1, not {clusters!r}.")
    if clusters > network.size:
        raise MesoscaleError(
            f"clusters is {clusters:,}, but the network has only {network.size:,} nodes."
        )


class Chooser:
    """Works out only what is asked of it, and each thing once."""

    def __init__(self, sweep: Sweep, named: bool) -> None:
        """`named` is that of a `Request`."""
        self._sweep, self._named, self._network = sweep, named, sweep.job.network
        self._seed, self._threads = sweep.job.settings.seed, sweep.job.threads
        self._answers: dict[tuple[str, int | None], Candidate | None] = {}

    def recommended(self, choose: str = "auto", clusters: int | None = None) -> Choice:
        if answer := self._answer(choose, clusters):
            return self._choice(answer.labels, answer.start, answer.step)
        whole = largest_first(self._network.component)
        return Choice(whole, "", -1, np.nan, "components", self._code_length(whole))

    def levels(self, choose: str = "auto", clusters: int | None = None) -> list[Level]:
        if not (answer := self._answer(choose, clusters)):
            return []
        pool = self._whole_pool(choose) if self._evidence.structured else []
        found = levels_around(answer, self._judge, pool, self._threads)
        if pool and self._is_polished(choose):
            found = with_pieced_level(found, self._judge, pool)
        return [Level(c.labels, c.support, bool(c.reason), *_place(c.start)) for c in found]

    def findings(self, choose: str = "auto", clusters: int | None = None) -> Findings:
        answer, recommended = self._answer(choose, clusters), self.recommended(choose, clusters)
        levels, structured = self.levels(choose, clusters), self._evidence.structured
        firm = firmness(answer, self._sweep) if answer else None
        self._sweep.release()
        partitions = [partition for scales in self._scales for partition in scales.partitions()]
        components, criterion = int(self._network.component.max()) + 1, self._judge.criteria[0]
        plateaus = robust_scales(partitions, components) if structured else []
        costs = list(in_parallel(criterion.cost, (p.labels for p in partitions), self._threads))
        ranked = [partitions[row] for row in np.argsort(np.round(costs, 10), kind="stable")]
        energy = next((p for p in ranked if is_energy_method(p.method)), None)
        labels = np.empty((len(partitions), self._network.size), np.int32)
        for row, partition in zip(labels, partitions, strict=True):
            row[:] = largest_first(partition.labels)
        return Findings(
            scales=_table(partitions, [*map(criterion.code_length, costs)], plateaus, recommended),
            labels=labels,
            recommended=recommended,
            best_swept=self._choice(ranked[0].labels, ranked[0], "sweep"),
            best_energy=energy and self._choice(energy.labels, energy, "sweep"),
            plateaus=plateaus,
            one_module_code_length=self._code_length(np.zeros_like(recommended.labels)),
            structured=structured,
            verdict=_verdict(self._evidence, components),
            levels=levels,
            firmness=firm,
            reason=answer.reason if answer else "",
            engine=engines_of(partitions),
        )

    def _answer(self, choose: str, clusters: int | None) -> Candidate | None:
        """None if there is no structure."""
        if (choose, clusters) not in self._answers:
            answer = self._exactly(choose, int(clusters)) if clusters else self._chosen(choose)
            self._answers[choose, clusters] = answer
        return self._answers[choose, clusters]

    def _chosen(self, choose: str) -> Candidate | None:
        if not self._evidence.structured:
            return None
        if choose == "auto" and self._best:
            return self._best
        answer = rules.by_criteria(self._judge, self._pool(choose), self._seed, self._threads)
        return replace(answer, reason=f"{answer.reason} {WEAK}") if choose == "auto" else answer

    def _exactly(self, choose: str, count: int) -> Candidate:
        judge, pool = self._judge, self._whole_pool(choose)
        if choose != "auto":
            own = judge.criteria[0]
            return exactly(count, own.problem, own.cost, own.name, pool, self._sweep)
        name = "the length of the description that it gives of the network's edges"
        return exactly(count, judge.problem, lambda c: judge.length([c]), name, pool, self._sweep)

    @cached_property
    def _best(self) -> Candidate | None:
        if self._is_polished("auto"):
            return rules.shortest_description(self._judge, self._pool("auto"))
        return rules.best_supported(self._judge, self._pool("auto"), self._seed, self._threads)

    @cached_property
    def _evidence(self) -> Evidence:
        def best() -> np.ndarray | None:
            return self._best.labels if self._best else None

        return self._judge.evidence(best, derive_seed(self._seed, "structure"), self._threads)

    def _pool(self, choose: str) -> list[Scales]:
        """The scales that the rule `choose` chooses from."""
        return self._polished if self._is_polished(choose) else self._swept_for(choose)

    def _whole_pool(self, choose: str) -> list[Scales]:
        """With every scale optimised, the methods side by side."""
        list(in_parallel(Scales.partitions, pool := self._pool(choose), self._threads))
        return pool

    def _swept_for(self, choose: str) -> list[Scales]:
        own = [scales for scales in self._scales if scales.method.name in RULES[choose]]
        return own if len(own) == len(RULES[choose]) and not self._named else self._scales

    def _is_polished(self, choose: str) -> bool:
        return choose == "auto" and self._judge.polishes_every_scale

    @cached_property
    def _polished(self) -> list[Scales]:
        rng, pool = np.random.default_rng(derive_seed(self._seed, "polish")), []
        for scales in self._swept_for("auto"):
            own = [
                replace(partition, labels=self._judge.polish(partition.labels, rng))
                for partition in scales.partitions()
            ]
            pool.append(Scales(scales.method, own, self._network.component, threads=1))
        return pool

    @cached_property
    def _scales(self) -> list[Scales]:
        threads_each = -(-self._threads // len(RULES["auto"]))
        return [
            Scales(method, own, self._network.component, threads_each)
            for method, own in zip(self._sweep.methods, self._sweep.by_scale(), strict=True)
        ]

    @cached_property
    def _judge(self) -> Judge:
        return self._network.kind.judge(self._network)

    def _choice(self, labels: np.ndarray, start: Partition, step: str) -> Choice:
        return Choice(largest_first(labels), *_place(start), step, self._code_length(labels))

    def _code_length(self, labels: np.ndarray) -> float:
        criterion = self._judge.criteria[0]
        return criterion.code_length(criterion.cost(labels))


def _place(start: Partition) -> tuple[str, int, float]:
    return start.method, start.tau_index, start.tau


def _verdict(evidence: Evidence, components: int) -> str:
    finding = "has" if evidence.structured else "shows no"
    beyond = f" beyond its {components} connected components" * (components > 1)
    return f"The network {finding} community structure{beyond}: {evidence.grounds}."


def _table(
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
