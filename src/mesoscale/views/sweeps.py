"""The findings regrouped by method, as the scan plots draw them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from mesoscale.core.findings import Findings, Plateau
from mesoscale.core.labels import similarity_matrix


@dataclass(frozen=True)
class Sweep:
    """One method's scales, in the order of τ."""

    method: str
    scales: pd.DataFrame
    labels: np.ndarray
    plateaus: list[Plateau]

    def position(self, tau_index: int) -> int:
        """Where a scale stands in this sweep, which may not hold the whole grid."""
        return int(np.searchsorted(self.scales["tau_index"], tau_index))

    def similarity(self) -> np.ndarray:
        return similarity_matrix(self.labels)


def sweeps_by_method(findings: Findings) -> dict[str, Sweep]:
    sweeps = {}
    for method, group in findings.scales.reset_index(drop=True).groupby("method", sort=False):
        scales = group.sort_values("tau_index")
        plateaus = [plateau for plateau in findings.plateaus if plateau.method == method]
        sweeps[method] = Sweep(method, scales, findings.labels[scales.index], plateaus)
    return sweeps


def format_tau(tau: float) -> str:
    """Three significant digits, with an exponent only for the very small or large."""
    if 1e3 <= round(tau) < 1e5:
        return f"{float(f'{tau:.3g}'):.0f}"
    return f"{tau:.3g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
