from hypothesis import given
from hypothesis import strategies as st
from reference import quick
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from mesoscale.core.components import large_components


@quick
@given(st.integers(1, 300), st.floats(0, 2), st.integers(0, 1000))
def test_the_components_and_their_numbers_are_scipys(nodes, degree, seed):
    half = sparse.random_array((nodes, nodes), density=min(degree / nodes, 1), rng=seed)
    a = sparse.csr_array(half + half.T)
    assert large_components(a).tolist() == connected_components(a, directed=False)[1].tolist()
