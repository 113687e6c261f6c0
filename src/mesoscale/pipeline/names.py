"""Names of graphs and R matrices. A name says all that is needed to make the thing."""

import re
from dataclasses import dataclass

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.methods import Method, number_text
from mesoscale.core.operator import Dynamics
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import dynamics_named

TOY_TITLES = {
    "sbm_symmetric": "Symmetric SBM",
    "sbm_asymmetric": "Asymmetric SBM",
    "erdos_renyi": "Erdős–Rényi graph",
}
TOY_GRAPHS = tuple(TOY_TITLES)
NETWORK_PREFIX, LABELLED_PREFIX = "network-", "labelled-"
NUMBER = r"\d+(?:\.\d+)?(?:e-\d+)?"
LFR_PATTERN = rf"lfr_n\d+_k{NUMBER}_mu{NUMBER}_r\d+"
SBM_PATTERN = rf"sbm_n\d+_k{NUMBER}_mu{NUMBER}_s\d+_r\d+"


@dataclass(frozen=True)
class BenchmarkName:
    family: str
    nodes: int
    avg_degree: float
    mu: float
    block_size: int = 0  # SBM only
    realization: int = 0

    @classmethod
    def parse(cls, name: str) -> "BenchmarkName":
        pattern = rf"(lfr|sbm)_n(\d+)_k({NUMBER})_mu({NUMBER})(?:_s(\d+))?(?:_r(\d+)?)?"
        if not (match := re.fullmatch(pattern, name)):
            raise MesoscaleError(f"{name} is not the name of a benchmark graph.")
        family, nodes, degree, mu, size, realization = match.groups("0")
        return cls(family, int(nodes), float(degree), float(mu), int(size), int(realization))

    @property
    def graph_set(self) -> str:
        blocks = f"_s{self.block_size}" if self.family == "sbm" else ""
        degree, mu = number_text(self.avg_degree), number_text(self.mu)
        return f"{self.family}_n{self.nodes}_k{degree}_mu{mu}{blocks}"


def is_benchmark(graph: str) -> bool:
    return graph.startswith(("lfr_n", "sbm_n"))


def is_from_file(graph: str) -> bool:
    return graph.startswith((NETWORK_PREFIX, LABELLED_PREFIX))


def seed_name(graph: str) -> str:
    """A user's network is seeded as in the Python functions, whatever its file is called."""
    return "" if is_from_file(graph) else graph


def r_path(graph: str, method: Method, index: int, settings: SweepSettings) -> str:
    dynamics = method.dynamics.name
    dynamics += "+erdos_renyi" if settings.null_model == "erdos_renyi" else ""
    dynamics += "+linearised" if settings.linearised else ""
    inertia = number_text(method.inertia)
    return f"results/r_matrices/{graph}/{dynamics}/inertia{inertia}/tau{index}.npy"


def parse_r_dynamics(text: str) -> tuple[Dynamics, str, bool]:
    """The dynamics, null model and linearisation that a folder of R matrices names."""
    name, *variants = text.split("+")
    null_model = "erdos_renyi" if "erdos_renyi" in variants else "configuration"
    return dynamics_named(name), null_model, "linearised" in variants
