"""Series that are summed ahead of their use, since many cost little more than one."""

from collections.abc import Callable, Sequence

import numpy as np

from mesoscale.engines.dense.triangles import unfold


class Batches:
    """`series` gives the coefficients at a τ, or None. `sum_all` sums up to `room` series."""

    def __init__(
        self,
        series: Callable[[float], np.ndarray | None],
        sum_all: Callable[[Sequence[np.ndarray]], np.ndarray],
        room: int,
    ) -> None:
        self._series, self._sum_all, self.room = series, sum_all, room
        self._waiting: dict[float, np.ndarray] = {}

    def write(self, tau: float, expected: list[float], factor: float, out: np.ndarray) -> bool:
        """out = factor times the sum at `tau`. False if there is no series, which frees the batch.

        A new batch takes in the τ that follow this one in `expected`.
        """
        if tau not in self._waiting:
            self._waiting = {}
            if self._series(tau) is None:
                return False
            coming = expected[expected.index(tau) :] if tau in expected else [tau]
            series = {t: found for t in coming if (found := self._series(t)) is not None}
            taus = list(series)[: self.room]
            self._waiting = dict(zip(taus, self._sum_all([series[t] for t in taus]), strict=True))
        unfold(self._waiting[tau], factor, out)
        return True
