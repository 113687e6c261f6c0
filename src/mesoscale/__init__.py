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
    "lfr_graph",
    "r_matrix",
    "read_network",
    "scan",
    "tau_grid",
]

if TYPE_CHECKING:
    from mesoscale.api import Scan, communities, lfr_graph, r_matrix, scan, tau_grid
    from mesoscale.core.errors import MesoscaleError
    from mesoscale.core.labels import element_centric
    from mesoscale.formats.reading import read_network

_MODULES = {
    "MesoscaleError": "core.errors",
    "element_centric": "core.labels",
    "read_network": "formats.reading",
}


def __getattr__(name: str) -> Any:
    # On demand, because hundreds of jobs import this package and need little of it.
    if name not in __all__:
        raise AttributeError(f"module 'mesoscale' has no attribute {name!r}")
    return getattr(import_module(f"mesoscale.{_MODULES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return __all__
