"""What differs in the analysis of a network that has negative weights."""

from functools import cached_property

import numpy as np

from mesoscale.choosing.analysis import WEAK, Analysis
from mesoscale.choosing.answer import Answer
from mesoscale.choosing.signed.description import SignedBlockModel
from mesoscale.core.seeds import derive_seed

STEP = "sweep, then polished on signed modularity"
REASON = "It has the highest signed modularity that was reached from the scales that were tried."
STARTS = 4


class SignedAnalysis(Analysis):
    def _by_flow(self, choose: str) -> Answer:
        flow, rng = self._flow, np.random.default_rng(derive_seed(self._settings.seed, "polish"))
        rungs = [rung for ladder in self._pool(choose) for rung in ladder.rungs()]
        starts = sorted(rungs, key=lambda rung: -flow.modularity(rung.labels))[:STARTS]
        polished = [(flow.descend(start.labels, rng, by_code=False), start) for start in starts]
        labels, start = max(polished, key=lambda pair: flow.modularity(pair[0]))
        ladder = self._ladders[start.method]
        index = ladder.nearest(labels)
        support = ladder.support_of(labels, index)
        return Answer(labels, start, STEP, WEAK + REASON, ladder, index, support)

    @cached_property
    def _model(self) -> SignedBlockModel:
        return SignedBlockModel(self._adjacency, self._component)
