import numpy as np
import pytest
from scipy import sparse

from mesoscale.core.signs import is_signed, negative_share_between


@pytest.mark.parametrize("seed", range(10))
def test_the_share_equals_the_sum_over_the_dense_matrix(seed):
    rng = np.random.default_rng(seed)
    upper = np.triu(rng.normal(size=(30, 30)) * (rng.random((30, 30)) < 0.1))
    matrix, labels = upper + upper.T, rng.integers(4, size=30)
    negative = np.minimum(matrix, 0)
    expected = negative[labels[:, None] != labels].sum() / negative.sum()
    assert is_signed(sparse.csr_array(matrix))
    assert negative_share_between(sparse.csr_array(matrix), labels) == pytest.approx(expected)


@pytest.mark.parametrize("matrix", [np.ones((2, 2)), np.zeros((2, 2))])
def test_with_no_negative_weight_there_is_no_share(matrix):
    assert not is_signed(sparse.csr_array(matrix))
    assert np.isnan(negative_share_between(sparse.csr_array(matrix), np.arange(2)))
