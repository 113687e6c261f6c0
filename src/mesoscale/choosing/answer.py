"""A chosen partition, with what is needed to say how far it can be trusted."""

from dataclasses import dataclass

import numpy as np

from mesoscale.choosing.ladders import Ladder
from mesoscale.core.partition import Partition


@dataclass(frozen=True)
class Answer:
    labels: np.ndarray
    start: Partition  # the swept partition that it is, or came from
    step: str
    reason: str
    ladder: Ladder
    index: int  # the rung that it stands in for
    support: float
