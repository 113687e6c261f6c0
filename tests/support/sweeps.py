"""From a bare matrix to what the engines take and give."""

from scipy import sparse

from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import ordered_methods
from mesoscale.engines.interface import Job
from mesoscale.engines.sweep import Sweep
from mesoscale.kinds import network_of


def network(a):
    return network_of(sparse.csr_array(a))


def job_of(a, settings=None, **options):
    return Job(network(a), settings or SweepSettings(), **options)


def swept(job, names):
    return Sweep(job, ordered_methods(names)).partitions()
