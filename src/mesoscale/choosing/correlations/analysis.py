"""What differs in the analysis of a correlation matrix."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.choosing.analysis import Analysis
from mesoscale.choosing.answer import Answer
from mesoscale.choosing.correlations.model import FactorModel
from mesoscale.choosing.correlations.piecing import pieced
from mesoscale.choosing.correlations.structure import compare_with_chance
from mesoscale.choosing.ladders import Ladder
from mesoscale.choosing.levels import MOST_LEVELS, same_level
from mesoscale.choosing.structure import Evidence
from mesoscale.core.findings import Level
from mesoscale.core.labels import largest_first
from mesoscale.core.seeds import derive_seed

STEP = "sweep, then settled on a model with one factor a community"
REASON = (
    "Of the scales that were tried, it gives the shortest description of the correlations by a "
    "model in which the series of each community share a factor."
)


class CorrelationAnalysis(Analysis):
    """Every rung is settled before it is judged.

    A series with weak loadings joins its community late, at a scale where others already merge.
    So a level may be at no rung whole, though several rungs hold its cores.
    """

    def __init__(self, adjacency: sparse.csr_array, given: np.ndarray, *others: Any) -> None:
        super().__init__(adjacency, *others)
        self._given = given

    def levels(self, choose: str = "auto", clusters: int | None = None) -> list[Level]:
        levels = super().levels(choose, clusters)
        if choose != "auto" or not self._evidence.structured:
            return levels
        if not levels[0].recommended:
            levels[0] = self._pieced(levels[0].labels, levels[1:])
        finer = self._pieced(levels[0].labels, levels)
        new = not same_level(finer, levels[0], self._component)
        return [finer, *levels] if new and len(levels) < MOST_LEVELS else levels

    def _pieced(self, fine: np.ndarray, coarser: list[Level]) -> Level:
        rungs = [rung.labels for ladder in self._settled for rung in ladder.rungs()]
        labels = pieced(self._model, fine, [level.labels for level in coarser], rungs)
        places = [(ladder, ladder.nearest(labels)) for ladder in self._settled]
        ladder, index = max(places, key=lambda place: place[0].support_of(labels, place[1]))
        support, rung = ladder.support_of(labels, index), ladder[index]
        return Level(labels, support, False, rung.method, index, rung.tau)

    def _pool(self, choose: str) -> list[Ladder]:
        return self._settled if choose == "auto" else super()._pool(choose)

    @cached_property
    def _settled(self) -> list[Ladder]:
        ladders = []
        for ladder in super()._pool("auto"):
            rungs = [
                replace(rung, labels=self._model.settled(largest_first(rung.labels)))
                for rung in ladder.rungs()
            ]
            ladders.append(Ladder(ladder.method.name, rungs, self._component, threads=1))
        return ladders

    @cached_property
    def _best_supported(self) -> Answer:
        def rank(place: tuple[Ladder, int]) -> tuple[bool, float, float]:
            ladder, index = place
            labels = ladder[index].labels
            trivial = labels.max() + 1 in (1, len(labels))
            return trivial, round(self._model.length(labels), 6), -ladder.support(index)

        places = [(ladder, index) for ladder in self._settled for index in range(len(ladder))]
        ladder, index = min(places, key=rank)
        rung = ladder[index]
        return Answer(rung.labels, rung, STEP, REASON, ladder, index, ladder.support(index))

    @cached_property
    def _evidence(self) -> Evidence:
        seed = derive_seed(self._settings.seed, "structure")
        found = compare_with_chance(self._model.matrix, self._given, seed)
        return Evidence(found.beaten, self._components, found.grounds)

    @cached_property
    def _model(self) -> FactorModel:
        return FactorModel(self._adjacency)
