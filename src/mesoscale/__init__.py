"""Multiscale community detection by minimising a network's generalized internal energy.

The names below are the public interface. Submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__all__ = [
    "MesoscaleError",
    "Scan",
    "communities",
    "element_centric",
    "levels",
    "lfr_graph",
    "load",
    "r_matrix",
    "read_network",
    "scan",
    "tau_grid",
]

if TYPE_CHECKING:
    from mesoscale.api.benchmark_graphs import lfr_graph
    from mesoscale.api.finding import communities, levels, scan
    from mesoscale.api.matrices import r_matrix, tau_grid
    from mesoscale.api.scan import Scan, load
    from mesoscale.core.errors import MesoscaleError
    from mesoscale.core.labels import element_centric
    from mesoscale.formats.reading import read_network

_MODULES = {
    "MesoscaleError": "core.errors",
    "Scan": "api.scan",
    "communities": "api.finding",
    "element_centric": "core.labels",
    "levels": "api.finding",
    "lfr_graph": "api.benchmark_graphs",
    "load": "api.scan",
    "r_matrix": "api.matrices",
    "read_network": "formats.reading",
    "scan": "api.finding",
    "tau_grid": "api.matrices",
}
__version__ = "1.2.0"


def __getattr__(name: str) -> Any:
    # On demand, because hundreds of jobs import this package and need little of it.
    if name not in _MODULES:
        raise AttributeError(f"module 'mesoscale' has no attribute {name!r}")
    return getattr(import_module(f"mesoscale.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
