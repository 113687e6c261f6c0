"""Scores against the known groups. Nodes without a label count in none of them."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from mesoscale.paper.extensions.extra import needing_the_extra
from mesoscale.paper.tables.csv_files import read_table

with needing_the_extra():
    from sklearn.metrics import adjusted_mutual_info_score, normalized_mutual_info_score


class Truth:
    def __init__(self, groups: np.ndarray) -> None:
        self._known = groups >= 0
        self._groups = groups[self._known]
        self.count = int(groups.max()) + 1

    def ami(self, labels: np.ndarray) -> float:
        return adjusted_mutual_info_score(self._groups, labels[self._known])

    def best_ami(self, partitions: Iterable[np.ndarray]) -> float:
        """NaN if there are none. AMI is slow, and never above NMI, which rules most of them out."""
        bounds = [
            (normalized_mutual_info_score(self._groups, p[self._known]), p) for p in partitions
        ]
        best = np.nan
        for bound, labels in sorted(bounds, key=lambda pair: -pair[0]):
            if bound <= best:
                break
            best = np.fmax(best, self.ami(labels))
        return best

    def agreement_by_firmness(self, labels: np.ndarray, firmness: np.ndarray) -> dict[str, float]:
        """A node agrees if its group is the commonest in its community, and is firm if its
        firmness is at least the network's mean."""
        communities = pd.Series(labels[self._known])
        commonest = pd.crosstab(communities, self._groups).idxmax(axis=1)
        agrees = communities.map(commonest) == self._groups
        firm = firmness[self._known] >= firmness.mean() - 1e-9
        return {
            "firm_share": firm.mean(),
            "firm_agreement": agrees[firm].mean(),
            "other_agreement": agrees[~firm].mean(),
        }


def load_truth(path: str) -> Truth:
    return Truth(read_table(path, ["group"])["group"].to_numpy())
