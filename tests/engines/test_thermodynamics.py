import numpy as np
import pytest
from reference import CONTINUOUS, awkward_graph, correlations, direct_r, inside, operators
from sweeps import network

from mesoscale.core.methods import Method
from mesoscale.dynamics.builtin import DYNAMICS
from mesoscale.engines.dense.matrices import QualityMatrices
from mesoscale.engines.dense.thermodynamics import thermodynamics


@pytest.mark.parametrize("inertia", [0, 3])
@pytest.mark.parametrize("name", CONTINUOUS)
def test_energies_equal_their_definitions(name, inertia):
    a, tau, step = awkward_graph(), 0.2, 1e-6
    labels = np.arange(len(a)) // 7
    method = Method(DYNAMICS[name], inertia)
    [r] = QualityMatrices(network(a), method).energies(tau / method.stretch, [method])
    ours = thermodynamics(r, labels)
    h = operators(a, name, inertia)[0]
    u, earlier, later = (correlations(h, tau + shift, name) for shift in (0, -step, step))
    z, leaking = np.trace(u), (earlier - later) / (2 * step)
    assert ours.z == pytest.approx(z)
    assert ours.energy_of_singletons == pytest.approx(np.trace(leaking) / z, rel=1e-5)
    assert ours.energy == pytest.approx(inside(leaking, labels) / z, rel=1e-5)
    assert ours.cluster_leakage[0] == pytest.approx(leaking[:7, :7].sum() / z, rel=1e-5)
    assert ours.delta_energy == pytest.approx(inside(direct_r(a, tau, name, inertia), labels) / z)
